// VS Code replaces the editors of a renamed file, and carries unsaved edits over for text only. It drops ours, or for a
// renamed folder offers to save them under the old name. So they are taken from the old editors and given to the new.
// An undone rename is announced only afterwards, so nothing here depends on having been told before.
import { Uri, window, workspace, type Disposable, type Tab } from 'vscode';
import type { Backup } from '../../shared/protocol/backup';
import { isWithin, renamedUri } from '../../shared/protocol/uris';
import { nameOf, writeFile } from '../files';
import { confirm, showError } from '../messages';
import type { BinaryDocument } from './document';
import type { Editors } from './provider';
import { current, fileOfTab, isOurs, keepingFrontTabs, tabsWithin, whenTabs } from './tabs';

/** How long a rename may take before it counts as failed. Nothing announces a failure. */
const RENAME_MS = 2000;

interface Rename {
  readonly from: string;
  readonly to: string;
}

/** Unsaved edits between two editors. */
interface Move {
  readonly uri: string;
  readonly edits: Backup;
  readonly isEditing: boolean;
}

export function followRenames(editors: Editors): Disposable[] {
  /** The editor may be gone by the time that the rename is announced. */
  let closed: BinaryDocument[] = [];
  let underway: Move[] = [];

  async function follow(renames: readonly Rename[]): Promise<void> {
    const isConcerned = (document: BinaryDocument) => document.unsavedBytes && concerns(renames, document);
    const replaced = closed.filter((document) => !editors.documentAt(document.knownAs));
    const documents = [...replaced, ...editors.all].filter(isConcerned);
    const before = underway;
    underway = renames.reduce(afterRename, [...before, ...documents.map(takeEdits)]);
    const moves = underway.filter((move) => !before.includes(move));
    const kept = await followCase(editors, renames);
    // Each has moved, or been replaced as the user agreed to. Saving one must not bring back the old name.
    for (const document of documents) if (!kept.includes(document)) await document.revert();
    if (moves.length === 0) return;

    await whenTabs(() => renames.every(({ from }) => !tabsWithin(from).some(isOurs)), RENAME_MS);
    await keepingFrontTabs(async () => {
      for (const move of moves) {
        const isDue = () => underway.includes(move);
        if (isDue()) await resume(editors, move, isDue).catch(() => (isDue() ? rescue(move) : undefined));
        const hasArrived = isDue();
        underway = underway.filter((other) => other !== move);
        if (hasArrived) await replaceOtherEditors(editors, move.uri).catch(showError);
      }
    });
  }

  return [
    editors.onDidClose((document) => {
      closed = [...closed.filter(({ knownAs }) => knownAs !== document.knownAs), document].filter(
        ({ unsavedBytes }) => unsavedBytes,
      );
    }),
    workspace.onWillRenameFiles((event) => event.waitUntil(hideEdits(editors, renamesOf(event)))),
    workspace.onDidRenameFiles((event) => void follow(renamesOf(event)).catch(showError)),
    workspace.onDidDeleteFiles(({ files }) => {
      // VS Code has asked about these edits, and drops them without telling the editor.
      const isDeleted = ({ knownAs }: BinaryDocument) => files.some((file) => file.toString() === knownAs);
      for (const document of [...closed, ...editors.all].filter(isDeleted)) document.revert().catch(showError);
    }),
    window.tabGroups.onDidChangeTabs(({ changed }) => {
      for (const tab of changed.filter((one) => hiddenIn(editors, one)))
        setTimeout(() => void showHiddenEdits(editors, tab), RENAME_MS);
    }),
  ];
}

function renamesOf({ files }: { files: readonly { oldUri: Uri; newUri: Uri }[] }): Rename[] {
  return files.map(({ oldUri, newUri }) => ({ from: oldUri.toString(), to: newUri.toString() }));
}

function concerns(renames: readonly Rename[], { knownAs }: BinaryDocument): boolean {
  return renames.some(({ from, to }) => isWithin(knownAs, from) || isWithin(knownAs, to));
}

