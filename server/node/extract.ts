import { randomUUID } from 'node:crypto';
import { lstat, mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { quote } from '../../shared/bytes/text';
import type { PackedFile } from '../../shared/inspection/structure';
import type { Occupant } from '../../shared/protocol/server';
import { extractInto, Refusal, type Entry, type Extraction, type TargetFolder } from '../extraction';
import { holdingSignals } from './signals';

const PERMISSION_BITS = 0o777;
const OWNER_BITS = 0o700;

/** `extractInto` for a folder on disk. */
export function extractFiles(
  files: Iterable<PackedFile>,
  folder: string,
  options: { overwrite: boolean },
): Promise<Extraction> {
  const target = (betweenFiles: () => void): TargetFolder => ({
    hasWindowsNames: process.platform === 'win32',
    foldsNames: process.platform === 'win32' || process.platform === 'darwin',
    occupantOf: (path) => occupantOf(folder, path),
    create: () => mkdir(folder, { recursive: true }),
    write(entry) {
      betweenFiles();
      return write(entry, folder);
    },
  });
  return holdingSignals((betweenFiles) => extractInto(files, target(betweenFiles), options));
}

async function occupantOf(folder: string, path: string): Promise<Occupant | undefined> {
  try {
    const found = await lstat(join(folder, path));
    if (found.isSymbolicLink()) return 'link';
    return found.isDirectory() ? 'folder' : found.isFile() ? 'file' : 'other';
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
