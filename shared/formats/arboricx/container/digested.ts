import { between, type ByteRange } from '../../../bytes/range';
import { Reader } from '../../../bytes/reader';
import { DIRECTORY_ENTRY_SIZE, HASH_SIZE } from '../constants';
import { MAX_SECTIONS } from '../limits';
import { directoryFits, directoryStart, placeIn, type DigestedSection, type Header } from './model';

/** Reads the 60-byte entries of version 1.0 and the layouts before it. */
export function readDigestedDirectory(
  bytes: Uint8Array,
  header: Header,
): { directory: ByteRange; sections: DigestedSection[] } {
  const directory = locateDirectory(bytes, header);
  const reader = new Reader(bytes, directory);
  const length = directory.length / DIRECTORY_ENTRY_SIZE;
  return { directory, sections: Array.from({ length }, () => readSection(reader, bytes.length)) };
}

/** Where the header's word on the directory is impossible, takes the entries that can be seen to be there. */
function locateDirectory(bytes: Uint8Array, header: Header): ByteRange {
  const count = header.sectionCount.value;
  if (directoryFits(header, DIRECTORY_ENTRY_SIZE, bytes.length) && count <= MAX_SECTIONS) {
    return { offset: Number(header.directoryOffset.value), length: count * DIRECTORY_ENTRY_SIZE };
  }
  const start = directoryStart(header, bytes.length);
  const reader = new Reader(bytes, between(start, start + Math.min(count, MAX_SECTIONS) * DIRECTORY_ENTRY_SIZE));
  let firstData = Infinity;
  while (reader.remaining >= DIRECTORY_ENTRY_SIZE && reader.offset + DIRECTORY_ENTRY_SIZE <= firstData) {
    const { offset } = readSection(reader, bytes.length);
    if (offset.value >= start) firstData = Math.min(firstData, Number(offset.value));
  }
  return between(start, reader.offset);
}

function readSection(reader: Reader, fileSize: number): DigestedSection {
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
  return { ...stored, entry, ...placeIn(fileSize, stored) };
}
