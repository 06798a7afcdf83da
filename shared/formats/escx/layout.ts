import { crc32 } from '../../bytes/crc32';
import { endOf, overlaps, type ByteRange } from '../../bytes/range';
import { MAX_SECTIONS } from './limits';
import { ENTRY, HEADER, SECTION_TYPES, TRAILER, type SectionType, type StructOf } from './shapes';
import { sizeOf, Struct } from './struct';

export interface Section {
  readonly entry: StructOf<typeof ENTRY>;
  readonly typeId: number;
  readonly type: SectionType | undefined;
  readonly name: string;
  /** As declared. */
  readonly range: ByteRange;
  /** Why its bytes are not read: they are not all between the table and the end, or an earlier section has them. */
  readonly obstacle: 'bounds' | Section | undefined;
}

/** A package, as far as it could be read. It is quick to make at any size. */
export interface Package {
  readonly littleEndian: boolean;
  readonly header: StructOf<typeof HEADER>;
  readonly headerCrc?: number;
  /** Undefined when the table cannot be read. */
  readonly sections?: readonly Section[];
  readonly trailer?: StructOf<typeof TRAILER>;
}

export const HEADER_BYTES = sizeOf(HEADER);
const ENTRY_BYTES = sizeOf(ENTRY);
export const TRAILER_BYTES = sizeOf(TRAILER);

export function readPackage(bytes: Uint8Array): Package {
  const headerIn = (littleEndian: boolean) => new Struct(HEADER, bytes, 0, littleEndian);
  if (bytes.length < HEADER_BYTES) return { littleEndian: true, header: headerIn(true) };

  const headerCrc = crc32(bytes.subarray(0, headerIn(true).number('header CRC').offset));
  // The format states no byte order. When the CRC holds in neither, the other numbers still tell.
  const plausibility = (header: Package['header']) =>
    4 * Number(header.number('header CRC').value === headerCrc) +
    2 * Number(header.number('file size').value === bytes.length) +
    Number(header.number('section count').value < 0x100);
  const littleEndian = plausibility(headerIn(true)) >= plausibility(headerIn(false));
  const header = headerIn(littleEndian);

  const count = header.number('section count').value;
  if (count > MAX_SECTIONS || tableEnd(count) > bytes.length) return { littleEndian, header, headerCrc };
  const sections = readSections(bytes, count, littleEndian);
  const start = trailerStart(bytes.length, header.number('file size').value, sections);
  const trailer = start === undefined ? undefined : new Struct(TRAILER, bytes, start, littleEndian);
  return { littleEndian, header, headerCrc, sections, trailer };
}

export function tableEnd(sectionCount: number): number {
  return HEADER_BYTES + sectionCount * ENTRY_BYTES;
}

function readSections(bytes: Uint8Array, count: number, littleEndian: boolean): Section[] {
  const sections: Section[] = [];
  while (sections.length < count) {
    const entry = new Struct(ENTRY, bytes, tableEnd(sections.length), littleEndian);
    const typeId = entry.number('type').value;
    const type = SECTION_TYPES.find(({ id }) => id === typeId);
    const range = { offset: entry.number('offset').value, length: entry.number('stored size').value };
    const isInside = range.offset >= tableEnd(count) && endOf(range) <= bytes.length;
    const collides = (other: Section) =>
      !other.obstacle && range.length > 0 && other.range.length > 0 && overlaps(range, other.range);
    const obstacle = isInside ? sections.find(collides) : 'bounds';
    sections.push({ entry, typeId, type, name: type?.name ?? `type ${typeId}`, range, obstacle });
  }
  return sections;
}

/** The trailer ends the package, and never starts inside a section. A file cut within its sections has none. */
function trailerStart(fileSize: number, declaredSize: number, sections: readonly Section[]): number | undefined {
  if (declaredSize > fileSize && sections.some(({ range }) => endOf(range) > fileSize)) return undefined;
  const ends = sections.filter(({ obstacle }) => obstacle !== 'bounds').map(({ range }) => endOf(range));
  return Math.max(Math.min(declaredSize, fileSize) - TRAILER_BYTES, tableEnd(sections.length), ...ends);
}