/** Gives the documents that stay as they are, because to their file system the new name is the old one. */
async function followCase(editors: Editors, renames: readonly Rename[]): Promise<BinaryDocument[]> {
  const kept = [];
  for (const { from, to } of renames) {
    if (decodeURIComponent(from).toLowerCase() !== decodeURIComponent(to).toLowerCase()) continue;
    if (!(await exists(Uri.parse(from)))) continue;
    for (const document of editors.all.filter(({ knownAs }) => isWithin(knownAs, from))) {
      document.knownAs = renamedUri(document.knownAs, from, to)!;
      kept.push(document);
    }
  }
  return kept;
}

/** Keeps VS Code from asking about the edits. */
async function hideEdits(editors: Editors, renames: readonly Rename[]): Promise<void> {
  // After a reload, a tab in the background has no document until it is shown.
  await keepingFrontTabs(async () => {
    for (const tab of renames.flatMap(({ from }) => tabsWithin(from)))
      if (isOurs(tab) && tab.isDirty && !documentIn(editors, tab)) await showBehind(editors, tab);
  });
  const edited = editors.all.filter((document) => document.unsavedBytes && concerns(renames, document));
  await Promise.all(edited.map((document) => editors.markClean(document)));
}

function documentIn(editors: Editors, tab: Tab): BinaryDocument | undefined {
  return isOurs(tab) ? editors.documentAt(fileOfTab(tab)!.toString()) : undefined;
}

/** The tab's document, if that has edits of which the tab shows no sign. */
function hiddenIn(editors: Editors, tab: Tab | undefined): BinaryDocument | undefined {
  const document = !tab || tab.isDirty ? undefined : documentIn(editors, tab);
  return document?.unsavedBytes && document;
}

/** If the file has gone, the rename has happened, and word of it is on its way. */
async function showHiddenEdits(editors: Editors, tab: Tab): Promise<void> {
  if (await exists(fileOfTab(tab)!)) hiddenIn(editors, current(tab))?.markDirty();
}

function exists(uri: Uri): Thenable<boolean> {
  return workspace.fs.stat(uri).then(Boolean, () => false);
}

function takeEdits(document: BinaryDocument): Move {
  return { uri: document.knownAs, edits: document.backup()!, isEditing: document.editState.isEditing === true };
}

function afterRename(moves: Move[], { from, to }: Rename): Move[] {
  return moves.flatMap((move) => {
    const uri = renamedUri(move.uri, from, to);
    if (uri) return { ...move, uri };
    return isWithin(move.uri, to) ? [] : move;
  });
}

/** Shows the tab's file in our editor, in the tab's group, and leaves the keyboard where it is. */
async function showBehind(editors: Editors, tab: Tab): Promise<void> {
  await editors.reveal(fileOfTab(tab)!, { viewColumn: tab.group.viewColumn, preserveFocus: true });
}

/** `isDue` turns false if the file is renamed again meanwhile. */
async function resume(editors: Editors, { uri, edits, isEditing }: Move, isDue: () => boolean): Promise<void> {
  const viewColumn = tabsWithin(uri)[0]?.group.viewColumn;
  const { document } = await editors.reveal(Uri.parse(uri), { viewColumn, preserveFocus: true });
  if (!isDue()) return;
  if (document.unsavedBytes !== edits.bytes) await document.restore(edits);
  if (!isDue()) return document.revert();
  document.markDirty();
  if (isEditing && !document.editState.readOnly) await document.setEditing(true);
}

/** For a name that is not one of ours, VS Code has opened another editor, which would show the file without its edits. */
async function replaceOtherEditors(editors: Editors, uri: string): Promise<void> {
  for (const tab of tabsWithin(uri).filter((other) => !isOurs(other) && !other.isDirty)) {
    await showBehind(editors, tab);
    const other = current(tab);
    if (other) await window.tabGroups.close(other, true);
  }
}

async function rescue({ uri, edits }: Move): Promise<void> {
  const question = `${nameOf(Uri.parse(uri))} could not be opened again, and has unsaved edits.`;
  if (!(await confirm(question, 'They are lost unless you save them now.', 'Save As…'))) return;
  const destination = await window.showSaveDialog({ defaultUri: Uri.parse(uri) });
  if (destination) await writeFile(destination, edits.bytes);
}
