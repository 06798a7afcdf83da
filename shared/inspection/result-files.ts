import { printable } from '../bytes/text';
import type { ResultFile } from '../calculus/values/files';
import type { PackedFile } from './structure';

export const MAX_LISTED_FILES = 100;
/** What any new file gets, less the umask. A program does not get to make one executable. */
const PLAIN_FILE = 0o666;

/** The texts are printable. */
export interface FileSummary {
  readonly name: string;
  readonly mediaType: string;
  readonly size: number;
}

/** `listed` are the first of `total`. */
export type ResultFiles = { readonly listed: readonly FileSummary[]; readonly total: number } | { refusal: string };

export function summariseFiles(files: readonly ResultFile[]): ResultFiles {
  const listed = files.slice(0, MAX_LISTED_FILES).map(({ name, mediaType, content }) => ({
    name: printable(name, 255),
    mediaType: printable(mediaType, 120),
    size: content.length,
  }));
  return { listed, total: files.length };
}

export function packedFileOf({ name, content }: ResultFile): PackedFile {
  return { path: name, mode: PLAIN_FILE, content };
}
