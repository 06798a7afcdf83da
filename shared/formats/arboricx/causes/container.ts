import { between, endOf, slice, type ByteRange } from '../../../bytes/range';
import {
  BARE_ENTRY_SIZE,
  DIGEST_SHA256,
  DIRECTORY_ENTRY_SIZE,
  HASH_SIZE,
  HEADER_SIZE,
  MAGIC,
  SECTION_CRITICAL,
  SECTION_MANIFEST,
  SECTION_NODES,
} from '../constants';
import { isRequired, type Container } from '../container/model';
import { MAGICS } from '../dialects';
import { MAX_SECTIONS } from '../limits';
import { ByteWriter } from '../writer/byte-writer';
import { expect, type FieldReader } from './field-reader';
import { ENTRY, HEADER, type Field, type Origin } from './fields';

/** What follows the length in the likely entry of an indexed bundle. */
const SPARE_BYTES = 4;

export interface FoundSection {
  readonly type: number;
  readonly data: ByteRange;
  readonly digest?: ByteRange & { readonly value: Uint8Array };
}

export interface FoundContainer {
  readonly isIndexed: boolean;
  /** It is as the usual reader has found it. */
  readonly isSettled?: boolean;
  readonly sections: readonly FoundSection[];
  /** The header and directory as specified, and where in them each section's offset, length and digest are to go. */
  writeHead(): { bytes: Uint8Array; places: { offset: ByteRange; length: ByteRange; digest?: ByteRange }[] };
}

interface StoredOffset {
  readonly place: ByteRange;
  readonly value: number | undefined;
}

type Entry = ReturnType<typeof readEntry>;

/** Sections 2 and 3 of the specification, or the likely directory of an indexed bundle. */
export function readContainer(reader: FieldReader, isIndexed: boolean): FoundContainer {
  const magic = reader.magic(HEADER.magic, MAGICS);
  reader.constant(HEADER.major, 1);
  const minor = isIndexed ? reader.usually(HEADER.minor, 1, 0) : reader.usually(HEADER.minor, 0);
  const declared = reader.integer(HEADER.sectionCount);
  const least = declared ?? 2;
  expect(least >= 2 && least <= MAX_SECTIONS);
  const flags = reader.usually(HEADER.flags, 0);
  const stored = readOffset(reader, HEADER.directoryOffset);
  const headerEnd = reader.at;
  reader.endUnprovenStretch();
  const start = resolve(reader, HEADER.directoryOffset, stored, { header: headerEnd }) ?? headerEnd;
  expect(start === headerEnd);

  const entries: Entry[] = [];
  const next = () => readEntry(reader, entries.length, isIndexed);
  while (entries.length < least) entries.push(next());
  for (let entry; declared === undefined && entries.length < MAX_SECTIONS && (entry = reader.tentatively(next));)
    entries.push(entry);
  const count = entries.length;
  const sections = locate(reader, entries, headerEnd);
  for (const type of [SECTION_MANIFEST, SECTION_NODES])
    expect(sections.filter((section) => section.type === type).length === 1);

  const isMoved = reader.encodingOf(ENTRY.offset).origin !== 'file';
  // Only a digest can tell padding from bytes that were added, and even so the offsets must be as specified.
  if (isMoved || !entries[0]!.digest) expect(tile(sections, reader.at, reader.end));
  // An offset that is right for the specified layout has not been miscounted: bytes were lost or added since.
  const specifiedEnd = HEADER_SIZE + count * (isIndexed ? BARE_ENTRY_SIZE : DIRECTORY_ENTRY_SIZE);
  if (isMoved) expect(!entries.some(({ offset }) => offset.value === specifiedEnd && reader.at !== specifiedEnd));

  const header = () => new ByteWriter().bytes(magic).u16(1).u16(minor).u32(count).u64(flags).u64(HEADER_SIZE);
  return { isIndexed, sections, writeHead: () => writeHead(header(), entries, isIndexed) };
}

