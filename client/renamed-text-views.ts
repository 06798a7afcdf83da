import {
  commands,
  languages,
  TabInputText,
  TabInputTextDiff,
  Uri,
  window,
  workspace,
  type Disposable,
  type FileRenameEvent,
  type Tab,
  type TextDocument,
} from 'vscode';
import { renamedTextView, sourceOf } from '../shared/protocol/uris';
import { nameOf } from './files';
import { showError } from './messages';

/** The URI of a listing, a source view or a side of a diff holds its file's, so a rename takes a new tab. */
export function followRenamesInTextViews(): Disposable {
  let turn = Promise.resolve();
  return workspace.onDidRenameFiles((event) => {
    turn = turn.then(() => follow(event)).catch(showError);
  });
}

async function follow({ files }: FileRenameEvent): Promise<void> {
  const renamed = (uri: Uri): Uri | undefined =>
    files
      .flatMap(({ oldUri, newUri }) => renamedTextView(uri.toString(), oldUri.toString(), newUri.toString()) ?? [])
      .map((text) => Uri.parse(text))[0];
  const outdated = () => window.tabGroups.all.flatMap(({ tabs }) => tabs).filter((tab) => urisOf(tab).some(renamed));
  for (const tab of outdated()) await reopen(tab, (uri) => renamed(uri) ?? uri);
  if (outdated().length > 0) await window.tabGroups.close(outdated(), true);
}

export function urisOf({ input }: Tab): Uri[] {
  if (input instanceof TabInputTextDiff) return [input.original, input.modified];
  return input instanceof TabInputText ? [input.uri] : [];
}

async function reopen(tab: Tab, renamed: (uri: Uri) => Uri): Promise<void> {
  const { group, isPreview, isActive, label } = tab;
  const options = { viewColumn: group.viewColumn, preview: isPreview, preserveFocus: true, background: !isActive };
  const uris = urisOf(tab);
  if (uris.length > 1) {
    const fileName = (uri: Uri) => nameOf(Uri.parse(sourceOf(uri.toString())));
    const title = uris.reduce((text, uri) => text.replace(fileName(uri), () => fileName(renamed(uri))), label);
    return commands.executeCommand('vscode.diff', ...uris.map(renamed), title, options);
  }
  const isOld = ({ uri }: TextDocument) => uri.toString() === uris[0]!.toString();
  const language = workspace.textDocuments.find(isOld)?.languageId;
  const selection = window.visibleTextEditors.find(({ document }) => isOld(document))?.selection;
  const uri = renamed(uris[0]!);
  if (language) await languages.setTextDocumentLanguage(await workspace.openTextDocument(uri), language);
  return commands.executeCommand('vscode.open', uri, { ...options, selection });
}
