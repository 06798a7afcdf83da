import { hexOffset, hexPreview } from '../../../bytes/hex';
import { grouped } from '../../../bytes/quantity';
import { between, slice, type ByteRange } from '../../../bytes/range';
import type { Change } from '../../../inspection/remedy';

/** Damage leaves a byte as it was now and then, and a node's length is mostly zeros. */
const LONGEST_PAUSE = 4;

/** The stretches in which two files of the same size differ. */
export function differences(before: Uint8Array, after: Uint8Array): ByteRange[] {
  const ranges: ByteRange[] = [];
  for (let at = 0; at < before.length; at++) {
    if (before[at] === after[at]) continue;
    const start = at;
    let end = at + 1;
    for (; at < before.length && at <= end + LONGEST_PAUSE; at++) if (before[at] !== after[at]) end = at + 1;
    ranges.push(between(start, end));
    at = end;
  }
  return ranges;
}

export function describeChange(before: Uint8Array, after: Uint8Array, range: ByteRange): Change {
  const place = hexOffset(range.offset);
  const subject = range.length === 1 ? `The byte at ${place} is` : `The ${grouped(range.length)} bytes at ${place} are`;
  const [found, right] = [before, after].map((bytes) => hexPreview(slice(bytes, range), 8)) as [string, string];
  return { ...range, message: `${subject} ${found} and should be ${right}${right.endsWith('…') ? '' : '.'}` };
}
