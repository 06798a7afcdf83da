import { marginOffset } from '../bytes/hex';
import { counted } from '../bytes/quantity';
import { between, contains, endOf, type ByteRange } from '../bytes/range';
import { printable } from '../bytes/text';
import { verdict, type Finding } from './finding';
import type { Structure } from './structure';
import type { Field, FieldList } from './field';
import { indexAtOrBefore, type FieldPath } from './locate';

export interface ListingLimits {
  readonly entriesPerList: number;
  readonly lines: number;
}

export const LISTING_LIMITS: ListingLimits = { entriesPerList: 5000, lines: 20_000 };

const KEPT_EXPORTS = 1000;

/** A stretch of a line that stands for one field. */
export interface Token extends ByteRange {
  readonly start: number;
  readonly end: number;
  readonly path: FieldPath;
}

export interface ListingLine {
  readonly text: string;
  readonly depth: number;
  /** The line's own field, then those of its children that share the line. A line that marks a cut has its list's. */
  readonly tokens: readonly [Token, ...Token[]];
  readonly isCut?: boolean;
}

export function listingHeading(
  fileName: string,
  formatTitle: string,
  { title, summary, dialect, sha256 }: Structure,
  findings: readonly Finding[],
): string {
  return `-- ${printable(fileName)}: ${[verdict(formatTitle, findings), dialect?.isOriginal ? '' : dialect?.title, title, ...summary, sha256 && `SHA-256 ${sha256}`].filter(Boolean).join(' · ')}`;
}

/** Faults and the nodes of exports. */
export function offsetsWorthListing({ programs }: Structure, findings: readonly Finding[]): number[] {
  const exported = (programs?.exports ?? [])
    .slice(0, KEPT_EXPORTS)
    .flatMap(({ node, range }) => [range, ...(node < 0 ? [] : [programs!.entryOf(node)])]);
  return [...findings, ...exported].map(({ offset }) => offset);
}

/** Entries that hold one of the `kept` offsets are listed even where their list is cut. */
export function* listingLines(
  top: FieldList,
  kept: readonly number[],
  limits = LISTING_LIMITS,
): Generator<ListingLine> {
  let lineCount = 0;

  // Recursion is over the nesting of fields, which every format bounds.
  function* listLines(list: FieldList, parent: FieldPath, offsets: readonly number[]): Generator<ListingLine> {
    const keptByIndex = new Map<number, number[]>();
    for (const offset of offsets) {
      const index = indexAtOrBefore(list, offset);
      if (index >= 0 && contains(list.at(index)!, offset))
        keptByIndex.set(index, [...(keptByIndex.get(index) ?? []), offset]);
    }
    const keptIndexes = [...keptByIndex.keys()].sort((a, b) => a - b);
    for (let index = 0; index < list.length; index++) {
      if (
        parent.length > 0 &&
        (index >= limits.entriesPerList || lineCount >= limits.lines) &&
        !keptByIndex.has(index)
      ) {
        const next = keptIndexes.find((candidate) => candidate > index) ?? list.length;
        yield cutLine(list, parent, index, next);
        index = next - 1;
        continue;
      }
      const field = list.at(index)!;
      const path = [...parent, index];
      lineCount++;
      yield fieldLine(field, path);
      if (field.children && !field.compact) yield* listLines(field.children, path, keptByIndex.get(index) ?? []);
    }
  }

  yield* listLines(top, [], kept);
}

function margin(offset: number, depth: number): string {
  return `${marginOffset(offset)}  ${'  '.repeat(depth)}`;
}

function fieldLine(field: Field, path: FieldPath): ListingLine {
  const { offset, length, name, value, note, children, compact } = field;
  const depth = path.length - 1;
  const start = margin(offset, depth).length;
  const tokens: Token[] = [];
  let text = margin(offset, depth) + name;
  for (let index = 0; compact && children && index < children.length; index++) {
    const child = children.at(index)!;
    const shown = child.kind === 'length' ? undefined : (child.brief ?? child.value);
    if (!shown) continue;
    text += tokens.length === 0 ? ' = ' : ' ';
    tokens.push({
      offset: child.offset,
      length: child.length,
      start: text.length,
      end: text.length + shown.length,
      path: [...path, index],
    });
    text += shown;
  }
  if (tokens.length === 0 && value !== undefined) text += ` = ${value}`;
  return {
    text: note ? `${text}  -- ${note}` : text,
    depth,
    tokens: [{ offset, length, start, end: text.length, path }, ...tokens],
  };
}

function cutLine(list: FieldList, parent: FieldPath, from: number, to: number): ListingLine {
  const range = between(list.at(from)!.offset, endOf(list.at(to - 1)!));
  const prefix = margin(range.offset, parent.length);
  const text = `${prefix}-- the listing is cut here: ${counted(to - from, 'entry is', 'entries are')} left out`;
  return {
    text,
    depth: parent.length,
    isCut: true,
    tokens: [{ ...range, start: prefix.length, end: text.length, path: parent }],
  };
}
