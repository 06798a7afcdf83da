import { Uri, window, workspace, type Disposable } from 'vscode';
import { counted } from '../../shared/bytes/quantity';
import { FILE_PATTERNS, globFor } from '../../shared/formats/file-patterns';
import { nameOf } from '../files';
import { chooseFolder, writeWithConsent } from '../folders';
import { plain } from '../messages';
import { command, targetFile, type Services } from '../services';

export function extractCommand(services: Services): Disposable {
  return command('extract', async (target) => {
    const uri = await targetFile(services, target, globFor(FILE_PATTERNS.spudpack), 'Select a Spudpack to extract');
    if (!uri) return;
    const defaultUri = workspace.fs.isWritableFileSystem(uri.scheme) ? Uri.joinPath(uri, '..') : undefined;
    const folder = await chooseFolder('Extract to Folder', 'Extract', defaultUri);
    if (!folder) return;
    const written = await writeWithConsent(folder, 'this pack', (overwrite) =>
      services.server.request('extract', { uri: uri.toString(), folder: folder.toString(), overwrite }),
    );
    if (written !== undefined)
      void window.showInformationMessage(plain(`Extracted ${counted(written, 'item')} to ${nameOf(folder)}.`));
  });
}
