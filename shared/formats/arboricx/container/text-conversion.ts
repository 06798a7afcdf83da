import { equalBytes, startsWith } from '../../../bytes/compare';
import { counted } from '../../../bytes/quantity';
import type { Sha256 } from '../../../bytes/sha256';
import { decodeUtf8Leniently, encodeUtf8 } from '../../../bytes/text';
import type { Findings } from '../codes';
import { HASH_SIZE, NODE_HEAD_SIZE } from '../constants';
import { declaredEnd, type Container } from './model';
import { readContainer } from './read';
import { hashPayload, payloadSize } from '../node-hash';

const CR = 0x0d;
const LF = 0x0a;
const SAMPLE_BYTES = 4096;
const REPLACEMENT = encodeUtf8('\ufffd');
const SAVED_AS_UTF8 = 'saved as UTF-8 text, which replaced bytes above 7f, first here';
const KEEP_BINARY = 'To keep Git from doing this, add `*.arboricx -text` to .gitattributes.';

/** Recognises an invalid bundle that was handled as text. Its other faults are then only noise. */
export function checkTextConversion(
  bytes: Uint8Array,
  { kind }: Container,
  sha256: Sha256,
  findings: Findings,
): boolean {
  if (kind === 'bare')
    return checkReplacements(bytes, findings) || checkAddedReturns(bytes, 'Get the original.', findings);
  return (
    checkEncoding(bytes, findings) ||
    checkAddedReturns(bytes, 'Repair can take them out.', findings) ||
    checkDroppedReturns(bytes, sha256, findings)
  );
}

/** A file without digests may well be UTF-8 as it is, but not with replacement characters and longer than it says. */
function checkReplacements(bytes: Uint8Array, findings: Findings): boolean {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const offset = sample.findIndex((_, at) => startsWith(sample, REPLACEMENT, at));
  if (offset < 0 || !isUtf8(sample) || declaredSize(bytes) === bytes.length) return false;
  findings.add('text-conversion', { offset, length: REPLACEMENT.length }, savedAs(SAVED_AS_UTF8));
  return true;
}

/** Three bytes of slack, for a character that the sample cuts. */
function isUtf8(sample: Uint8Array): boolean {
  return startsWith(encodeUtf8(decodeUtf8Leniently(sample)), sample.subarray(0, -3));
}

function savedAs(change: string): string {
  return `The bundle was read and ${change}. Get the original and copy it as a binary file.`;
}

/** Digests and hashes are random bytes, so a real bundle is never valid UTF-8 throughout. */
function checkEncoding(bytes: Uint8Array, findings: Findings): boolean {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  if (!isUtf8(sample)) return false;
  const isAscii = decodeUtf8Leniently(sample).length === sample.length;
  const isSuspect = (byte: number) => (isAscii ? byte === 0x3f : byte >= 0x80);
  if (sample.filter(isSuspect).length < 16) return false;
  const change = isAscii ? 'saved as ASCII text, which replaced bytes above 7f with "?"' : SAVED_AS_UTF8;
  findings.add('text-conversion', { offset: sample.findIndex(isSuspect), length: 1 }, savedAs(change));
  return true;
}

function checkAddedReturns(bytes: Uint8Array, advice: string, findings: Findings): boolean {
  let lineEnds = 0;
  for (let at = bytes.indexOf(LF); at >= 0; at = bytes.indexOf(LF, at + 1), lineEnds++) {
    if (bytes[at - 1] !== CR) return false;
  }
  const head = bytes.subarray(0, SAMPLE_BYTES);
  const added = bytes.length - declaredSize(head.filter((byte, at) => byte !== CR || head[at + 1] !== LF));
  if (!(added > 0 && added <= lineEnds)) return false;
  const message = `Line ends were converted from LF to CRLF, which added ${counted(added, 'byte')}, first here. ${advice} ${KEEP_BINARY}`;
  findings.add('text-conversion', { offset: bytes.indexOf(LF) - 1, length: 2 }, message);
  return true;
}

/** The file is a little short, yet ends in a whole node: bytes went missing from its middle. */
function checkDroppedReturns(bytes: Uint8Array, sha256: Sha256, findings: Findings): boolean {
  const { nodes } = readContainer(bytes);
  const missing = declaredSize(bytes) - bytes.length;
  // Random bytes hold CR LF once in 65,536 places.
  if (!nodes || !(missing > 0 && missing <= 3 + bytes.length / 16_384)) return false;
  for (let at = bytes.indexOf(LF); at >= 0; at = bytes.indexOf(LF, at + 1)) if (bytes[at - 1] === CR) return false;
  const endsInNode = [0, 1, 2].some((type) => {
    const payload = bytes.length - payloadSize(type);
    const hash = payload - NODE_HEAD_SIZE;
    return (
      hash >= 0 && equalBytes(hashPayload(bytes.subarray(payload), sha256), bytes.subarray(hash, hash + HASH_SIZE))
    );
  });
  if (!endsInNode || !hasBrokenEntry(bytes, nodes.data.offset)) return false;
  const message = `The file lacks ${counted(missing, 'byte')} from its middle, as when line ends are converted from CRLF to LF. Get the original. ${KEEP_BINARY}`;
  findings.add('text-conversion', nodes.length, message);
  return true;
}

/** False when only the declared length is wrong: the entries then run evenly to the end of the file. */
function hasBrokenEntry(bytes: Uint8Array, sectionStart: number): boolean {
  let at = sectionStart + 8;
  while (at < bytes.length && bytes[at + NODE_HEAD_SIZE - 1] === payloadSize(bytes[at + NODE_HEAD_SIZE] ?? 0)) {
    at += NODE_HEAD_SIZE + bytes[at + NODE_HEAD_SIZE - 1]!;
  }
  return at !== bytes.length;
}

function declaredSize(bytes: Uint8Array): number {
  return Math.max(...readContainer(bytes).sections.map((section) => Number(declaredEnd(section))));
}
