import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { URI } from 'vscode-uri';
import { MAX_FILE_BYTES } from '../../shared/bytes/limits';
import { STANDARD_FILE_NAME } from '../../shared/languages/tree/standard';
import type { Platform } from '../platform';
import { disk, pathOf } from './disk';
import { workers } from './jobs';
import { allocateFile } from './read-file';
import { noteReleased } from './reclaim';
import { nativeSha256 } from './sha256';

const isOnDisk = (uri: string) => uri.startsWith('file:');

export const nodePlatform: Platform = {
  sha256: nativeSha256,
  memory: {
    maxFileBytes: MAX_FILE_BYTES,
    allocate: allocateFile,
    release: noteReleased,
    areEqual: (a, b) => Buffer.compare(a, b) === 0,
  },
  ...workers,
  standardLibraryCopy: URI.file(join(__dirname, STANDARD_FILE_NAME)).toString(),
  diskOf: (uri) => (isOnDisk(uri) ? disk : undefined),
  resolvePath(path, folders) {
    const base = folders.find(isOnDisk);
    const expanded = path.replace(/^~(?=$|[\\/])/, () => homedir());
    return URI.file(resolve(base ? pathOf(base) : '.', expanded)).toString();
  },
};
