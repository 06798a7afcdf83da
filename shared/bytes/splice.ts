import { between, type ByteRange } from './range';

/** The smallest range of `before` that has to be replaced to give `after`, and what replaces it. */
export function difference(before: Uint8Array, after: Uint8Array): { range: ByteRange; inserted: Uint8Array } {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) head++;
  let tail = 0;
  while (tail < shorter - head && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
  return { range: between(head, before.length - tail), inserted: after.subarray(head, after.length - tail) };
}

export function spliced(
  bytes: Uint8Array,
  { offset, length }: ByteRange,
  inserted: Uint8Array,
  allocate = (size: number): Uint8Array => new Uint8Array(size),
): Uint8Array {
  const result = allocate(bytes.length - length + inserted.length);
  result.set(bytes.subarray(0, offset));
  result.set(inserted, offset);
  result.set(bytes.subarray(offset + length), offset + inserted.length);
  return result;
}

/** Where `after` differs from `before`, as up to `limit` ranges of `after`; the last then takes in all the rest. */
export function changedRanges(before: Uint8Array, after: Uint8Array, limit: number): ByteRange[] {
  const { range, inserted } = difference(before, after);
  if (inserted.length !== range.length)
    return inserted.length > 0 ? [{ offset: range.offset, length: inserted.length }] : [];
  const end = range.offset + range.length;
  const ranges: ByteRange[] = [];
  for (let at = range.offset; at < end; at++) {
    if (before[at] === after[at]) continue;
    const start = at;
    while (at < end && (before[at] !== after[at] || ranges.length === limit - 1)) at++;
    ranges.push(between(start, at));
  }
  return ranges;
}
