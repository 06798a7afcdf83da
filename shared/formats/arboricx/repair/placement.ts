import { viewOf } from '../../../bytes/memory';
import { endOf, overlaps, slice, type ByteRange } from '../../../bytes/range';
import { HEADER_SIZE, SECTION_MANIFEST, SECTION_NODES } from '../constants';
import type { Container, DigestedSection } from '../container/model';
import { keyOf, oneByteAway, type Search } from './search';
import { nodesLengthAt, startsManifest } from './shapes';

const SEARCH_SHARE = 1 / 32;
/** Data this short may well occur twice, so every place is tried. */
const SHORT_SECTION = 4096;

/** Looks for the section's data under another offset or another length, and corrects that field if it is there. */
export function restorePlacement(
  work: Uint8Array,
  container: Container<DigestedSection>,
  section: DigestedSection,
  search: Search,
): boolean {
  const others = [
    { offset: 0, length: HEADER_SIZE },
    container.directory!,
    ...container.sections.filter(({ entry }) => entry.offset !== section.entry.offset).map(({ data }) => data),
  ];
  const isFree = (place: ByteRange) => !others.some((other) => other.length > 0 && overlaps(other, place));
  const { snug, loose } = candidates(work, section, others, isFree);
  const digest = keyOf(section.digest.value);
  const found: ByteRange[] = [];
  for (const [places, budget] of [
    [snug, search],
    [loose, search.portion(SEARCH_SHARE)],
  ] as const) {
    for (const place of places) {
      if (budget.isSpent || (found[0] && found[0].length > SHORT_SECTION)) break;
      if (mayHold(work, place, section.type.value) && budget.matches(slice(work, place), digest)) found.push(place);
    }
  }
  const [place, rival] = found.some(isFree) ? found.filter(isFree) : found;
  // An empty section is equally well anywhere.
  if (!place || rival || (place.length === 0 && section.length.value === 0n)) return false;
  viewOf(work).setBigUint64(section.offset.offset, BigInt(place.offset));
  viewOf(work).setBigUint64(section.length.offset, BigInt(place.length));
  return true;
}

/** The snug places touch a neighbour. The loose ones are one byte of a field away, those with least padding first. */
function candidates(
  bytes: Uint8Array,
  section: DigestedSection,
  others: readonly ByteRange[],
  isFree: (place: ByteRange) => boolean,
): { snug: ByteRange[]; loose: ByteRange[] } {
  const [offset, length] = [Number(section.offset.value), Number(section.length.value)];
  const ends = others.map(endOf);
  const starts = [...others.map((other) => other.offset), bytes.length];
  const nearest = (edges: number[], at: number) => Math.min(...edges.map((edge) => Math.abs(edge - at)));
  const moved = (at: number) => ({ offset: at, length });
  const resized = (size: number) => ({ offset, length: size });
  const isOther = (place: ByteRange) =>
    Math.min(place.offset, place.length) >= 0 &&
    endOf(place) <= bytes.length &&
    (place.offset !== offset || place.length !== length);

  const offsets = oneByteAway(section.offset.value, bytes.length);
  const lengths =
    section.type.value === SECTION_NODES
      ? [nodesLengthAt(bytes, offset) ?? length]
      : oneByteAway(section.length.value, bytes.length);
  const snug = [...ends.map(moved), ...starts.map((start) => resized(start - offset))].filter(
    (place) => isOther(place) && isFree(place),
  );
  const loose = [
    ...offsets.map((at) => ({ place: moved(at), padding: nearest(ends, at) })),
    ...lengths.map((size) => ({ place: resized(size), padding: nearest(starts, offset + size) })),
  ]
    .sort((a, b) => a.padding - b.padding)
    .map(({ place }) => place)
    .filter(isOther);

  const seen = new Set<string>();
  const isNew = (place: ByteRange) => seen.size < seen.add(`${place.offset} ${place.length}`).size;
  return { snug: snug.filter(isNew), loose: loose.filter(isNew) };
}

/** Rules out most places without hashing. */
function mayHold(bytes: Uint8Array, place: ByteRange, type: number): boolean {
  if (type === SECTION_NODES) return nodesLengthAt(bytes, place.offset) === place.length;
  return type !== SECTION_MANIFEST || startsManifest(bytes, place);
}
