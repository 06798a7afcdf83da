import { startsWith } from '../../../bytes/compare';
import { viewOf } from '../../../bytes/memory';
import type { ByteRange } from '../../../bytes/range';
import { HASH_SIZE, MANIFEST_MAGIC, NODE_COUNT_SIZE, NODE_HEAD_SIZE } from '../constants';
import { encodingAt } from '../manifest';
import { payloadSize } from '../node-hash';

/** Largest first: a match on more bytes is the better evidence. */
export const NODE_TYPES = [2, 1, 0] as const;

export function entrySize(type: number): number {
  return NODE_HEAD_SIZE + payloadSize(type);
}

/** The type of the node entry at this offset, if its length agrees with it. */
export function wellFormedType(bytes: Uint8Array, at: number): number | undefined {
  const type = bytes[at + NODE_HEAD_SIZE];
  if (type === undefined || type > 2) return undefined;
  const length = at + HASH_SIZE;
  const isShort = bytes[length] === 0 && bytes[length + 1] === 0 && bytes[length + 2] === 0;
  return isShort && bytes[length + 3] === payloadSize(type) ? type : undefined;
}

export function startsManifest(bytes: Uint8Array, range: ByteRange): boolean {
  return startsWith(bytes, MANIFEST_MAGIC, range.offset) || encodingAt(bytes, range) !== 'binary';
}

/** The length of the nodes section that starts here, going by its own count and entries. */
export function nodesLengthAt(bytes: Uint8Array, offset: number): number | undefined {
  let at = offset + NODE_COUNT_SIZE;
  if (at > bytes.length) return undefined;
  const count = Number(viewOf(bytes).getBigUint64(offset));
  if (count === 0 || count * entrySize(0) > bytes.length - at) return undefined;
  for (let node = 0; node < count; node++) {
    const type = wellFormedType(bytes, at);
    if (type === undefined) return undefined;
    at += entrySize(type);
  }
  return at <= bytes.length ? at - offset : undefined;
}
