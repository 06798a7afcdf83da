import { Disposable, EventEmitter, FileChangeType, Uri, type FileChangeEvent } from 'vscode';
import { fromBase64 } from '../shared/bytes/base64';
import { PART_SCHEME, partPathOf, sourceOf } from '../shared/protocol/uris';
import { readOnlyFiles } from './read-only-files';
import type { Server } from './server';

/** Content inside a file, as read-only files. Unlike text documents, these can open in any editor, ours included. */
export function partFiles(server: Server): Disposable[] {
  const changes = new EventEmitter<FileChangeEvent[]>();
  const watched = new Set<Uri>();
  const readFile = async (uri: Uri) => {
    const { base64 } = await server.request('part', {
      uri: sourceOf(uri.toString()),
      path: partPathOf(uri.toString()),
    });
    return fromBase64(base64);
  };
  const watch = (uri: Uri) => {
    watched.add(uri);
    return new Disposable(() => watched.delete(uri));
  };
  return [
    changes,
    readOnlyFiles(PART_SCHEME, 'Parts of a file are read-only.', { onDidChangeFile: changes.event, readFile, watch }),
    server.onFileState(({ uri, state }) => {
      const stale = state.phase === 'verifying' ? [] : [...watched].filter((part) => sourceOf(part.toString()) === uri);
      if (stale.length > 0) changes.fire(stale.map((part) => ({ type: FileChangeType.Changed, uri: part })));
    }),
  ];
}
