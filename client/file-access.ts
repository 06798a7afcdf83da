import { FileSystemError, FileType, RelativePattern, Uri, workspace } from 'vscode';
import { toBase64 } from '../shared/bytes/base64';
import { MAX_FILE_BYTES, tooLarge } from '../shared/bytes/limits';
import { endOf, slice } from '../shared/bytes/range';
import { NO_SUCH_FILE } from '../shared/protocol/file-state';
import { BUNDLE_GLOB } from './files';
import type { ClientHandlers } from './server';

/** Reads for the server what it cannot: unsaved bytes, and file systems that only VS Code knows. */
export function fileAccess(unsavedBytesOf: (uri: string) => Uint8Array | undefined): ClientHandlers {
  /** The server reads a file in chunks, which must all be of one version. */
  const inTransfer = new Map<string, Uint8Array>();
  return {
    async read({ uri, isUnsaved, ...range }) {
      const bytes =
        (range.offset > 0 ? inTransfer.get(uri) : undefined) ??
        (isUnsaved ? unsavedBytesOf(uri) : undefined) ??
        (await readStored(Uri.parse(uri)));
      if (endOf(range) < bytes.length) inTransfer.set(uri, bytes);
      else inTransfer.delete(uri);
      return { size: bytes.length, base64: toBase64(slice(bytes, range)) };
    },
    async list({ folder }) {
      const entries = await workspace.fs.readDirectory(Uri.parse(folder));
      return entries
        .filter(([, type]) => type & FileType.File)
        .map(([name]) => Uri.joinPath(Uri.parse(folder), name).toString());
    },
    async findBundles({ folder, limit }) {
      return (await workspace.findFiles(new RelativePattern(Uri.parse(folder), BUNDLE_GLOB), undefined, limit)).map(
        String,
      );
    },
  };
}

async function readStored(uri: Uri): Promise<Uint8Array> {
  try {
    const { size } = await workspace.fs.stat(uri);
    if (size > MAX_FILE_BYTES) throw new Error(tooLarge(size, MAX_FILE_BYTES));
    return await workspace.fs.readFile(uri);
  } catch (error) {
    throw error instanceof FileSystemError && error.code === 'FileNotFound' ? new Error(NO_SUCH_FILE) : error;
  }
}
