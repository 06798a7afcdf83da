import { Disposable, Uri, workspace, type TextDocument } from 'vscode';
import { draftUri } from '../../shared/protocol/sources';
import { renamedUri, sourceOf } from '../../shared/protocol/uris';
import type { Editors } from '../editor/provider';
import type { EditorView } from '../editor/view';
import { titleOf } from './run-panel';

/** Takes a Run panel along when its source is renamed, or is untitled and gets saved. */
export function followSources(editors: Editors): Disposable {
  const sourceIn = ({ document }: EditorView) => sourceOf(document.uri.toString());
  /** VS Code does not say what an untitled text has been saved as. It saves a file with that text, and then closes it. */
  const savedAs = new Map<string, string>();

  function move(view: EditorView, source: string | undefined): void {
    if (source === undefined) return;
    if (editors.drafts.some((other) => sourceIn(other) === source)) return void view.panel.dispose();
    const draft = Uri.parse(draftUri(source));
    view.panel.title = titleOf(draft);
    editors.showDraft(draft, view.panel);
  }

  return Disposable.from(
    workspace.onDidRenameFiles(({ files }) => {
      for (const { oldUri, newUri } of files)
        for (const view of editors.drafts) move(view, renamedUri(sourceIn(view), oldUri.toString(), newUri.toString()));
    }),
    workspace.onDidSaveTextDocument((saved) => {
      for (const untitled of workspace.textDocuments.filter((other) => other.isUntitled && isAlike(other, saved)))
        savedAs.set(untitled.uri.toString(), saved.uri.toString());
    }),
    workspace.onDidCloseTextDocument(({ uri }) => {
      const file = savedAs.get(uri.toString());
      savedAs.delete(uri.toString());
      for (const view of editors.drafts) if (sourceIn(view) === uri.toString()) move(view, file);
    }),
  );
}

/** Saving may trim white space or change line ends. */
function isAlike(a: TextDocument, b: TextDocument): boolean {
  return a.languageId === b.languageId && a.getText().replace(/\s+/g, '') === b.getText().replace(/\s+/g, '');
}
