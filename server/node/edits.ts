import * as edits from '../../shared/protocol/edits';
import type { Edit } from '../../shared/protocol/server';
import { nativeSha256 } from './sha256';

export const checksumOf = (bytes: Uint8Array): string => edits.checksumOf(bytes, nativeSha256);

export const editBetween = (before: Uint8Array, after: Uint8Array): Edit =>
  edits.editBetween(before, after, nativeSha256);

export const applyEdit = (bytes: Uint8Array, edit: Edit): Uint8Array | undefined =>
  edits.applyEdit(bytes, edit, nativeSha256);
