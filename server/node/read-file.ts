import { closeSync, constants, fstatSync, openSync, read, readSync } from 'node:fs';
import { promisify } from 'node:util';
import { MAX_FILE_BYTES, tooLarge } from '../../shared/bytes/limits';
import { NO_SUCH_FILE } from '../../shared/protocol/file-state';

/** Larger files are read into shared memory, and verified in workers. */
export const SMALL_FILE_BYTES = 256 * 1024;

const REASONS: Partial<Record<string, string>> = {
  ENOENT: NO_SUCH_FILE,
  ENOTDIR: 'part of its path is not a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EISDIR: 'it is a folder',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  ELOOP: 'its links go round in a circle',
  // VS Code's names for the same.
  FileNotADirectory: 'part of its path is not a folder',
  NoPermissions: 'permission is denied',
  FileIsADirectory: 'it is a folder',
};

/** Completes "Cannot read X: …". */
export function reasonOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return REASONS[code] ?? message;
}

export function allocateFile(size: number): Uint8Array {
  if (size > MAX_FILE_BYTES) throw new Error(tooLarge(size, MAX_FILE_BYTES));
  return new Uint8Array(size > SMALL_FILE_BYTES ? new SharedArrayBuffer(size) : new ArrayBuffer(size));
}

/** Never waits for a writer: a pipe or device is refused. */
export async function readRegularFile(path: string): Promise<Uint8Array> {
  const descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) throw new Error(stats.isDirectory() ? REASONS.EISDIR : 'it is not a regular file');
    const bytes = allocateFile(stats.size);
    if (bytes.length <= SMALL_FILE_BYTES) return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, 0));
    // Most of the time goes into faulting in fresh pages, which two threads do faster than one.
    const half = bytes.length >> 1;
    const [first, second] = await Promise.all([
      readPart(descriptor, bytes, 0, half),
      readPart(descriptor, bytes, half, bytes.length),
    ]);
    return bytes.subarray(0, first < half ? first : second);
  } finally {
    closeSync(descriptor);
  }
}

/** Returns where the data ended, which is before `end` if the file has shrunk. */
async function readPart(descriptor: number, bytes: Uint8Array, start: number, end: number): Promise<number> {
  let at = start;
  while (at < end) {
    const { bytesRead } = await promisify(read)(descriptor, bytes, at, end - at, at);
    if (bytesRead === 0) break;
    at += bytesRead;
  }
  return at;
}

export async function readStream(stream: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    if (size > MAX_FILE_BYTES) throw new Error(tooLarge(size, MAX_FILE_BYTES));
    chunks.push(chunk);
  }
  const bytes = allocateFile(size);
  chunks.reduce((offset, chunk) => (bytes.set(chunk, offset), offset + chunk.length), 0);
  return bytes;
}
