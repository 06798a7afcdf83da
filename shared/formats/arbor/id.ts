import { sha512_256 } from '@noble/hashes/sha2.js';
import { fromBase64 } from '../../bytes/base64';
import { endOf } from '../../bytes/range';
import type { Descriptor, ForestNode, Qualified } from './layout';

export const ID_PREFIX = 'SHA512_B32__';
export const NULL_ID = 'NullHash_B0__';
export const SHA512 = 1;
export const DIGEST_BYTES = 32;

export function describesDigest({ type, size }: Descriptor): boolean {
  return type.value === SHA512 && size.value === DIGEST_BYTES;
}

/** The ID that a hash names, which is also the name of that node's file. Undefined for a null or faulty hash. */
export function referencedId(hash: Qualified | undefined): string | undefined {
  return hash && describesDigest(hash) ? spell(hash.blob.value) : undefined;
}

/** Undefined for a node that cannot be read to its end. "SHA512" with 32 bytes is SHA-512/256, not a cut SHA-512. */
export function computeId(bytes: Uint8Array, { signature }: ForestNode): string | undefined {
  return signature && spell(sha512_256(bytes.subarray(0, endOf(signature))));
}

/** The inverse of `spell`. */
export function digestOf(id: string): Uint8Array | undefined {
  const base64 = id.slice(ID_PREFIX.length);
  if (!id.startsWith(ID_PREFIX) || !/^[\w-]{43}$/.test(base64)) return undefined;
  return fromBase64(`${base64.replaceAll('-', '+').replaceAll('_', '/')}=`);
}

function spell(digest: Uint8Array): string {
  const base64 = btoa(String.fromCharCode(...digest));
  return ID_PREFIX + base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}
