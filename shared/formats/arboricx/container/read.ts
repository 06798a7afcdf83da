import { equalBytes } from '../../../bytes/compare';
import { between, type ByteRange, type Located } from '../../../bytes/range';
import { Reader } from '../../../bytes/reader';
import {
  DIRECTORY_ENTRY_SIZE,
  EARLY_MAGIC,
  HASH_SIZE,
  HEADER_SIZE,
  MAGIC,
  SECTION_MANIFEST,
  SECTION_NODES,
} from '../constants';
import { MAX_SECTIONS } from '../limits';

export interface Header {
  readonly magic: Located<Uint8Array>;
  readonly major: Located<number>;
  readonly minor: Located<number>;
  readonly sectionCount: Located<number>;
  readonly flags: Located<bigint>;
  readonly directoryOffset: Located<bigint>;
}

export interface Section {
  /** Its directory entry. */
  readonly entry: ByteRange;
  readonly type: Located<number>;
  readonly version: Located<number>;
  readonly flags: Located<number>;
  readonly compression: Located<number>;
  readonly digestAlgorithm: Located<number>;
  readonly offset: Located<bigint>;
  readonly length: Located<bigint>;
  readonly digest: Located<Uint8Array>;
  /** As much of its data as the file holds. */
  readonly data: ByteRange;
  readonly isCut: boolean;
}

export interface Container {
  /** Undefined when the file is too short for one, or is clearly no bundle. */
  readonly header?: Header;
  readonly directory?: ByteRange;
  readonly sections: readonly Section[];
  readonly manifest?: Section;
  readonly nodes?: Section;
}

export function readContainer(bytes: Uint8Array): Container {
  if (bytes.length < HEADER_SIZE) return { sections: [] };
  const header = readHeader(bytes);
  if (!looksLikeBundle(header)) return { sections: [] };
  const directory = locateDirectory(bytes, header);
  const reader = new Reader(bytes, directory);
  const sections = Array.from({ length: directory.length / DIRECTORY_ENTRY_SIZE }, () =>
    readSection(reader, bytes.length),
  );
  const first = (type: number) => sections.find((section) => section.type.value === type);
  return { header, directory, sections, manifest: first(SECTION_MANIFEST), nodes: first(SECTION_NODES) };
}

export function sectionName({ type }: Section): string {
  if (type.value === SECTION_MANIFEST) return 'manifest';
  return type.value === SECTION_NODES ? 'nodes' : `type ${type.value}`;
}

export function declaredEnd({ offset, length }: Section): bigint {
  return offset.value + length.value;
}

export function directoryFits({ directoryOffset, sectionCount }: Header, fileSize: number): boolean {
  const start = Number(directoryOffset.value);
  return start >= HEADER_SIZE && start + sectionCount.value * DIRECTORY_ENTRY_SIZE <= fileSize;
}

function readHeader(bytes: Uint8Array): Header {
  const reader = new Reader(bytes);
  return {
    magic: reader.bytes(MAGIC.length, 'magic'),
    major: reader.u16('major version'),
    minor: reader.u16('minor version'),
    sectionCount: reader.u32('section count'),
    flags: reader.u64('flags'),
    directoryOffset: reader.u64('directory offset'),
  };
}

/** A bundle with a damaged magic is still worth reading; a web page is not. */
function looksLikeBundle({ magic, major, directoryOffset }: Header): boolean {
  if (equalBytes(magic.value, MAGIC) || equalBytes(magic.value, EARLY_MAGIC)) return true;
  return major.value === 1 && directoryOffset.value === BigInt(HEADER_SIZE);
}

/** Where the header's word on the directory is impossible, takes the entries that can be seen to be there. */
function locateDirectory(bytes: Uint8Array, header: Header): ByteRange {
  const count = header.sectionCount.value;
  const declared = Number(header.directoryOffset.value);
  if (directoryFits(header, bytes.length) && count <= MAX_SECTIONS) {
    return { offset: declared, length: count * DIRECTORY_ENTRY_SIZE };
  }
  const start = declared >= HEADER_SIZE && declared < bytes.length ? declared : HEADER_SIZE;
  const reader = new Reader(bytes, between(start, start + Math.min(count, MAX_SECTIONS) * DIRECTORY_ENTRY_SIZE));
  let firstData = Infinity;
  while (reader.remaining >= DIRECTORY_ENTRY_SIZE && reader.offset + DIRECTORY_ENTRY_SIZE <= firstData) {
    const { offset } = readSection(reader, bytes.length);
    if (offset.value >= start) firstData = Math.min(firstData, Number(offset.value));
  }
  return between(start, reader.offset);
}

function readSection(reader: Reader, fileSize: number): Section {
  const entry = { offset: reader.offset, length: DIRECTORY_ENTRY_SIZE };
  const stored = {
    type: reader.u32('type'),
    version: reader.u16('version'),
    flags: reader.u16('flags'),
    compression: reader.u16('compression'),
    digestAlgorithm: reader.u16('digest algorithm'),
    offset: reader.u64('offset'),
    length: reader.u64('length'),
    digest: reader.bytes(HASH_SIZE, 'digest'),
  };
  const start = Number(stored.offset.value);
  const end = start + Number(stored.length.value);
  return { ...stored, entry, data: between(Math.min(start, fileSize), Math.min(end, fileSize)), isCut: end > fileSize };
}
