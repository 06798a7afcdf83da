import { Disposable, RelativePattern, Uri, workspace, type FileSystemWatcher } from 'vscode';
import { platform } from '#platform';
import { isDraft } from '../shared/protocol/sources';
import { isWithin } from '../shared/protocol/uris';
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

/** When a folder is moved or deleted, only the folder is reported, so those above the file are watched too. */
export function watchFile(uri: Uri, onTouched: () => void): Disposable {
  // Many file systems ignore case, and a needless look costs little.
  const folded = (place: Uri) => place.with({ path: place.path.toLowerCase() }).toString();
  const report = (touched: Uri) => isWithin(folded(uri), folded(touched)) && onTouched();
  const watchers = foldersAbove(uri).map((folder, depth) => {
    const watcher = workspace.createFileSystemWatcher(new RelativePattern(folder, '*'), false, depth > 0);
    for (const event of [watcher.onDidChange, watcher.onDidCreate, watcher.onDidDelete]) event(report);
    return watcher;
  });
  return Disposable.from(...watchers);
}

/** From the file's own up to its workspace folder, or without one, to just below the root. */
function foldersAbove(uri: Uri): Uri[] {
  const top = workspace.getWorkspaceFolder(uri)?.uri.toString();
  const folders = [Uri.joinPath(uri, '..')];
  for (let folder = folders[0]!; folder.toString() !== top && /[^/]\/+[^/]/.test(folder.path);)
    folders.push((folder = Uri.joinPath(folder, '..')));
  return folders;
}
