import { commands, Uri, window, workspace, type Disposable, type ExtensionContext } from 'vscode';
import { platform } from '#platform';
import { decodeUtf8Leniently } from '../../shared/bytes/text';
import { readFile, readIfPresent } from '../files';
import { command } from '../services';

/** Opens a copy of an example, so that the user can edit, repair and save it without touching the installed one. */
export function exampleCommand({ extensionUri, globalStorageUri }: ExtensionContext): Disposable {
  return command('openExample', async (wanted) => {
    const examples = Uri.joinPath(extensionUri, 'examples');
    // In a browser the extension's files are on a web server, which lists no folder.
    const names = decodeUtf8Leniently(await readFile(Uri.joinPath(extensionUri, 'dist', 'examples.txt'))).split('\n');
    const name =
      names.find((candidate) => candidate === wanted) ??
      (await window.showQuickPick(names, { ignoreFocusOut: true, placeHolder: 'Select an example' }));
    if (!name) return;
    const stored = Uri.joinPath(globalStorageUri, 'examples', name);
    // Where there is a disk, the storage folder is on it, whatever its scheme.
    const onDisk = Uri.file(stored.fsPath);
    const copy = platform.diskOf(onDisk) ? onDisk : stored;
    if (!(await readIfPresent(copy)))
      await workspace.fs.writeFile(copy, await workspace.fs.readFile(Uri.joinPath(examples, name)));
    await commands.executeCommand('vscode.open', copy, { preview: false });
  });
}
