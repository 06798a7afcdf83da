import { endOf, overlaps, type ByteRange } from '../bytes/range';
import { indexAtOrBefore } from './locate';
import { matchesAt, parsePattern, type Pattern } from './pattern';
import type { Programs, Structure } from './structure';
import { nodesWithText } from './text-in-trees';

/** Each is a pass over all nodes, for its parents. */
const MAX_HASHES_FOUND = 8;
/** Matches are counted a block at a time, so that any number of them take little memory. */
export const BLOCK_BYTES = 65_536;
/** About one for each mark that a scrollbar has room for. */
const OVERVIEW_SLICES = 256;

/** What the Find bar asks for. */
export interface Query {
  readonly text: string;
  readonly matchCase: boolean;
}

export interface Match extends ByteRange {
  /** How many matches come before it. */
  readonly index: number;
}

/** All the matches of a query. They may overlap. */
export interface Matches {
  readonly total: number;
  /** The first that starts at `from` or beyond it in the direction of `step`, going round the ends of the file. */
  nearest(from: number, step: 1 | -1): Match | undefined;
  /** How many start before an offset. */
  countBefore(offset: number): number;
  /** An offset in each slice of the file that has a match. */
  readonly overview: readonly number[];
}

/** A query is the places of some nodes, or else a pattern of bytes. Text is also in `strings`, the nodes that spell it. */
export type Sought =
  | { readonly kind: 'hash'; readonly places: readonly ByteRange[] }
  | { readonly kind: 'hash' | 'hex' | 'text'; readonly pattern: Pattern; readonly strings?: readonly ByteRange[] };

/**
 * `#1a2b` finds the nodes whose hash starts so, and all that refers to them. With no such node, it finds those bytes.
 * An ID, as the file's format spells it, finds the bytes that it stands for.
 */
export function parseQuery(
  { text, matchCase }: Query,
  { programs, bytesOfId }: Pick<Structure, 'programs' | 'bytesOfId'> = {},
): Sought | { error: string } {
  const values = bytesOfId?.(text.trim());
  if (values) return { kind: 'hash', pattern: { values, masks: values.map(() => 0xff), isHex: true } };
  const prefix = hashPrefixOf(text);
  const nodes = (prefix && programs?.nodesWithPrefix(prefix, MAX_HASHES_FOUND + 1)) || [];
  if (nodes.length > MAX_HASHES_FOUND)
    return { error: `More than ${MAX_HASHES_FOUND} hashes start with this. Give more digits.` };
  if (programs && nodes.length > 0) return { kind: 'hash', places: nodes.flatMap((node) => placesOf(programs, node)) };
  const pattern = parsePattern(prefix ? prefix + '?'.repeat(prefix.length % 2) : text, matchCase);
  if ('error' in pattern) return pattern;
  if (prefix || pattern.isHex) return { kind: prefix ? 'hash' : 'hex', pattern };
  const spelling = programs ? nodesWithText(programs.dag, text.replace(/^"(.*)"$/s, '$1'), matchCase) : [];
  return { kind: 'text', pattern, strings: spelling.map((node) => programs!.entryOf(node)) };
}

