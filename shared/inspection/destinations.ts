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
  const offset = parseOffset(text, cursor);
  const found: Destination[] =
    offset !== undefined && offset >= 0 && offset < size
      ? [{ offset, length: 1, label: `Offset ${hexOffset(offset)} (${offset})` }]
      : [];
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
  if (offset !== undefined) return { error: `Offset ${offset} is outside the file, which has ${size} bytes.` };
  return { error: programs ? 'That is no offset, and no hash or export matches it.' : 'That is no offset.' };
}

function parseOffset(text: string, cursor: number): number | undefined {
  const [, sign, number] = /^([+-]?)\s*(0x[0-9a-f]+|\d+)$/i.exec(text.replace(/[,_]/g, '')) ?? [];
  if (number === undefined) return undefined;
  return sign ? cursor + (sign === '-' ? -1 : 1) * Number(number) : Number(number);
}
