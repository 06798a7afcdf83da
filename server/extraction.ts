import { pathFault, pathHazard, windowsHazard } from '../shared/bytes/stored-path';
import { encodeUtf8, quote } from '../shared/bytes/text';
import type { PackedFile } from '../shared/inspection/structure';
import type { Occupant } from '../shared/protocol/server';

export type Extraction = { written: number } | { existing: string[] } | { refused: string };

/** What common file systems allow for one name. */
export const MAX_NAME_BYTES = 255;
export const MAX_PATH_DEPTH = 128;

/** A file or folder to be made. A folder that only leads to others has no `file`. */
export interface Entry {
  readonly path: string;
  readonly isFolder: boolean;
  file?: PackedFile;
  exists?: boolean;
}

/** Where files are extracted to. Paths are relative to it, and have been checked. */
export interface TargetFolder {
  readonly hasWindowsNames: boolean;
  /** It takes several spellings for one name, as the usual file systems of Windows and macOS do. */
  readonly foldsNames: boolean;
  occupantOf(path: string): Promise<Occupant | undefined>;
  /** Makes the folder itself, if need be. */
  create(): Promise<unknown>;
  write(entry: Entry): Promise<unknown>;
}

export class Refusal extends Error {
  constructor(path: string, reason: string) {
    super(`The path ${quote(path)} ${reason}.`);
  }
}

/**
 * Writes `files` under `folder`, which is made if need be. Every path and all that is in its way are checked first,
 * so after `existing` or `refused` the disk is as it was. A failure of the disk itself is thrown.
 */
export async function extractInto(
  files: Iterable<PackedFile>,
  folder: TargetFolder,
  options: { overwrite: boolean; verb?: string },
): Promise<Extraction> {
  let entries: Entry[];
  try {
    entries = plan(files, folder);
    await survey(entries, folder);
  } catch (error) {
    if (error instanceof Refusal) return { refused: `${error.message} Nothing was ${options.verb ?? 'extracted'}.` };
    throw error;
  }
  const existing = entries.filter(({ isFolder, exists }) => exists && !isFolder).map(({ path }) => path);
  if (existing.length > 0 && !options.overwrite) return { existing };

  await folder.create();
  for (const entry of entries) await folder.write(entry);
  return { written: entries.filter(({ file }) => file).length };
}

/** Why no folder at all could take these files, if that is so. */
export function faultOfPaths(files: Iterable<PackedFile>): string | undefined {
  try {
    plan(files, { hasWindowsNames: false, foldsNames: false });
    return undefined;
  } catch (error) {
    if (error instanceof Refusal) return error.message;
    throw error;
  }
}

type Naming = Pick<TargetFolder, 'hasWindowsNames' | 'foldsNames'>;

/** Each folder comes before what it holds. */
function plan(files: Iterable<PackedFile>, folder: Naming): Entry[] {
  const entries = new Map<string, Entry>();
  for (const file of files) {
    let entry: Entry | undefined;
    const names = safeNames(file.path, folder);
    if (file.content && file.path.endsWith('/')) throw new Refusal(file.path, 'names a folder, but has content');
    for (const [depth, name] of names.entries()) {
      const path = entry ? `${entry.path}/${name}` : name;
      const isFolder = depth < names.length - 1 || file.content === undefined;
      const key = folder.foldsNames ? path.normalize().toLowerCase() : path;
      entry = entries.get(key) ?? { path, isFolder };
      if (entry.isFolder !== isFolder) throw new Refusal(path, 'occurs both as a file and as a folder');
      entries.set(key, entry);
    }
    if (entry!.file) throw new Refusal(file.path, 'occurs twice');
    entry!.file = file;
  }
  return [...entries.values()];
}

function safeNames(path: string, { hasWindowsNames }: Naming): string[] {
  const reason = pathFault(path) ?? pathHazard(path) ?? (hasWindowsNames && windowsHazard(path));
  if (reason) throw new Refusal(path, reason);
  const names = path.replace(/\/$/, '').split('/');
  if (names.length > MAX_PATH_DEPTH) throw new Refusal(path, `is more than ${MAX_PATH_DEPTH} levels deep`);
  if (names.some((name) => encodeUtf8(name).length > MAX_NAME_BYTES)) {
    throw new Refusal(path, `has a name of more than ${MAX_NAME_BYTES} bytes`);
  }
  return names;
}

async function survey(entries: readonly Entry[], folder: TargetFolder): Promise<void> {
  for (const entry of entries) {
    const found = await folder.occupantOf(entry.path);
    if (!found) continue;
    if (found === 'link') throw new Refusal(entry.path, 'is a link in the target folder');
    if (found !== (entry.isFolder ? 'folder' : 'file')) {
      throw new Refusal(entry.path, `is taken by something that is not a ${entry.isFolder ? 'folder' : 'file'}`);
    }
    entry.exists = true;
  }
}