/** A whole hash needs no `#`. */
export function hashPrefixOf(text: string): string | undefined {
  return /^(?:#|(?=.{64}$))([0-9a-f]+)$/i.exec(text.trim())?.[1]?.toLowerCase();
}

function placesOf(programs: Programs, node: number): ByteRange[] {
  return [programs.entryOf(node), ...programs.mentionsOf(node), ...programs.parentsOf(node, Infinity)];
}

export function matchesWithin(bytes: Uint8Array, sought: Sought, range: ByteRange): ByteRange[] {
  if ('places' in sought) return sought.places.filter((place) => overlaps(place, range));
  const { length } = sought.pattern.values;
  const starts = startsBetween(bytes, sought.pattern, Math.max(0, range.offset - length + 1), endOf(range));
  const strings = sought.strings?.filter((place) => overlaps(place, range)) ?? [];
  return [...starts.map((offset) => ({ offset, length })), ...strings];
}

/** The one pass over the whole file: how many matches start in each block. */
export function countMatches(bytes: Uint8Array, pattern: Pattern): Uint32Array {
  return new Uint32Array(Math.ceil(bytes.length / BLOCK_BYTES)).map(
    (_, block) => startsInBlock(bytes, pattern, block).length,
  );
}

export function patternMatches(bytes: Uint8Array, pattern: Pattern, counts: Uint32Array): Matches {
  const before = [0];
  for (const count of counts) before.push(before.at(-1)! + count);
  const total = before.at(-1)!;
  const indexOf = (offset: number): number => {
    const block = Math.floor(Math.max(offset, 0) / BLOCK_BYTES);
    if (block >= counts.length) return total;
    return before[block]! + startsBetween(bytes, pattern, block * BLOCK_BYTES, offset).length;
  };
  const at = (index: number): ByteRange => {
    const block = before.findIndex((count) => count > index) - 1;
    return { offset: startsInBlock(bytes, pattern, block)[index - before[block]!]!, length: pattern.values.length };
  };
  // In a file this large, a scrollbar cannot tell the offsets of one block apart.
  const isLarge = counts.length >= OVERVIEW_SLICES;
  const starts = [...counts.keys()]
    .filter((block) => counts[block]! > 0)
    .flatMap((block) => (isLarge ? block * BLOCK_BYTES : thinned(startsInBlock(bytes, pattern, block), bytes.length)));
  return {
    total,
    overview: thinned(starts, bytes.length),
    countBefore: indexOf,
    nearest: stepping(total, indexOf, at),
  };
}

export function listedMatches(places: readonly ByteRange[], fileSize: number): Matches {
  const sorted = places.toSorted((a, b) => a.offset - b.offset);
  const indexOf = (offset: number) => indexAtOrBefore(sorted, offset - 1) + 1;
  const starts = sorted.map(({ offset }) => offset);
  return {
    total: sorted.length,
    overview: thinned(starts, fileSize),
    countBefore: indexOf,
    nearest: stepping(sorted.length, indexOf, (index) => sorted[index]!),
  };
}

export function mergedMatches(first: Matches, second: Matches, fileSize: number): Matches {
  const countBefore = (offset: number) => first.countBefore(offset) + second.countBefore(offset);
  return {
    total: first.total + second.total,
    overview: thinned(
      [...first.overview, ...second.overview].sort((a, b) => a - b),
      fileSize,
    ),
    countBefore,
    nearest(from, step) {
      const distance = ({ offset }: ByteRange) => ((offset - from) * step + fileSize + 1) % (fileSize + 1);
      const [match] = [first, second]
        .flatMap((side) => side.nearest(from, step) ?? [])
        .sort((a, b) => distance(a) - distance(b));
      return match && { ...match, index: countBefore(match.offset) };
    },
  };
}

/** `indexOf` counts the matches that start before an offset. */
function stepping(
  total: number,
  indexOf: (offset: number) => number,
  at: (index: number) => ByteRange,
): Matches['nearest'] {
  return (from, step) => {
    if (total === 0) return undefined;
    const index = (step > 0 ? indexOf(from) : indexOf(from + 1) - 1 + total) % total;
    const { offset, length } = at(index);
    return { offset, length, index };
  };
}

function thinned(offsets: readonly number[], fileSize: number): number[] {
  const sliceOf = (offset = -fileSize) => Math.floor((offset / fileSize) * OVERVIEW_SLICES);
  return offsets.filter((offset, i) => sliceOf(offset) !== sliceOf(offsets[i - 1]));
}

function startsInBlock(bytes: Uint8Array, pattern: Pattern, block: number): number[] {
  return startsBetween(bytes, pattern, block * BLOCK_BYTES, (block + 1) * BLOCK_BYTES);
}

function startsBetween(bytes: Uint8Array, pattern: Pattern, start: number, end: number): number[] {
  const starts: number[] = [];
  const [value, mask] = [pattern.values[0]!, pattern.masks[0]!];
  const stop = Math.min(end, bytes.length - pattern.values.length + 1);
  for (let at = start; at < stop; at++)
    if ((bytes[at]! & mask) === value && matchesAt(bytes, pattern, at)) starts.push(at);
  return starts;
}
