import { hexOffset } from '../bytes/hex';
import type { ByteRange } from '../bytes/range';
import { quote } from '../bytes/text';
import { UNKNOWN } from '../calculus/dag';
import type { Programs } from './structure';

const SHORTEST_BARE_HASH = 4;

export interface Destination extends ByteRange {
  readonly label: string;
}

/** Every place that a Go To query can mean: an offset, a hash prefix, or part of an export's name. */
export function destinations(
  query: string,
  cursor: number,
  size: number,
  programs: Programs | undefined,
  limit: number,
): Destination[] | { error: string } {
  const text = query.trim();
  const offsets = parseOffsets(text, cursor);
  const [offset] = offsets;
  const found: Destination[] = offsets
    .filter((at) => at >= 0 && at < size)
    .map((at) => ({ offset: at, length: 1, label: `Offset ${hexOffset(at)} (${at})` }));
  if (programs) {
    const prefix = /^#?([0-9a-f]+)$/i.exec(text)?.[1]?.toLowerCase();
    const exports = programs.exports.filter(({ name }) => name.toLowerCase().includes(text.toLowerCase()));
    for (const { name, node, range } of exports
      .sort((a, b) => Number(b.name === text) - Number(a.name === text))
      .slice(0, limit)) {
      found.push({ ...(node === UNKNOWN ? range : programs.entryOf(node)), label: `Export ${quote(name)}` });
    }
    const nodes =
      prefix && (text.startsWith('#') || prefix.length >= SHORTEST_BARE_HASH)
        ? programs.nodesWithPrefix(prefix, limit)
        : [];
    found.push(
      ...nodes.map((node) => ({ ...programs.entryOf(node), label: `Node #${programs.hashOf(node).slice(0, 16)}` })),
    );
  }
  if (found.length > 0 || text === '') return found;
  // Hex digits that are far past the end were meant as a hash.
  if (offset !== undefined && !(programs && /^(?!0)[\da-f]*[a-f][\da-f]*$/i.test(text)))
    return { error: `Offset ${offset} is outside the file, which has ${size} bytes.` };
  return { error: programs ? 'That is no offset, and no hash or export matches it.' : 'That is no offset.' };
}

/** Eight hex digits are an offset as the margin prints it. If they are a plain decimal number too, that comes first. */
function parseOffsets(text: string, cursor: number): number[] {
  const inMargin = /^[0-9a-f]{8}$/i.test(text) ? [parseInt(text, 16)] : [];
  if (inMargin.length > 0 && text.startsWith('0')) return inMargin;
  const [, sign, number] = /^([+-]?)\s*(0x[0-9a-f]+|\d+)$/i.exec(text.replace(/[,_]/g, '')) ?? [];
  if (number === undefined) return inMargin;
  return [sign ? cursor + (sign === '-' ? -1 : 1) * Number(number) : Number(number), ...inMargin];
}
