import { Disposable, RelativePattern, Uri, workspace } from 'vscode';
import type { Server } from './server';

/** Tells the server when a file that only VS Code can read may have changed. It watches files on disk itself. */
export function watchForServer(server: Server, uri: Uri): Disposable {
  if (uri.scheme === 'file') return Disposable.from();
  return watchFile(uri, () => server.notify('touched', { uri: uri.toString() }));
}

export function watchFile(uri: Uri, onTouched: () => void): Disposable {
  const watcher = workspace.createFileSystemWatcher(new RelativePattern(Uri.joinPath(uri, '..'), '*'));
  for (const event of [watcher.onDidChange, watcher.onDidCreate, watcher.onDidDelete]) {
    event(({ path }) => path === uri.path && onTouched());
  }
  return watcher;
}
