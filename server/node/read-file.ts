import { closeSync, constants, fstatSync, openSync, read, readSync } from 'node:fs';
import { promisify } from 'node:util';
import { MAX_FILE_BYTES, tooLarge } from '../../shared/bytes/limits';
import { byteSize } from '../../shared/bytes/quantity';
import { IS_A_FOLDER } from '../../shared/protocol/file-errors';
import { SMALL_FILE_BYTES } from '../platform';

export { reasonOf } from '../../shared/protocol/file-errors';

export function allocateFile(size: number): Uint8Array {
  if (size > MAX_FILE_BYTES) throw new Error(tooLarge(size, MAX_FILE_BYTES));
  return new Uint8Array(size > SMALL_FILE_BYTES ? new SharedArrayBuffer(size) : new ArrayBuffer(size));
}

/** Never waits for a writer: a pipe or device is refused. */
export async function readRegularFile(path: string): Promise<Uint8Array> {
  const descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) throw new Error(stats.isDirectory() ? IS_A_FOLDER : 'it is not a regular file');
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

export async function readStream(stream: AsyncIterable<Uint8Array>, limit = MAX_FILE_BYTES): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    if (size > limit) throw new Error(`it goes on past the limit of ${byteSize(limit)}`);
    chunks.push(chunk);
  }
  const bytes = allocateFile(size);
  chunks.reduce((offset, chunk) => (bytes.set(chunk, offset), offset + chunk.length), 0);
  return bytes;
}
