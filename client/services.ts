import { commands, Uri, window, workspace, type Disposable } from 'vscode';
import { isListing, isSourceView, sourceOf } from '../shared/protocol/uris';
import type { Editors } from './editor/provider';
import type { EditorView } from './editor/view';
import { findInWorkspace, nameOf } from './files';
import { plain, showError } from './messages';
import type { Server } from './server';

export interface Services {
  readonly server: Server;
  readonly editors: Editors;
}

/** Registers `arboricx.name`. What the command throws is shown to the user. */
export function command(name: string, run: (...args: unknown[]) => unknown): Disposable {
  return commands.registerCommand(`arboricx.${name}`, async (...args: unknown[]) => {
    try {
      await run(...args);
    } catch (error) {
      showError(error);
    }
  });
}

/** A command on the active editor's selection. */
export function viewCommand({ editors }: Services, name: string, run: (view: EditorView) => unknown): Disposable {
  return command(name, () => {
    if (!editors.active) throw new Error('Open a file in the Arboricx editor first.');
    return run(editors.active);
  });
}

const isMadeFromFile = (uri: string) => isListing(uri) || isSourceView(uri);

/** The file that a command is about: its argument, else the active editor's, listing's or source's, else the user's pick. */
export async function targetFile(
  { editors }: Services,
  argument: unknown,
  glob: string,
  purpose: string,
): Promise<Uri | undefined> {
  const shown = window.activeTextEditor?.document.uri.toString();
  const given = argument instanceof Uri || typeof argument === 'string' ? argument.toString() : undefined;
  const uri = given ?? editors.active?.document.uri.toString() ?? (shown && isMadeFromFile(shown) ? shown : undefined);
  if (uri) return Uri.parse(isMadeFromFile(uri) ? sourceOf(uri) : uri);
  return pickFile(await findInWorkspace(glob), purpose);
}

export function fileItem(uri: Uri): { label: string; description: string; uri: Uri } {
  const folder = workspace.asRelativePath(uri).replace(/\/?[^/]*$/, '');
  return { label: plain(nameOf(uri)), description: plain(folder), uri };
}

export async function pickFile(candidates: readonly Uri[], purpose: string): Promise<Uri | undefined> {
  const browse = { label: '$(folder-opened) Browse…', description: '', uri: undefined };
  const picked = await window.showQuickPick([...candidates.map(fileItem), browse], {
    ignoreFocusOut: true,
    placeHolder: plain(purpose),
    matchOnDescription: true,
  });
  return picked && (picked.uri ?? (await window.showOpenDialog({ title: purpose }))?.[0]);
}
