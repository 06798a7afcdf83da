import { FileType, RelativePattern, Uri, workspace } from 'vscode';
import { fromBase64, toBase64 } from '../shared/bytes/base64';
import { MAX_FILE_BYTES, tooLarge } from '../shared/bytes/limits';
import { endOf, slice } from '../shared/bytes/range';
import { globFor, SOURCE_PATTERNS } from '../shared/formats/file-patterns';
import { NO_SUCH_FILE } from '../shared/protocol/file-state';
import { BUNDLE_GLOB, isAbsence } from './files';
import { readUnfiltered } from './git';
import type { ClientHandlers } from './server';

/** Reaches for the server what it cannot: unsaved bytes, and file systems that only VS Code knows. */
export function fileAccess(unsavedBytesOf: (uri: string) => Uint8Array | undefined): ClientHandlers {
  /** The server reads a file in chunks, which must all be of one version. */
  const inTransfer = new Map<string, Uint8Array>();
  return {
    async read({ uri, isUnsaved, limit = MAX_FILE_BYTES, ...range }) {
      const bytes =
        (range.offset > 0 ? inTransfer.get(uri) : undefined) ??
        (isUnsaved ? unsavedBytesOf(uri) : undefined) ??
        (await readStored(Uri.parse(uri), limit));
      if (endOf(range) < bytes.length) inTransfer.set(uri, bytes);
      else inTransfer.delete(uri);
      return { size: bytes.length, base64: toBase64(slice(bytes, range)) };
    },
    async occupant({ uri }) {
      try {
        const { type } = await workspace.fs.stat(Uri.parse(uri));
        if (type & FileType.SymbolicLink) return 'link';
        return type === FileType.Directory ? 'folder' : type === FileType.File ? 'file' : 'other';
      } catch (error) {
        if (isAbsence(error)) return null;
        throw error;
      }
    },
    async write({ uri, base64 }) {
      if (base64 === undefined) await workspace.fs.createDirectory(Uri.parse(uri));
      else await workspace.fs.writeFile(Uri.parse(uri), fromBase64(base64));
      return null;
    },
    async list({ folder }) {
      const entries = await workspace.fs.readDirectory(Uri.parse(folder));
      return entries
        .filter(([, type]) => type & FileType.File)
        .map(([name]) => Uri.joinPath(Uri.parse(folder), name).toString());
    },
    findBundles: ({ folder, limit }) => findIn(folder, BUNDLE_GLOB, limit),
    findSources: ({ folder, limit }) => findIn(folder, globFor(SOURCE_PATTERNS), limit),
  };
}

async function findIn(folder: string, glob: string, limit: number): Promise<string[]> {
  return (await workspace.findFiles(new RelativePattern(Uri.parse(folder), glob), undefined, limit)).map(String);
}

async function readStored(uri: Uri, limit: number): Promise<Uint8Array> {
  try {
    const { size } = await workspace.fs.stat(uri);
    if (size > limit) throw new Error(tooLarge(size, limit));
    return await readUnfiltered(uri);
  } catch (error) {
    throw isAbsence(error) ? new Error(NO_SUCH_FILE) : error;
  }
}
