import { Disposable, RelativePattern, Uri, workspace, type FileSystemWatcher } from 'vscode';
import { platform } from '#platform';
import { isDraft } from '../shared/protocol/sources';
import type { Server } from './server';

/** Tells the server when a file that only VS Code can read may have changed. It watches files on disk, and drafts, itself. */
export function watchForServer(server: Server, uri: Uri): Disposable {
  if (platform.diskOf(uri) || isDraft(uri.toString())) return Disposable.from();
  return watchFile(uri, () => server.notify('touched', { uri: uri.toString() }));
}

/** The same for the files that no editor shows: those that are indexed, were verified, or are used by others. */
export function watchWorkspaceForServer(server: Server): Disposable {
  let watcher: FileSystemWatcher | undefined;
  const watchIfNeeded = () => {
    if (watcher || !workspace.workspaceFolders?.some(({ uri }) => !platform.diskOf(uri))) return;
    watcher = workspace.createFileSystemWatcher('**/*');
    for (const event of [watcher.onDidChange, watcher.onDidCreate, watcher.onDidDelete])
      event((uri) => platform.diskOf(uri) ?? server.notify('touched', { uri: uri.toString() }));
  };
  watchIfNeeded();
  return Disposable.from(workspace.onDidChangeWorkspaceFolders(watchIfNeeded), {
    dispose: () => void watcher?.dispose(),
  });
}

export function watchFile(uri: Uri, onTouched: () => void): Disposable {
  const watcher = workspace.createFileSystemWatcher(new RelativePattern(Uri.joinPath(uri, '..'), '*'));
  for (const event of [watcher.onDidChange, watcher.onDidCreate, watcher.onDidDelete]) {
    event(({ path }) => path === uri.path && onTouched());
  }
  return watcher;
}
