// On a file's own URI, LSP positions address a grid of 16 bytes a line.
import { endOf, type ByteRange } from '../bytes/range';

const GRID_WIDTH = 16;

export interface TextPosition {
  readonly line: number;
  readonly character: number;
}

export function gridRange(range: ByteRange): { start: TextPosition; end: TextPosition } {
  const position = (offset: number) => ({ line: Math.floor(offset / GRID_WIDTH), character: offset % GRID_WIDTH });
  return { start: position(range.offset), end: position(endOf(range)) };
}

/** As in LSP, a character past the end of a line means its last. */
export function offsetOnGrid({ line, character }: TextPosition): number {
  return line * GRID_WIDTH + Math.min(character, GRID_WIDTH - 1);
}
