// What VS Code keeps of an unsaved editor across a reload. Every later release must go on reading this layout.
import { startsWith } from '../bytes/compare';
import { parseHex, toHex } from '../bytes/hex';
import { encodeUtf8 } from '../bytes/text';

/** The last character is the layout's version. */
const MAGIC = encodeUtf8('ARBXBAK1');
const HEAD_SIZE = MAGIC.length + 32;

export interface Backup {
  /** The SHA-256 of the file when editing began, to tell at save time whether something else has changed it. */
  readonly storedChecksum: string;
  /** The whole edited file, so that restoring depends on nothing else and applies nothing twice. */
  readonly bytes: Uint8Array;
}

export function encodeBackup({ storedChecksum, bytes }: Backup): Uint8Array {
  const backup = new Uint8Array(HEAD_SIZE + bytes.length);
  backup.set(MAGIC);
  backup.set(parseHex(storedChecksum)!, MAGIC.length);
  backup.set(bytes, HEAD_SIZE);
  return backup;
}

export function decodeBackup(backup: Uint8Array): Backup {
  if (backup.length < HEAD_SIZE || !startsWith(backup, MAGIC))
    throw new Error('The backup of the unsaved edits is damaged, or from a newer release.');
  return { storedChecksum: toHex(backup.subarray(MAGIC.length, HEAD_SIZE)), bytes: backup.subarray(HEAD_SIZE) };
}
