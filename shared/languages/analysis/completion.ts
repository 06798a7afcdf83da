import type { Span } from '../language';
import { namesInScope, occurrenceAt, type Declaration, type SourceMap, type Variable } from './source-map';

export interface Completions {
  /** The part of a name that has been typed, and the backtick that an editor has closed it with. */
  readonly typed: Span;
  /** The innermost first, without those that are hidden. */
  readonly bindings: (Declaration | Variable)[];
}

/** The names in scope at a cursor. Undefined where no name is used: in a string, a comment or a declaration. */
export function completionsAt(map: SourceMap, offset: number): Completions | undefined {
  const { text, language } = map;
  const before = text.slice(0, offset);
  const line = before.slice(Math.max(before.lastIndexOf('\n'), before.lastIndexOf('\r')) + 1);
  const last = [...line.matchAll(language.pieces)].pop();
  const word = last && last.index + last[0].length === line.length ? last[0] : '';
  if (/^["'#\d]/.test(word) || word.startsWith(language.commentMark) || word === line) return undefined;
  const here = occurrenceAt(map, offset);
  if (here && here.binding.kind !== 'foreign' && here.binding.declared.start === here.start) return undefined;

  const bindings = namesInScope(map, offset);
  // In `\x.y` the dot ends the variables, and the name starts after it.
  const start = Math.max(offset - word.length, (bindings[0]?.declared.end ?? -1) + 1);
  const isInBackticks = here !== undefined && text[start] === '`' && here.start === start;
  return { typed: { start, end: isInBackticks ? here.end : offset }, bindings };
}
