import { hash } from 'node:crypto';
import { endOf } from '../../shared/bytes/range';
import { difference, spliced } from '../../shared/bytes/splice';
import type { Edit } from '../../shared/protocol/server';
import { fromBase64, toBase64 } from './base64';

export function checksumOf(bytes: Uint8Array): string {
  return hash('sha256', bytes);
}

export function editBetween(before: Uint8Array, after: Uint8Array): Edit {
  const { range, inserted } = difference(before, after);
  return { ...range, base64: toBase64(inserted), checksum: checksumOf(after) };
}

/** Undefined when these are not the bytes that the edit was made for. */
export function applyEdit(
  bytes: Uint8Array,
  edit: Edit,
  allocate?: (size: number) => Uint8Array,
): Uint8Array | undefined {
  if (endOf(edit) > bytes.length) return undefined;
  const edited = spliced(bytes, edit, fromBase64(edit.base64), allocate);
  return checksumOf(edited) === edit.checksum ? edited : undefined;
}
