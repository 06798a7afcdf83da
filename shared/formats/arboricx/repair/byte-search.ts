import { endOf, slice, type ByteRange } from '../../../bytes/range';
import type { DigestedSection } from '../container/model';
import { keyOf, type Search } from './search';

const BYTE_VALUES = Array.from({ length: 256 }, (_, value) => value);
const ROUNDS = 3;

/** What a byte most likely was: one bit away or zero, then a printable character, then anything. */
function roundOf(value: number, found: number): number {
  const flipped = value ^ found;
  if (value === 0 || (flipped & (flipped - 1)) === 0) return 0;
  return value >= 0x20 && value < 0x7f ? 1 : 2;
}

/** Tries other values for one byte at a time until the section matches its digest. The groups go by suspicion. */
export function searchBytes(
  work: Uint8Array,
  section: DigestedSection,
  groups: readonly (readonly ByteRange[])[],
  search: Search,
): boolean {
  const data = slice(work, section.data);
  const digest = keyOf(section.digest.value);
  const taken = new Set<number>();
  for (const group of groups) {
    const offsets = takeOffsets(group, section.data, taken, search.affordable(data.length));
    for (let round = 0; round < ROUNDS; round++) {
      for (const offset of offsets) {
        if (search.isSpent) return false;
        const found = work[offset]!;
        for (const value of BYTE_VALUES) {
          if (value === found || roundOf(value, found) !== round) continue;
          work[offset] = value;
          if (search.matches(data, digest)) return true;
        }
        work[offset] = found;
      }
    }
  }
  return false;
}

/** An optional section has no structure to go by. It is not searched when even its single bits are too many. */
export function repairOpaque(work: Uint8Array, section: DigestedSection, search: Search): boolean {
  const { length } = section.data;
  return search.affordable(length) >= 9 * length && searchBytes(work, section, [[section.data]], search);
}

function takeOffsets(group: readonly ByteRange[], within: ByteRange, taken: Set<number>, limit: number): number[] {
  const offsets: number[] = [];
  for (const range of group) {
    const end = Math.min(endOf(range), endOf(within));
    for (let offset = Math.max(range.offset, within.offset); offset < end && offsets.length < limit; offset++) {
      if (!taken.has(offset)) offsets.push(offset);
      taken.add(offset);
    }
  }
  return offsets;
}
