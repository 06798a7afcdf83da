export interface ByteRange {
  readonly offset: number;
  readonly length: number;
}

/** A value together with the bytes it was read from. */
export interface Located<T> extends ByteRange {
  readonly value: T;
}

export function endOf(range: ByteRange): number {
  return range.offset + range.length;
}

export function between(start: number, end: number): ByteRange {
  return { offset: start, length: end - start };
}

export function contains(range: ByteRange, offset: number): boolean {
  return offset >= range.offset && offset < endOf(range);
}

/** An empty range counts as the one byte at its offset, so that a fault at a gap still has a place. */
export function overlaps(a: ByteRange, b: ByteRange): boolean {
  return a.offset < b.offset + Math.max(b.length, 1) && b.offset < a.offset + Math.max(a.length, 1);
}

export function slice(bytes: Uint8Array, range: ByteRange): Uint8Array {
  return bytes.subarray(range.offset, endOf(range));
}

/** The parts of `whole` that none of `ranges` covers. */
export function gapsIn(whole: ByteRange, ranges: readonly ByteRange[]): ByteRange[] {
  const gaps: ByteRange[] = [];
  let covered = whole.offset;
  for (const range of ranges.filter(({ length }) => length > 0).sort((a, b) => a.offset - b.offset)) {
    if (range.offset >= endOf(whole)) break;
    if (range.offset > covered) gaps.push(between(covered, range.offset));
    covered = Math.max(covered, endOf(range));
  }
  if (covered < endOf(whole)) gaps.push(between(covered, endOf(whole)));
  return gaps;
}
