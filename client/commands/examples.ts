import { commands, Uri, window, workspace, type Disposable, type ExtensionContext } from 'vscode';
import { equalBytes } from '../../shared/bytes/compare';
import { decodeUtf8Leniently } from '../../shared/bytes/text';
import { keepExampleCopiesIn } from '../example-copies';
import { readFile, readIfPresent } from '../files';
import { command } from '../services';

const KEEP = 'Open My Copy';
const RESTORE = 'Restore the Example';

/** Opens a copy of an example, so that the user can edit, repair and save it without touching the installed one. */
export function exampleCommand({ extensionUri, globalStorageUri }: ExtensionContext): Disposable {
  const copies = keepExampleCopiesIn(globalStorageUri);
  return command('openExample', async (wanted) => {
    const examples = Uri.joinPath(extensionUri, 'examples');
    // In a browser the extension's files are on a web server, which lists no folder.
    const names = decodeUtf8Leniently(await readFile(Uri.joinPath(extensionUri, 'dist', 'examples.txt'))).split('\n');
    const name =
      names.find((candidate) => candidate === wanted) ??
      (await window.showQuickPick(names, { ignoreFocusOut: true, placeHolder: 'Select an example' }));
    if (!name) return;
    const copy = Uri.joinPath(copies, name);
    const [original, kept] = await Promise.all([readFile(Uri.joinPath(examples, name)), readIfPresent(copy)]);
    const choice = !kept
      ? RESTORE
      : equalBytes(kept, original)
        ? KEEP
        : await window.showInformationMessage(
            `Your copy of ${name} differs from the example.`,
            { modal: true },
            KEEP,
            RESTORE,
          );
    if (!choice) return;
    if (choice === RESTORE) await workspace.fs.writeFile(copy, original);
    await commands.executeCommand('vscode.open', copy, { preview: false });
  });
}
