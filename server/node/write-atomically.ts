import { randomUUID } from 'node:crypto';
import { realpathSync, type Stats } from 'node:fs';
import { access, constants, open, readlink, rename, stat, writeFile, type FileHandle } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { hasCode, patiently } from './patiently';
import { holdingSignals } from './signals';
import { discard, writeInPlace } from './write-in-place';

/** The folder takes no new file, the owner cannot be given one, or the file is held open or is a mount point. */
const CANNOT_REPLACE = ['EACCES', 'EPERM', 'EROFS', 'EINVAL', 'ENOTSUP', 'ENOSYS', 'EBUSY', 'EXDEV'];

/**
 * The file is either as it was or wholly new. A link is written through, and an existing file keeps its mode, its owner
 * and its other names. Where replacing it would lose one of those, or is refused, it is written in place.
 */
export async function writeAtomically(path: string, bytes: Uint8Array): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  if (existing && !existing.isFile()) {
    // A pipe or device cannot be replaced, and a folder fails here with the right error.
    await writeFile(path, bytes);
    return;
  }
  // Renaming would replace a read-only file without complaint.
  if (existing) await access(path, constants.W_OK);
  const target = await followLinks(path);
  await holdingSignals(() => writeRegularFile(target, bytes, existing));
}

async function writeRegularFile(target: string, bytes: Uint8Array, existing: Stats | undefined): Promise<void> {
  if (existing && existing.nlink > 1) return writeInPlace(target, bytes);
  try {
    await replace(target, bytes, existing);
  } catch (error) {
    if (!existing || !hasCode(error, CANNOT_REPLACE)) throw error;
    await writeInPlace(target, bytes);
  }
}

async function replace(target: string, bytes: Uint8Array, existing: Stats | undefined): Promise<void> {
  const temporary = join(dirname(target), `.${randomUUID()}.tmp`);
  try {
    // Whoever opens it now can read it later, so it starts private.
    const file = await open(temporary, 'wx', existing ? 0o600 : 0o666);
    try {
      await file.writeFile(bytes);
      if (existing) await inherit(file, existing);
      await file.sync();
    } finally {
      await file.close();
    }
    await patiently(() => rename(temporary, target));
  } catch (error) {
    await discard(temporary);
    throw error;
  }
}

async function inherit(file: FileHandle, { uid, gid, mode }: Stats): Promise<void> {
  const made = await file.stat();
  if (made.uid !== uid || made.gid !== gid) await file.chown(uid, gid);
  await file.chmod(mode & 0o777);
}

/**
 * Unlike `realpath`, this also follows a link to a file that is yet to be made. `realpathSync` is Node's own walk. The
 * system's, which `fs/promises` calls, fails with EISDIR on some drives of Windows, such as RAM disks.
 */
async function followLinks(path: string): Promise<string> {
  try {
    return realpathSync(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    const next = await readlink(path).catch(() => undefined);
    return next === undefined ? path : followLinks(resolve(realpathSync(dirname(path)), next));
  }
}
