import { fromBase64, toBase64 } from '../bytes/base64';
import { toHex } from '../bytes/hex';
import { endOf } from '../bytes/range';
import type { Sha256 } from '../bytes/sha256';
import { difference, spliced } from '../bytes/splice';
import type { Edit } from './server';

export function checksumOf(bytes: Uint8Array, sha256: Sha256): string {
  return toHex(sha256.digest(bytes));
}

export function editBetween(before: Uint8Array, after: Uint8Array, sha256: Sha256): Edit {
  const { range, inserted } = difference(before, after);
  return { ...range, base64: toBase64(inserted), checksum: checksumOf(after, sha256) };
}

/** Undefined when these are not the bytes that the edit was made for. */
export function applyEdit(
  bytes: Uint8Array,
  edit: Edit,
  sha256: Sha256,
  allocate?: (size: number) => Uint8Array,
): Uint8Array | undefined {
  if (endOf(edit) > bytes.length) return undefined;
  const edited = spliced(bytes, edit, fromBase64(edit.base64), allocate);
  return checksumOf(edited, sha256) === edit.checksum ? edited : undefined;
}
