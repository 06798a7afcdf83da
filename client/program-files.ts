import { Uri, window, workspace } from 'vscode';
import { counted } from '../shared/bytes/quantity';
import { isDraft } from '../shared/protocol/sources';
import { fileNameOf, sourceOf } from '../shared/protocol/uris';
import { nameOf, refuseIfReadOnly } from './files';
import { chooseFolder, writeWithConsent } from './folders';
import { plain } from './messages';
import type { Services } from './services';

const READINGS = {
  text: { label: 'As Text', description: 'A string, with one item for each character' },
  bytes: { label: 'As Bytes', description: 'A list of numbers from 0 to 255' },
};

/** Asks for a file, and gives it as an expression about `program` writes it. */
export async function pickFileArgument({ server }: Services, program: Uri): Promise<string | undefined> {
  const title = 'Add a File as an Argument';
  const [file] = (await window.showOpenDialog({ title, openLabel: 'Add', defaultUri: folderOf(program) })) ?? [];
  if (!file) return undefined;
  const ways = await server.request('fileArgument', { uri: program.toString(), file: file.toString() });
  if (ways.length === 1) return ways[0]!.expression;
  const items = ways.map(({ reading, expression }) => ({ ...READINGS[reading], expression }));
  return (await window.showQuickPick(items, { title, placeHolder: `How should the program get ${nameOf(file)}?` }))
    ?.expression;
}

export async function saveResultFile(
  { server }: Services,
  program: Uri,
  { resultId, index, name }: { resultId: string; index: number; name: string },
): Promise<void> {
  // The program's name for it is only a suggestion, and must not lead the dialog elsewhere.
  const suggested = name.replace(/^.*\//s, '').replace(/^\.+|[\\:*?"<>|]/g, '_');
  const folder = folderOf(program);
  const defaultUri = folder && Uri.joinPath(folder, suggested);
  const destination = await window.showSaveDialog({ title: 'Save File', defaultUri });
  if (!destination) return;
  refuseIfReadOnly(destination);
  const outcome = await server.request('saveFiles', {
    uri: program.toString(),
    resultId,
    folder: Uri.joinPath(destination, '..').toString(),
    only: { index, name: fileNameOf(destination.toString()) },
    // The dialog has asked.
    overwrite: true,
  });
  if ('refused' in outcome) throw new Error(outcome.refused);
  void window.showInformationMessage(plain(`Saved ${nameOf(destination)}.`));
}

export async function saveResultFiles({ server }: Services, program: Uri, resultId: string): Promise<void> {
  const folder = await chooseFolder('Save Files to Folder', 'Save', folderOf(program));
  if (!folder) return;
  const written = await writeWithConsent(folder, 'this result', (overwrite) =>
    server.request('saveFiles', { uri: program.toString(), resultId, folder: folder.toString(), overwrite }),
  );
  if (written) void window.showInformationMessage(plain(`Saved ${counted(written, 'file')} to ${nameOf(folder)}.`));
}

function folderOf(program: Uri): Uri | undefined {
  const uri = isDraft(program.toString()) ? Uri.parse(sourceOf(program.toString())) : program;
  return workspace.fs.isWritableFileSystem(uri.scheme) ? Uri.joinPath(uri, '..') : workspace.workspaceFolders?.[0]?.uri;
}
