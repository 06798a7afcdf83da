import { Uri, ViewColumn, window, type Disposable } from 'vscode';
import { draftUri, isDerived } from '../../shared/protocol/sources';
import { sourceOf } from '../../shared/protocol/uris';
import type { EditorView } from '../editor/view';
import { nameOf } from '../files';
import { plain } from '../messages';
import { SOURCE_LANGUAGES } from '../server';
import { command, type Services } from '../services';

const VIEW_TYPE = 'arboricx.run';

export function runDefinitionCommand(services: Services): Disposable {
  return command('runDefinition', async (source, expression) => {
    if (typeof source !== 'string' || typeof expression !== 'string') return;
    (await revealDraft(services, Uri.parse(draftUri(source)))).post({ type: 'run', expression });
  });
}

/** The draft of the source that a command is about: its argument, or else the active editor's or run panel's. */
export function targetDraft({ editors }: Services, argument: unknown): Uri | undefined {
  if (argument instanceof Uri || typeof argument === 'string') {
    return /\.(tree|lamb|dag)$/i.test(argument.toString()) || isShownSource(argument.toString())
      ? Uri.parse(draftUri(argument.toString()))
      : undefined;
  }
  if (editors.active) return undefined;
  const shown = window.activeTextEditor?.document.uri.toString();
  if (shown && isShownSource(shown)) return Uri.parse(draftUri(shown));
  return editors.drafts.find(({ panel }) => panel.active)?.document.uri;
}

function isShownSource(uri: string): boolean {
  const document = window.activeTextEditor?.document;
  return document?.uri.toString() === uri && SOURCE_LANGUAGES.includes(document.languageId) && !isDerived(uri);
}

/** Shows the panel that runs a source, beside it. Its view is the editor's, with only the panes that run programs. */
export async function revealDraft({ editors, server }: Services, draft: Uri): Promise<EditorView> {
  const find = () => editors.drafts.find(({ document }) => document.uri.toString() === draft.toString());
  if (!find()) {
    const viewColumn = editors.drafts[0]?.panel.viewColumn ?? ViewColumn.Beside;
    const panel = window.createWebviewPanel(VIEW_TYPE, titleOf(draft), viewColumn, { retainContextWhenHidden: true });
    editors.showDraft(draft, panel);
  }
  const view = find()!;
  view.panel.reveal();
  // This brings the draft up to date. A later change would end what is about to run. The panel shows any fault.
  await server.request('exports', { uri: draft.toString() }).catch(() => undefined);
  return view;
}

export function titleOf(draft: Uri): string {
  return plain(`Run ${nameOf(Uri.parse(sourceOf(draft.toString())))}`);
}
