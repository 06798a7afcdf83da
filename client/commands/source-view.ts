import { ProgressLocation, Range, Uri, window, workspace, type Disposable } from 'vscode';
import type { DefinitionAction, ShownDefinition, SourceView } from '../../shared/protocol/source-view';
import { isSourceView, sourceOf, sourceViewUri } from '../../shared/protocol/uris';
import { BUNDLE_GLOB, nameOf } from '../files';
import { plain } from '../messages';
import { command, targetFile, type Services } from '../services';

/** From a bundle to its source, and from a definition to its run, its bytes and its graph. */
export function sourceViewCommands(services: Services): Disposable[] {
  return [
    command('showSource', async (target, exportName) => {
      const uri = await targetFile(services, target, BUNDLE_GLOB, 'Select a bundle to show as source');
      if (uri) await showSource(services, uri, typeof exportName === 'string' ? exportName : undefined);
    }),
    command('openDefinition', (uri, line, action) =>
      openDefinition(services, String(uri), Number(line), action as DefinitionAction),
    ),
    command('showDefinitionGraph', () => openDefinitionAtCursor(services, 'graph')),
  ];
}

export function isInSourceView(): boolean {
  return isSourceView(window.activeTextEditor?.document.uri.toString() ?? '');
}

export async function openDefinitionAtCursor(services: Services, action: DefinitionAction): Promise<void> {
  if (!isInSourceView()) throw new Error('Put the cursor in the source of a bundle first.');
  const { document, selection } = window.activeTextEditor!;
  await openDefinition(services, document.uri.toString(), selection.start.line, action);
}

async function showSource(services: Services, file: Uri, exportName: string | undefined): Promise<void> {
  const view = await window.withProgress(
    { location: ProgressLocation.Window, title: plain(`Reading ${nameOf(file)}`) },
    () => services.server.request('source', { uri: file.toString() }),
  );
  const wanted =
    exportName === undefined ? await selectedDefinition(services, file, view) : definitionNamed(view, exportName);
  const document = await workspace.openTextDocument(Uri.parse(sourceViewUri(file.toString())));
  await window.showTextDocument(document, {
    selection: wanted && new Range(wanted.line, 0, wanted.line, 0),
    preview: false,
    viewColumn: window.visibleTextEditors.find((editor) => editor.document === document)?.viewColumn,
  });
}

/** An export, or else a helper. */
function definitionNamed({ text, definitions }: SourceView, name: string): ShownDefinition | undefined {
  const lines = text.split('\n');
  const exported = definitions.find(({ exportName }) => exportName === name);
  return exported ?? definitions.find(({ line }) => lines[line]!.startsWith(`${name} =`));
}

/** The definition of the node that the active editor is on. */
async function selectedDefinition(
  { server, editors }: Services,
  file: Uri,
  view: SourceView,
): Promise<ShownDefinition | undefined> {
  const { active } = editors;
  if (active?.document.uri.toString() !== file.toString()) return undefined;
  const found = await server.request('nodeAt', { uri: file.toString(), offset: active.selection.offset });
  return found ? view.definitions.find(({ origin }) => origin?.node === found.node) : undefined;
}

async function openDefinition(
  { server, editors }: Services,
  shown: string,
  line: number,
  action: DefinitionAction,
): Promise<void> {
  const uri = sourceOf(shown);
  const { definitions } = await server.request('source', { uri });
  const definition = definitions.findLast((found) => found.line <= line) ?? definitions[0];
  if (!definition?.origin)
    throw new Error('The bundle has no node for this helper: it arises only when a program runs.');
  const { node, range } = definition.origin;
  const view = await editors.reveal(Uri.parse(uri));
  if (action === 'run' && definition.expression) view.post({ type: 'run', expression: definition.expression });
  else view.post({ type: 'reveal', range, uncoversBytes: action === 'bytes' });
  if (action === 'graph') view.post({ type: 'graph', node });
}
