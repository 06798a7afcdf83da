import { startsWith } from '../../../bytes/compare';
import { viewOf } from '../../../bytes/memory';
import { endOf, overlaps, type ByteRange } from '../../../bytes/range';
import { BARE_ENTRY_SIZE, LEAF_RECORD, MANIFEST_MAGIC, SECTION_MANIFEST, SECTION_NODES } from '../constants';

/** Where a bare entry holds its fields, counted from its start. */
export interface Placement {
  readonly type: ByteRange;
  readonly offset: ByteRange;
  readonly length: ByteRange;
}

export const LIKELY_PLACEMENT: Placement = {
  type: { offset: 0, length: 4 },
  offset: { offset: 12, length: 8 },
  length: { offset: 20, length: 8 },
};

const WORD = 4;
const REQUIRED = [SECTION_MANIFEST, SECTION_NODES];
const lastOf = (field: ByteRange, length: number): ByteRange => ({ offset: endOf(field) - length, length });
const everywhere = (length: number): ByteRange[] =>
  Array.from({ length: BARE_ENTRY_SIZE - length + 1 }, (_, offset) => ({ offset, length }));

/**
 * Finds the placement under which the sections best tile the file. No file is large enough to need more than the last
 * four bytes of a number, so those are looked for first, and each field is then widened over the zeros before it.
 */
export function findPlacement(bytes: Uint8Array, entries: readonly ByteRange[]): Placement | undefined {
  if (entries.length === 0) return undefined;
  const tiling = new Tiling(bytes, entries);
  const likely = [lastOf(LIKELY_PLACEMENT.offset, WORD), lastOf(LIKELY_PLACEMENT.length, WORD)] as const;
  let best = { words: likely, fit: tiling.fit(...likely) };
  for (const offset of best.fit === tiling.perfect ? [] : everywhere(WORD)) {
    for (const length of everywhere(WORD)) {
      const fit = overlaps(offset, length) ? 0 : tiling.fit(offset, length);
      if (fit > best.fit) best = { words: [offset, length], fit };
    }
  }
  if (best.fit === 0 && !tiling.isPadded(...likely)) return undefined;

  const [offset, length] = best.words;
  const isFree = (place: ByteRange) => !overlaps(place, offset) && !overlaps(place, length);
  const required = (type: ByteRange) =>
    entries.filter((entry) => REQUIRED.includes(bytes[entry.offset + type.offset]!));
  const kinds = (type: ByteRange) => new Set(required(type).map((entry) => bytes[entry.offset + type.offset])).size;
  const likelyType = lastOf(LIKELY_PLACEMENT.type, 1);
  const type =
    [likelyType, ...everywhere(1)].filter(isFree).find((place) => kinds(place) === REQUIRED.length) ??
    (isFree(likelyType) && kinds(likelyType) > 0 ? likelyType : undefined);
  if (!type) return undefined;

  // Zeros in one entry are enough: what stands in their place in the other is then seen as the fault that it is.
  const widen = (field: ByteRange, widths: readonly number[], others: readonly ByteRange[]): ByteRange =>
    widths
      .map((width) => lastOf(field, width))
      .find(
        (wide) =>
          wide.offset >= 0 &&
          !others.some((other) => overlaps(other, wide)) &&
          required(type).some((entry) =>
            startsWith(bytes, new Uint8Array(wide.length - field.length), entry.offset + wide.offset),
          ),
      ) ?? field;
  const wide = { offset: widen(offset, [8], [type, length]), length: widen(length, [8], [type, offset]) };
  return { ...wide, type: widen(type, [4, 2], [wide.offset, wide.length]) };
}

class Tiling {
  readonly perfect: number;
  private readonly view: DataView;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly entries: readonly ByteRange[],
  ) {
    this.view = viewOf(bytes);
    this.perfect = 2 * entries.length;
  }

  /** How many ends of sections meet something, or 0 unless both ends of one section do. */
  fit(offset: ByteRange, length: ByteRange): number {
    const sections = this.sections(offset, length);
    const filled = sections.filter((section) => section.length > 0);
    const starts = new Set([this.bytes.length, ...filled.map((section) => section.offset)]);
    const ends = new Set([endOf(this.entries.at(-1)!), ...filled.map(endOf)]);
    const joints = sections.map((section) => {
      const meetsBefore = ends.has(section.offset) || this.startsData(section.offset);
      const meetsAfter = section.length > 0 && (starts.has(endOf(section)) || this.startsData(endOf(section)));
      return Number(meetsBefore) + Number(meetsAfter);
    });
    return joints.includes(2) ? joints.reduce((sum, count) => sum + count) : 0;
  }

  /** With padding after every section nothing meets, but each still starts on its data and has bytes of its own. */
  isPadded(offset: ByteRange, length: ByteRange): boolean {
    const sections = this.sections(offset, length).sort((a, b) => a.offset - b.offset);
    const isApart = (section: ByteRange, i: number) =>
      section.length > 0 && endOf(section) <= (sections[i + 1]?.offset ?? this.bytes.length);
    return sections.every(isApart) && sections.filter((section) => this.startsData(section.offset)).length >= 2;
  }

  private sections(offset: ByteRange, length: ByteRange): ByteRange[] {
    return this.entries.map((entry) => ({
      offset: this.view.getUint32(entry.offset + offset.offset),
      length: this.view.getUint32(entry.offset + length.offset),
    }));
  }

  /** The manifest starts with its magic, and the nodes with a count and the one record that needs no other. */
  private startsData(at: number): boolean {
    const { bytes } = this;
    if (at < endOf(this.entries.at(-1)!)) return false;
    return startsWith(bytes, MANIFEST_MAGIC, at) || [4, 8].some((count) => startsWith(bytes, LEAF_RECORD, at + count));
  }
}
