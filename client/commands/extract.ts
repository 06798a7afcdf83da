import { Uri, window, workspace, type Disposable } from 'vscode';
import { counted } from '../../shared/bytes/quantity';
import { printable } from '../../shared/bytes/text';
import { FILE_PATTERNS, globFor } from '../../shared/formats/file-patterns';
import { nameOf } from '../files';
import { confirm, plain } from '../messages';
import { command, targetFile, type Services } from '../services';

const NAMES_SHOWN = 8;

export function extractCommand(services: Services): Disposable {
  return command('extract', async (target) => {
    const uri = await targetFile(services, target, globFor(FILE_PATTERNS.spudpack), 'Select a Spudpack to extract');
    if (!uri) return;
    const defaultUri = workspace.fs.isWritableFileSystem(uri.scheme) ? Uri.joinPath(uri, '..') : undefined;
    const [folder] =
      (await window.showOpenDialog({
        title: 'Extract to Folder',
        openLabel: 'Extract',
        defaultUri,
        canSelectFiles: false,
        canSelectFolders: true,
      })) ?? [];
    if (!folder) return;
    const extract = (overwrite: boolean) =>
      services.server.request('extract', { uri: uri.toString(), folder: folder.toString(), overwrite });
    let outcome = await extract(false);
    if ('existing' in outcome) {
      const { existing } = outcome;
      const names = [
        ...existing.slice(0, NAMES_SHOWN).map((path) => printable(path, 100)),
        ...(existing.length > NAMES_SHOWN ? ['…'] : []),
      ];
      if (
        !(await confirm(
          `${nameOf(folder)} already has ${counted(existing.length, 'file')} of this pack.`,
          names.join('\n'),
          'Replace',
        ))
      )
        return;
      outcome = await extract(true);
    }
    if ('refused' in outcome) throw new Error(outcome.refused);
    if ('written' in outcome)
      void window.showInformationMessage(plain(`Extracted ${counted(outcome.written, 'item')} to ${nameOf(folder)}.`));
  });
}
