import type { Dirent } from 'node:fs';
import { promises as fs, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { isSystemLitter } from '../../shared/formats/file-patterns';
import { formatNamed } from '../../shared/formats/registry';

const SKIPPED_FOLDERS = new Set(['.git', 'node_modules']);

/** Yields every entry below a folder, in name order. Linked folders are not followed, so a cycle cannot trap it. */
export async function* walkFolder(
  root: string,
  onUnreadable: (folder: string, error: unknown) => void,
): AsyncGenerator<{ path: string; isFolder: boolean; isKnownFormat: boolean }> {
  const folders = [root];
  for (const folder of folders) {
    const entries = await fs.readdir(folder, { withFileTypes: true }).catch((error: unknown): Dirent[] => {
      onUnreadable(folder, error);
      return [];
    });
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      if (!entry.isDirectory() && isSystemLitter(entry.name)) continue;
      const path = join(folder, entry.name);
      if (entry.isDirectory() && !SKIPPED_FOLDERS.has(entry.name)) folders.push(path);
      yield {
        path,
        isFolder: entry.isDirectory(),
        isKnownFormat: !entry.isDirectory() && formatNamed(entry.name) !== undefined,
      };
    }
  }
}

/** The same for all names of one file. Undefined if there is none. Some network drives number no files. */
export function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return ino === 0n ? realpathSync(path) : `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}
