import { equalBytes, startsWith } from '../../../bytes/compare';
import { counted } from '../../../bytes/quantity';
import type { Sha256 } from '../../../bytes/sha256';
import { decodeUtf8Leniently, encodeUtf8 } from '../../../bytes/text';
import type { Findings } from '../codes';
import { HASH_SIZE, NODE_HEAD_SIZE } from '../constants';
import { declaredEnd, readContainer } from './read';
import { hashPayload, payloadSize } from '../node-hash';

const CR = 0x0d;
const LF = 0x0a;
const SAMPLE_BYTES = 4096;
const KEEP_BINARY = 'To keep Git from doing this, add `*.arboricx -text` to .gitattributes.';

/** Recognises an invalid bundle that was handled as text. Its other faults are then only noise. */
export function checkTextConversion(bytes: Uint8Array, sha256: Sha256, findings: Findings): boolean {
  return (
    checkEncoding(bytes, findings) || checkAddedReturns(bytes, findings) || checkDroppedReturns(bytes, sha256, findings)
  );
}

/** Digests and hashes are random bytes, so a real bundle is never valid UTF-8 throughout. */
function checkEncoding(bytes: Uint8Array, findings: Findings): boolean {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const text = decodeUtf8Leniently(sample);
  // Three bytes of slack, for a character that the sample cuts.
  if (!startsWith(encodeUtf8(text), sample.subarray(0, -3))) return false;
  const isAscii = text.length === sample.length;
  const isSuspect = (byte: number) => (isAscii ? byte === 0x3f : byte >= 0x80);
  if (sample.filter(isSuspect).length < 16) return false;
  const change = isAscii
    ? 'saved as ASCII text, which replaced bytes above 7f with "?"'
    : 'saved as UTF-8 text, which replaced bytes above 7f, first here';
  const message = `The bundle was read and ${change}. Get the original and copy it as a binary file.`;
  findings.add('text-conversion', { offset: sample.findIndex(isSuspect), length: 1 }, message);
  return true;
}

function checkAddedReturns(bytes: Uint8Array, findings: Findings): boolean {
  let lineEnds = 0;
  for (let at = bytes.indexOf(LF); at >= 0; at = bytes.indexOf(LF, at + 1), lineEnds++) {
    if (bytes[at - 1] !== CR) return false;
  }
  const head = bytes.subarray(0, SAMPLE_BYTES);
  const added = bytes.length - declaredSize(head.filter((byte, at) => byte !== CR || head[at + 1] !== LF));
  if (!(added > 0 && added <= lineEnds)) return false;
  const message = `Line ends were converted from LF to CRLF, which added ${counted(added, 'byte')}, first here. Repair can take them out. ${KEEP_BINARY}`;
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
