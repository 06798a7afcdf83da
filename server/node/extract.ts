import { randomUUID } from 'node:crypto';
import type { Stats } from 'node:fs';
import { lstat, mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pathFault, pathHazard, windowsHazard } from '../../shared/bytes/stored-path';
import { quote } from '../../shared/bytes/text';
import type { PackedFile } from '../../shared/inspection/structure';

export type Extraction = { written: number } | { existing: string[] } | { refused: string };

/** What common file systems allow for one name. */
export const MAX_NAME_BYTES = 255;
export const MAX_PATH_DEPTH = 128;
const PERMISSION_BITS = 0o777;
const OWNER_BITS = 0o700;

/** A file or folder to be made. A folder that only leads to others has no `file`. */
interface Entry {
  readonly path: string;
  readonly isFolder: boolean;
  file?: PackedFile;
  exists?: boolean;
}

class Refusal extends Error {
  constructor(path: string, reason: string) {
    super(`The path ${quote(path)} ${reason}.`);
  }
}

/**
 * Writes `files` under `folder`, which is made if need be. Every path and all that is in its way are checked first,
 * so after `existing` or `refused` the disk is as it was. A failure of the disk itself is thrown.
 */
export async function extractFiles(
  files: Iterable<PackedFile>,
  folder: string,
  options: { overwrite: boolean; verb?: string },
): Promise<Extraction> {
  let entries: Entry[];
  try {
    entries = plan(files);
    await survey(entries, folder);
  } catch (error) {
    if (error instanceof Refusal) return { refused: `${error.message} Nothing was ${options.verb ?? 'extracted'}.` };
    throw error;
  }
  const existing = entries.filter(({ isFolder, exists }) => exists && !isFolder).map(({ path }) => path);
  if (existing.length > 0 && !options.overwrite) return { existing };

  await mkdir(folder, { recursive: true });
  for (const entry of entries) await write(entry, folder);
  return { written: entries.filter(({ file }) => file).length };
}

/** Each folder comes before what it holds. */
function plan(files: Iterable<PackedFile>): Entry[] {
  const entries = new Map<string, Entry>();
  for (const file of files) {
    let entry: Entry | undefined;
    const names = safeNames(file.path);
    for (const [depth, name] of names.entries()) {
      const path = entry ? `${entry.path}/${name}` : name;
      const isFolder = depth < names.length - 1 || file.content === undefined;
      const key = identityOf(path);
      entry = entries.get(key) ?? { path, isFolder };
      if (entry.isFolder !== isFolder) throw new Refusal(path, 'occurs both as a file and as a folder');
      entries.set(key, entry);
    }
    if (entry!.file) throw new Refusal(file.path, 'occurs twice');
    entry!.file = file;
  }
  return [...entries.values()];
}

function safeNames(path: string): string[] {
  const reason = pathFault(path) ?? pathHazard(path) ?? (process.platform === 'win32' && windowsHazard(path));
  if (reason) throw new Refusal(path, reason);
  const names = path.replace(/\/$/, '').split('/');
  if (names.length > MAX_PATH_DEPTH) throw new Refusal(path, `is more than ${MAX_PATH_DEPTH} levels deep`);
  if (names.some((name) => Buffer.byteLength(name) > MAX_NAME_BYTES)) {
    throw new Refusal(path, `has a name of more than ${MAX_NAME_BYTES} bytes`);
  }
  return names;
}

/** The usual file systems of Windows and macOS take several spellings for one name. */
function identityOf(path: string): string {
  return process.platform === 'win32' || process.platform === 'darwin' ? path.normalize().toLowerCase() : path;
}

async function survey(entries: readonly Entry[], folder: string): Promise<void> {
  for (const entry of entries) {
    const found = await occupantOf(folder, entry.path);
    if (!found) continue;
    if (found.isSymbolicLink()) throw new Refusal(entry.path, 'is a link in the target folder');
    if (entry.isFolder ? !found.isDirectory() : !found.isFile()) {
      throw new Refusal(entry.path, `is taken by something that is not a ${entry.isFolder ? 'folder' : 'file'}`);
    }
    entry.exists = true;
  }
}

async function occupantOf(folder: string, path: string): Promise<Stats | undefined> {
  try {
    return await lstat(join(folder, path));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT') return undefined;
    throw code === 'ENAMETOOLONG' ? new Refusal(path, 'is too long for the target folder') : error;
  }
}

async function write({ path, file, exists }: Entry, folder: string): Promise<void> {
  const target = join(folder, path);
  const mode = (file?.mode ?? PERMISSION_BITS) & PERMISSION_BITS;
  if (!file?.content) {
    // Not recursive, so it fails on a link that has appeared since the survey. Its owner must be able to fill it.
    if (!exists) await mkdir(target, { mode: mode | OWNER_BITS });
    return;
  }
  // A rename leaves no half-written file, and replaces a hard link instead of writing through it.
  const draft = join(dirname(target), `.${randomUUID()}.part`);
  try {
    await writeFile(draft, file.content, { flag: 'wx', mode });
    if (!exists && (await occupantOf(folder, path))) throw new Error(`Another program has just made ${quote(path)}.`);
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { force: true });
    throw error;
  }
}
