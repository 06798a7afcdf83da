import { equalBytes, startsWith } from '../../../bytes/compare';
import { viewOf } from '../../../bytes/memory';
import type { ByteRange } from '../../../bytes/range';
import { Reader } from '../../../bytes/reader';
import { DIGEST_SHA256, HEADER_SIZE, MAGIC, MANIFEST_MAGIC, SECTION_MANIFEST, SECTION_NODES } from '../constants';
import { INDEXED, MAGICS } from '../dialects';
import { readBareDirectory } from './bare';
import { readDigestedDirectory } from './digested';
import { directoryStart, ENTRY_SIZES, type Container, type DigestedSection, type Header, type Section } from './model';

export function readContainer(bytes: Uint8Array): Container {
  const header = readHeader(bytes);
  return header && isBare(bytes, header)
    ? containerOf('bare', header, readBareDirectory(bytes, header))
    : readDigestedContainer(bytes);
}

/** For repair, which knows what the file was, whatever damage has made it look like. */
export function readDigestedContainer(bytes: Uint8Array): Container<DigestedSection> {
  const header = readHeader(bytes);
  if (!header) return { kind: 'digested', sections: [] };
  return containerOf('digested', header, readDigestedDirectory(bytes, header));
}

function containerOf<Kind extends Section>(
  kind: Container['kind'],
  header: Header,
  { directory, sections }: { directory: ByteRange; sections: Kind[] },
): Container<Kind> {
  const first = (type: number) => sections.find((section) => section.type.value === type);
  return { kind, header, directory, sections, manifest: first(SECTION_MANIFEST), nodes: first(SECTION_NODES) };
}

/** A bundle with a damaged magic is still worth reading; a web page is not. */
function readHeader(bytes: Uint8Array): Header | undefined {
  if (bytes.length < HEADER_SIZE) return undefined;
  const reader = new Reader(bytes);
  const header = {
    magic: reader.bytes(MAGIC.length, 'magic'),
    major: reader.u16('major version'),
    minor: reader.u16('minor version'),
    sectionCount: reader.u32('section count'),
    flags: reader.u64('flags'),
    directoryOffset: reader.u64('directory offset'),
  };
  const hasMagic = MAGICS.some((magic) => equalBytes(magic, header.magic.value));
  return hasMagic || (header.major.value === 1 && header.directoryOffset.value === BigInt(HEADER_SIZE))
    ? header
    : undefined;
}

/** No field says how long an entry is, and any one sign of it may be damaged, so the signs are counted. */
function isBare(bytes: Uint8Array, header: Header): boolean {
  const view = viewOf(bytes);
  const holds = (at: number, value: number) => at + 4 <= bytes.length && view.getUint32(at) === value;
  const signsAt = (start: number, entrySize: number): boolean[] => {
    const second = start + entrySize;
    const end = start + header.sectionCount.value * entrySize;
    return [
      holds(second, SECTION_MANIFEST) || holds(second, SECTION_NODES),
      // Version 1, and critical.
      holds(second + 4, 0x10001),
      end > start && startsWith(bytes, MANIFEST_MAGIC, end),
      Array.from({ length: 2 * ENTRY_SIZES.bare }, (_, i) => start + i).some((at) => end > start && holds(at, end)),
    ];
  };
  const most = (signs: (start: number) => boolean[]) =>
    Math.max(...[HEADER_SIZE, directoryStart(header, bytes.length)].map((at) => signs(at).filter(Boolean).length));
  const bare = most((start) => [...signsAt(start, ENTRY_SIZES.bare), header.minor.value === INDEXED.minor]);
  const digested = most((start) => [...signsAt(start, ENTRY_SIZES.digested), holds(start + 8, DIGEST_SHA256)]);
  return bare > digested;
}
