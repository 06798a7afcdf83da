import { byteSize, counted } from './quantity';

/** Offsets are kept in 32 bits, and Node hashes at most this much in one call. */
export const MAX_FILE_BYTES = 2 ** 31 - 1;
/** A browser shares no memory, so the extension, the server and each job have a copy, all within one tab's allowance. */
export const MAX_BROWSER_FILE_BYTES = 256 * 2 ** 20;
/** Undo and backups keep whole copies of an edited file. */
export const MAX_EDITED_BYTES = 256 * 2 ** 20;

export function tooLarge(size: number, limit: number): string {
  if (byteSize(size) !== byteSize(limit)) return `it has ${byteSize(size)}, and the limit is ${byteSize(limit)}`;
  return `it has ${counted(size, 'byte')}, and the limit is ${byteSize(limit)} (${counted(limit, 'byte')})`;
}