function readEntry(reader: FieldReader, position: number, isIndexed: boolean) {
  const start = reader.at;
  const type = reader.integer(ENTRY.type) ?? position + 1;
  const isKnown = type === SECTION_MANIFEST || type === SECTION_NODES;
  const version = isKnown ? reader.usually(ENTRY.version, 1) : (reader.integer(ENTRY.version) ?? 1);
  if (version !== 1) reader.surprises++;
  const flags = isKnown ? reader.usually(ENTRY.flags, SECTION_CRITICAL, 0) : reader.usually(ENTRY.flags, 0);
  expect(isKnown || (flags & SECTION_CRITICAL) === 0);
  reader.constant(ENTRY.compression, 0);
  if (isIndexed) reader.usually(ENTRY.digestAlgorithm, 0, DIGEST_SHA256);
  else reader.constant(ENTRY.digestAlgorithm, DIGEST_SHA256);
  const offset = readOffset(reader, ENTRY.offset);
  const length = reader.integer(ENTRY.length);
  expect((length ?? 0) <= reader.end && (length !== 0 || !isKnown));
  const digestStart = reader.at;
  const value = isIndexed ? undefined : reader.hashBytes(ENTRY.digest);
  const digest = value && { ...between(digestStart, reader.at), value };
  if (isIndexed) reader.skip(SPARE_BYTES);
  reader.endUnprovenStretch();
  return { start, type, version, flags, offset, length, digest };
}

function readOffset(reader: FieldReader, field: Field): StoredOffset {
  const start = reader.at;
  const value = reader.integer(field);
  expect((value ?? 0) <= reader.end);
  return { place: between(start, reader.at), value };
}

/** The offset from the start of the file. `origins` are those that the offset's own place does not settle. */
function resolve(
  reader: FieldReader,
  field: Field,
  { place, value }: StoredOffset,
  origins: Partial<Record<Origin, number>>,
): number | undefined {
  if (value === undefined) return undefined;
  const { origin } = reader.encodingOf(field);
  const known: typeof origins = { file: 0, one: -1, magic: MAGIC.length, field: place.offset };
  const offset = value + (known[origin] ?? origins[origin]!);
  if (offset !== value) reader.sightOrigin(field, place, value, offset);
  return offset;
}

/** A section without an offset follows the one before it, and one without a length ends at the next. */
function locate(reader: FieldReader, entries: readonly Entry[], header: number): FoundSection[] {
  const directory = reader.at;
  let previous = directory;
  const starts = entries.map(({ start, offset, length }) => {
    const origins = { header, directory, entry: start, 'previous section': previous };
    const resolved = resolve(reader, ENTRY.offset, offset, origins) ?? previous;
    previous = resolved + (length ?? 0);
    return resolved;
  });
  return entries.map(({ type, length, digest }, position) => {
    const start = starts[position]!;
    const end = length === undefined ? Math.min(reader.end, ...starts.filter((next) => next > start)) : start + length;
    expect(start >= directory && start <= end && end <= reader.end);
    return { type, data: between(start, end), digest };
  });
}

function tile(sections: readonly FoundSection[], start: number, end: number): boolean {
  const ranges = sections.map(({ data }) => data).sort((a, b) => a.offset - b.offset || a.length - b.length);
  const joints = [start, ...ranges.map(endOf)];
  return joints.every((joint, position) => joint === (ranges[position]?.offset ?? end));
}

function writeHead(writer: ByteWriter, entries: readonly Entry[], isIndexed: boolean) {
  const entrySize = isIndexed ? BARE_ENTRY_SIZE : DIRECTORY_ENTRY_SIZE;
  const places = entries.map(({ type, version, flags }, position) => {
    writer.u32(type).u16(version).u16(flags).u16(0);
    writer.u16(isIndexed ? 0 : DIGEST_SHA256).bytes(new Uint8Array(16 + (isIndexed ? SPARE_BYTES : HASH_SIZE)));
    const at = (offset: number, length: number) => ({ offset: HEADER_SIZE + position * entrySize + offset, length });
    return { offset: at(12, 8), length: at(20, 8), digest: isIndexed ? undefined : at(28, HASH_SIZE) };
  });
  return { bytes: writer.finish(), places };
}

/** The directory of an indexed bundle may have its fields anywhere. Where the usual reader has found them, that stands. */
export function settledContainer(
  bytes: Uint8Array,
  { kind, directory, sections }: Container,
): FoundContainer | undefined {
  if (kind !== 'bare' || !directory || sections.filter(isRequired).length !== 2) return undefined;
  const found = sections.map(({ type, data }) => ({ type: type.value, data }));
  if (sections.some(({ isCut }) => isCut) || !tile(found, endOf(directory), bytes.length)) return undefined;
  return {
    isIndexed: true,
    isSettled: true,
    sections: found,
    writeHead: () => ({ bytes: slice(bytes, between(0, endOf(directory))), places: [...sections] }),
  };
}
