import {
  Disposable,
  EventEmitter,
  FileChangeType,
  FileSystemError,
  FileType,
  Uri,
  workspace,
  type FileChangeEvent,
  type FileSystemProvider,
} from 'vscode';
import { fromBase64 } from '../shared/bytes/base64';
import { PART_SCHEME, partPathOf, sourceOf } from '../shared/protocol/uris';
import type { Server } from './server';

/** Content inside a file, as read-only files. Unlike text documents, these can open in any editor, ours included. */
export function partFiles(server: Server): Disposable[] {
  const changes = new EventEmitter<FileChangeEvent[]>();
  const watched = new Set<Uri>();
  const refuse = (): never => {
    throw FileSystemError.NoPermissions('Parts of a file are read-only.');
  };
  const readFile = async (uri: Uri) => {
    const { base64 } = await server.request('part', {
      uri: sourceOf(uri.toString()),
      path: partPathOf(uri.toString()),
    });
    return fromBase64(base64);
  };
  const provider: FileSystemProvider = {
    onDidChangeFile: changes.event,
    readFile,
    // A time that is always new makes VS Code read again rather than trust its copy.
    stat: () => ({ type: FileType.File, ctime: 0, mtime: Date.now(), size: 0 }),
    watch(uri) {
      watched.add(uri);
      return new Disposable(() => watched.delete(uri));
    },
    readDirectory: () => [],
    createDirectory: refuse,
    writeFile: refuse,
    delete: refuse,
    rename: refuse,
  };
  return [
    changes,
    workspace.registerFileSystemProvider(PART_SCHEME, provider, { isReadonly: true, isCaseSensitive: true }),
    server.onFileState(({ uri, state }) => {
      const stale = state.phase === 'verifying' ? [] : [...watched].filter((part) => sourceOf(part.toString()) === uri);
      if (stale.length > 0) changes.fire(stale.map((part) => ({ type: FileChangeType.Changed, uri: part })));
    }),
  ];
}
