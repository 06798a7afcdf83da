import { hexOffset } from '../../../bytes/hex';
import { endOf, slice } from '../../../bytes/range';
import { MAX_CHANGES, type Change } from '../../../inspection/remedy';
import {
  DIGEST_SHA256,
  HASH_SIZE,
  HEADER_SIZE,
  NODE_COUNT_SIZE,
  NODE_HEAD_SIZE,
  SECTION_MANIFEST,
  SECTION_NODES,
} from '../constants';
import { declaredEnd, type DigestedSection } from '../container/model';
import { readDigestedContainer } from '../container/read';
import { textInForce } from '../dialects';
import { readFrame } from '../frame';
import { HashInput } from '../node-hash';
import { CR, LF, LineEndReader } from './line-end-reader';
import { keyOf, type Search } from './search';
import { entrySize, NODE_TYPES, startsManifest, wellFormedType } from './shapes';

const DIRECTORY_SHARE = 1 / 1024;
const SECTION_SHARE = 1 / 2;

export function hasOnlyCrlf(bytes: Uint8Array): boolean {
  let at = bytes.indexOf(LF);
  if (at < 0) return false;
  while (at >= 0 && bytes[at - 1] === CR) at = bytes.indexOf(LF, at + 1);
  return at < 0;
}

/** The file before its line ends were converted, if one is found whose sections all match their digests. */
export function undoLineEnds(bytes: Uint8Array, output: Uint8Array, search: Search): Uint8Array | undefined {
  new LineEndReader(bytes, output).skipTo(bytes.length);
  const { directory } = readDigestedContainer(output);
  if (!directory) return undefined;
  const reader = new LineEndReader(bytes, output);
  const headSize = Math.max(endOf(directory), HEADER_SIZE);
  for (const readings = reader.readings(headSize, search.portion(DIRECTORY_SHARE)); !readings.next().done;) {
    const sections = readDigestedContainer(output).sections.toSorted((a, b) => a.data.offset - b.data.offset);
    const isPlausible = (section: DigestedSection) =>
      section.digestAlgorithm.value === DIGEST_SHA256 && declaredEnd(section) < bytes.length;
    if (!sections.every(isPlausible) || !sections.every((section) => readSection(reader, section, search))) continue;
    reader.skipTo(bytes.length);
    return output.subarray(0, reader.written);
  }
  return undefined;
}

function readSection(reader: LineEndReader, { type, data, digest }: DigestedSection, search: Search): boolean {
  const matches = () => search.matches(slice(reader.output, data), keyOf(digest.value));
  if (data.offset < reader.written) {
    reader.skipTo(Math.max(endOf(data), reader.written));
    return matches();
  }
  reader.skipTo(data.offset);
  if (type.value === SECTION_NODES) return readNodes(reader, endOf(data), search) && matches();
  for (const readings = reader.readings(data.length, search.portion(SECTION_SHARE)); !readings.next().done;) {
    // A wrong reading of the directory shifts the section, which no choice inside it can make good.
    if (type.value === SECTION_MANIFEST && !startsManifest(reader.output, data)) return false;
    if (matches()) return true;
  }
  return false;
}

/** Each entry's own hash settles its line ends, so a million of them need no search together. */
function readNodes(reader: LineEndReader, end: number, search: Search): boolean {
  const { output } = reader;
  // The manifest has been restored by now, unless the nodes come first.
  const { dialect, manifest } = readFrame(output);
  const domain = textInForce(dialect, manifest, 'treeHashDomain');
  const { payload, inputs } = new HashInput(domain);
  const readEntry = (at: number, type: number): boolean => {
    const entryEnd = at + entrySize(type);
    if (entryEnd > end) return false;
    for (const hasChoice of reader.readings(entryEnd - reader.written, search)) {
      if (wellFormedType(output, at) !== type) continue;
      if (!hasChoice) return true;
      payload.set(output.subarray(at + NODE_HEAD_SIZE, entryEnd));
      if (search.matches(inputs[type]!, keyOf(output.subarray(at, at + HASH_SIZE)))) return true;
    }
    return false;
  };
  // The count has no hash, and is read along with the first entry.
  for (let at = reader.written + NODE_COUNT_SIZE; at < end; at = reader.written) {
    if (!NODE_TYPES.some((type) => readEntry(at, type))) return false;
  }
  return true;
}

export function addedReturns(converted: Uint8Array, original: Uint8Array): Change[] {
  const changes: Change[] = [];
  for (let at = 0; at < converted.length && changes.length < MAX_CHANGES; at++) {
    if (converted[at] === original[at - changes.length]) continue;
    changes.push({ offset: at, length: 1, message: `The byte at ${hexOffset(at)} is 0d and should not be there.` });
  }
  return changes;
}
