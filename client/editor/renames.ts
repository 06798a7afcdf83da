import { commands, TabInputCustom, window, workspace, type Disposable, type Tab, type Uri } from 'vscode';
import type { Backup } from '../../shared/protocol/backup';
import { nameOf, writeFile } from '../files';
import { confirm, showError } from '../messages';
import type { BinaryDocument } from './document';
import type { Editors } from './provider';

/** How long a rename may take before it counts as failed. Nothing announces a failure. */
const RENAME_MS = 2000;

interface Rename {
  readonly oldUri: Uri;
  readonly newUri: Uri;
}

interface Move {
  readonly uri: Uri;
  readonly edits: Backup;
  readonly isEditing: boolean;
}

/**
 * VS Code replaces the editors of a renamed file, and carries unsaved edits over for text only. It drops ours, or for a
 * renamed folder offers to save them under the old name. So they are hidden from it, and given to the new editors.
 */
export function followRenames(editors: Editors): Disposable[] {
  /** Held here because the editor may be gone by the time that the rename is announced. */
  const affected = new Set<BinaryDocument>();

  let bringBackFront = rememberFrontTab();
  const isOpen = (document: BinaryDocument) => editors.documentAt(document.uri.toString()) === document;

  return [
    workspace.onWillRenameFiles((event) => {
      bringBackFront = rememberFrontTab();
      const isConcerned = (document: BinaryDocument) => concerns(event.files, document);
      for (const document of affected) if (!document.unsavedBytes || isConcerned(document)) affected.delete(document);
      for (const document of editors.all.filter((open) => open.unsavedBytes && isConcerned(open))) {
        affected.add(document);
        event.waitUntil(editors.markClean(document));
      }
    }),
    window.tabGroups.onDidChangeTabs(({ changed }) => {
      for (const document of affected) {
        if (changed.some((tab) => !tab.isDirty && shows(tab, document.uri)))
          setTimeout(() => affected.has(document) && isOpen(document) && document.markDirty(), RENAME_MS);
      }
    }),
    workspace.onDidRenameFiles(({ files }) => {
      const documents = [...affected].filter((document) => concerns(files, document));
      const moves = documents.flatMap((document) => moveOf(document, files) ?? []);
      for (const document of documents) {
        affected.delete(document);
        // It has moved, or been replaced as the user agreed to.
        if (isOpen(document)) document.revert().catch(showError);
      }
      if (moves.length > 0) carryOver(editors, moves).then(bringBackFront).catch(showError);
    }),
  ];
}

/** A tab in the background has no document until it is shown, so each is shown in turn. */
async function carryOver(editors: Editors, moves: readonly Move[]): Promise<void> {
  for (const move of moves) await resume(editors, move).catch(() => rescue(move));
}

/** By its place, as a rename replaces the tab. */
function rememberFrontTab(): () => unknown {
  const { viewColumn, tabs } = window.tabGroups.activeTabGroup;
  const front = tabs.findIndex(({ isActive }) => isActive);
  return () =>
    window.tabGroups.activeTabGroup.viewColumn === viewColumn &&
    commands.executeCommand('workbench.action.openEditorAtIndex', front);
}

async function resume(editors: Editors, { uri, edits, isEditing }: Move): Promise<void> {
  const { document } = await editors.reveal(uri);
  await document.restore(edits);
  document.markDirty();
  if (isEditing && !document.editState.readOnly) await document.setEditing(true);
}

async function rescue({ uri, edits }: Move): Promise<void> {
  const question = `${nameOf(uri)} could not be opened again, and has unsaved edits.`;
  if (!(await confirm(question, 'They are lost unless you save them now.', 'Save As…'))) return;
  const destination = await window.showSaveDialog({ defaultUri: uri });
  if (destination) await writeFile(destination, edits.bytes);
}

function concerns(renames: readonly Rename[], { uri }: BinaryDocument): boolean {
  return renames.some(({ oldUri, newUri }) => isWithin(uri, oldUri) || isWithin(uri, newUri));
}

function moveOf(document: BinaryDocument, renames: readonly Rename[]): Move | undefined {
  const rename = renames.find(({ oldUri }) => isWithin(document.uri, oldUri));
  const edits = document.unsavedBytes && document.backup();
  if (!rename || !edits) return undefined;
  const path = rename.newUri.path + document.uri.path.slice(rename.oldUri.path.length);
  return { uri: rename.newUri.with({ path }), edits, isEditing: document.editState.isEditing === true };
}

function isWithin(uri: Uri, place: Uri): boolean {
  return `${uri.toString()}/`.startsWith(`${place.toString()}/`);
}

function shows({ input }: Tab, uri: Uri): boolean {
  return input instanceof TabInputCustom && input.uri.toString() === uri.toString();
}
