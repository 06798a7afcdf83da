import { randomUUID } from 'node:crypto';
import { open, rm, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { reasonOf } from '../../shared/protocol/file-errors';
import { patiently } from './patiently';

/** For a file that cannot be replaced. A copy of its old bytes is kept until the new ones are safe. */
export async function writeInPlace(path: string, bytes: Uint8Array): Promise<void> {
  const file = await patiently(() => open(path, 'r+'));
  try {
    const old = await file.readFile();
    const name = `${basename(path).slice(0, 48)}.${randomUUID()}.bak`;
    const copy = await keep(old, join(dirname(path), name)).catch(() => keep(old, join(tmpdir(), name)));
    try {
      await fill(file, bytes);
    } catch (error) {
      await fill(file, old).catch(() => {
        throw new Error(`${reasonOf(error)}, and it may now be damaged. Its old bytes are in ${copy}`, {
          cause: error,
        });
      });
      await discard(copy);
      throw error;
    }
    await discard(copy);
  } finally {
    await file.close();
  }
}

async function keep(bytes: Uint8Array, path: string): Promise<string> {
  const copy = await open(path, 'wx', 0o600);
  try {
    await fill(copy, bytes).finally(() => copy.close());
    return path;
  } catch (error) {
    await discard(path);
    throw error;
  }
}

/** Cuts the file last, so that the old bytes can go back into the room that they had even when the disk is full. */
async function fill(file: FileHandle, bytes: Uint8Array): Promise<void> {
  for (let at = 0; at < bytes.length;) at += (await file.write(bytes, at, bytes.length - at, at)).bytesWritten;
  await file.truncate(bytes.length);
  await file.sync();
}

export function discard(path: string): Promise<void> {
  return rm(path, { force: true }).catch(() => undefined);
}
