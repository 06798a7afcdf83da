import { Uri } from 'vscode';
import { platform } from '#platform';

let folder: Uri | undefined;

/** Gives the folder in the extension's storage where the user's copies of the examples go. No view of VS Code shows it. */
export function keepExampleCopiesIn(storage: Uri): Uri {
  const stored = Uri.joinPath(storage, 'examples');
  // Where there is a disk, the storage folder is on it, whatever its scheme.
  const onDisk = Uri.file(stored.fsPath);
  return (folder = platform.diskOf(onDisk) ? onDisk : stored);
}

export function isExampleCopy(uri: Uri): boolean {
  return Uri.joinPath(uri, '..').toString() === folder?.toString();
}
