import { open, readdir, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { URI } from 'vscode-uri';
import type { Disk } from '../platform';
import { extractFiles } from './extract';
import { identityOf, walkFolder } from './find-files';
import { allocateFile, readRegularFile } from './read-file';

const ABSENT = 'absent';

export function pathOf(uri: string): string {
  return URI.parse(uri).fsPath;
}

export const disk: Disk = {
  read: (uri) => readRegularFile(pathOf(uri)),

  async readSparsely(uri, use) {
    const stats = await stat(pathOf(uri));
    if (!stats.isFile()) throw new Error('it is not a regular file');
    const bytes = allocateFile(stats.size);
    const file = await open(pathOf(uri));
    try {
      return await use(bytes, async ({ offset, length }) => {
        await file.read(bytes, offset, length, offset);
      });
    } finally {
      await file.close();
    }
  },

  async stampOf(uri) {
    const stats = await stat(pathOf(uri), { bigint: true }).catch(() => undefined);
    return stats ? [stats.ino, stats.size, stats.mtimeNs, stats.ctimeNs].join() : ABSENT;
  },

  async list(folder) {
    const entries = await readdir(pathOf(folder), { withFileTypes: true });
    return entries
      .filter((entry) => !entry.isDirectory())
      .map(({ name }) => URI.file(join(pathOf(folder), name)).toString());
  },

  async *walk(folder, isWanted) {
    for await (const { path, isFolder } of walkFolder(pathOf(folder), () => undefined))
      yield !isFolder && isWanted(basename(path)) ? URI.file(path).toString() : undefined;
  },

  identityOf: (uri) => Promise.resolve(identityOf(pathOf(uri))),

  extract: (files, folder, options) => extractFiles(files, pathOf(folder), options),
};
