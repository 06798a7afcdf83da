import { startsWith } from '../../../bytes/compare';
import { endOf, overlaps, slice, type ByteRange, type Located } from '../../../bytes/range';
import { BARE_ENTRY_SIZE, MANIFEST_MAGIC } from '../constants';
import { MAX_SECTIONS } from '../limits';
import { directoryStart, placeIn, type Header, type Section } from './model';
import { findPlacement, type Placement } from './placement';

/** Reads the 32-byte entries of an indexed bundle. It gives no sections when no placement of their fields fits. */
export function readBareDirectory(bytes: Uint8Array, header: Header): { directory: ByteRange; sections: Section[] } {
  const start = directoryStart(header, bytes.length);
  const most = Math.min(header.sectionCount.value, MAX_SECTIONS, Math.floor((bytes.length - start) / BARE_ENTRY_SIZE));
  const entries: ByteRange[] = [];
  for (let offset = start; entries.length < most; offset += BARE_ENTRY_SIZE) {
    if (reachesManifest(bytes, offset)) break;
    entries.push({ offset, length: BARE_ENTRY_SIZE });
  }
  const directory = { offset: start, length: entries.length * BARE_ENTRY_SIZE };
  const placement = findPlacement(bytes, entries);
  return { directory, sections: placement ? entries.map((entry) => readSection(bytes, entry, placement)) : [] };
}

function reachesManifest(bytes: Uint8Array, entry: number): boolean {
  return bytes.subarray(entry, entry + BARE_ENTRY_SIZE).some((_, i) => startsWith(bytes, MANIFEST_MAGIC, entry + i));
}

function readSection(bytes: Uint8Array, entry: ByteRange, placement: Placement): Section {
  const wide = ({ offset, length }: ByteRange): Located<bigint> => {
    const range = { offset: entry.offset + offset, length };
    return { ...range, value: slice(bytes, range).reduce((value, byte) => (value << 8n) | BigInt(byte), 0n) };
  };
  const narrow = (place: ByteRange): Located<number> => {
    const located = wide(place);
    return { ...located, value: Number(located.value) };
  };
  // They follow the type, as far as the offset and length leave them room.
  const small = [0, 2, 4].map((gap) => ({ offset: endOf(placement.type) + gap, length: 2 }));
  const displaced = small.findIndex(
    (place) => endOf(place) > entry.length || overlaps(place, placement.offset) || overlaps(place, placement.length),
  );
  const [version, flags, compression] = small.slice(0, displaced < 0 ? undefined : displaced).map(narrow);
  const stored = { type: narrow(placement.type), offset: wide(placement.offset), length: wide(placement.length) };
  return { ...stored, version, flags, compression, entry, ...placeIn(bytes.length, stored) };
}
