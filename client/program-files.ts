import { Uri, window } from 'vscode';
import { counted } from '../shared/bytes/quantity';
import { encodeUtf8 } from '../shared/bytes/text';
import { fileNameOf } from '../shared/protocol/uris';
import { asFileName, askWhereToSaveAs, folderBeside, nameOf, writeFile } from './files';
import { chooseFolder, writeWithConsent } from './folders';
import { plain } from './messages';
import type { Services } from './services';

export const ADD_FILE = 'Add a File as an Argument';

const READINGS = {
  text: { label: 'As Text', description: 'A string, with one item for each character' },
  bytes: { label: 'As Bytes', description: 'A list of numbers from 0 to 255' },
};

/** Asks for a file, and gives it as an expression about `program` writes it. */
export async function pickFileArgument({ server }: Services, program: Uri): Promise<string | undefined> {
  const [file] =
    (await window.showOpenDialog({ title: ADD_FILE, openLabel: 'Add', defaultUri: folderBeside(program) })) ?? [];
  if (!file) return undefined;
  const ways = await server.request('fileArgument', { uri: program.toString(), file: file.toString() });
  if (ways.length === 1) return ways[0]!.expression;
  const items = ways.map(({ reading, expression }) => ({ ...READINGS[reading], expression }));
  return (
    await window.showQuickPick(items, {
      ignoreFocusOut: true,
      title: ADD_FILE,
      placeHolder: `How should the program get ${nameOf(file)}?`,
    })
  )?.expression;
}

export async function saveResultFile(
  { server }: Services,
  program: Uri,
  { resultId, index, name }: { resultId: string; index: number; name: string },
): Promise<void> {
  const suggested = asFileName(name.replace(/^.*\//s, ''));
  const destination = await askWhereToSaveAs(program, suggested, 'Save File');
  if (!destination) return;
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

export async function saveResultText({ server }: Services, program: Uri, resultId: string): Promise<void> {
  const printed = await server.request('printResult', {
    uri: program.toString(),
    resultId,
    notation: 'string',
    isRaw: true,
  });
  if ('refusal' in printed) throw new Error(printed.refusal);
  const destination = await askWhereToSaveAs(program, 'result.txt', 'Save as Plain Text');
  if (!destination) return;
  await writeFile(destination, encodeUtf8(printed.text));
  void window.showInformationMessage(plain(`Saved ${nameOf(destination)}.`));
}

export async function saveResultFiles({ server }: Services, program: Uri, resultId: string): Promise<void> {
  const { fault } = await server.request('checkFileNames', { uri: program.toString(), resultId });
  if (fault) throw new Error(`${fault} Nothing was saved. Each file's own Save… lets you name it.`);
  const folder = await chooseFolder('Save Files to Folder', 'Save', folderBeside(program));
  if (!folder) return;
  const written = await writeWithConsent(folder, 'this result', (overwrite) =>
    server.request('saveFiles', { uri: program.toString(), resultId, folder: folder.toString(), overwrite }),
  );
  if (written) void window.showInformationMessage(plain(`Saved ${counted(written, 'file')} to ${nameOf(folder)}.`));
}
