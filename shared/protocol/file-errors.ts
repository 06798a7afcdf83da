import { NO_SUCH_FILE } from './file-state';

export const IS_A_FOLDER = 'it is a folder';

const REASONS: Partial<Record<string, string>> = {
  ENOENT: NO_SUCH_FILE,
  ENOTDIR: 'part of its path is not a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EISDIR: IS_A_FOLDER,
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  ELOOP: 'its links go round in a circle',
  // VS Code's names for the same.
  FileNotADirectory: 'part of its path is not a folder',
  NoPermissions: 'permission is denied',
  FileIsADirectory: IS_A_FOLDER,
};

/** Completes "Cannot read X: …". */
export function reasonOf(error: unknown): string {
  const { code = '', message } = error as Error & { code?: string };
  return REASONS[code] ?? message;
}
