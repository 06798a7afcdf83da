import { DiagnosticSeverity } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { checkTreeSource } from '../../../shared/calculus/sources/tree-source';
import type { Context } from '../context';

/** Lets a burst of keystrokes end first. */
const DELAY_MS = 100;

export function isTreeSource({ uri, languageId }: TextDocument): boolean {
  return languageId === 'tree-calculus' || /\.tree$/i.test(uri);
}

/** Diagnostics for `.tree` files as they are typed. Nothing is evaluated. */
export function checkTreeSources({ connection, documents }: Context): void {
  const pending = new Map<string, ReturnType<typeof setTimeout>>();

  function check(document: TextDocument): void {
    pending.delete(document.uri);
    const diagnostics = checkTreeSource(document.getText()).map(({ offset, length, message }) => ({
      range: { start: document.positionAt(offset), end: document.positionAt(offset + length) },
      severity: DiagnosticSeverity.Error,
      source: 'arboricx',
      message,
    }));
    void connection.sendDiagnostics({ uri: document.uri, version: document.version, diagnostics });
  }

  documents.onDidChangeContent(({ document }) => {
    if (!isTreeSource(document)) return;
    clearTimeout(pending.get(document.uri));
    pending.set(document.uri, setTimeout(check, DELAY_MS, document));
  });

  documents.onDidClose(({ document }) => {
    if (!isTreeSource(document)) return;
    clearTimeout(pending.get(document.uri));
    pending.delete(document.uri);
    void connection.sendDiagnostics({ uri: document.uri, diagnostics: [] });
  });
}
