import { commands, ProgressLocation, Range, Uri, window, workspace, type Disposable } from 'vscode';
import type { DefinitionAction, ShownDefinition, SourceView } from '../../shared/protocol/source-view';
import { isSourceView, sourceOf, sourceViewUri } from '../../shared/protocol/uris';
import { BUNDLE_GLOB, nameOf } from '../files';
import { plain } from '../messages';
import { urisOf } from '../renamed-text-views';
import { command, targetFile, type Services } from '../services';
import { refreshSource } from '../source-files';

/** From a bundle to its source, and from a definition to its run, its bytes and its graph. */
export function sourceViewCommands(services: Services): Disposable[] {
  return [
    command('showSource', async (target, name, node) => {
      const uri = await targetFile(services, target, BUNDLE_GLOB, 'Select a bundle to show as source');
      if (uri) await showSource(services, uri, typeof name === 'string' ? name : undefined, node);
    }),
    command('openDefinition', (uri, wanted, action) =>
      openDefinition(
        services,
        String(uri),
        typeof wanted === 'number' ? wanted : String(wanted),
        action as DefinitionAction,
      ),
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

/** A helper that has a library's name in the source is found by its `node`. */
async function showSource(services: Services, file: Uri, name: string | undefined, node: unknown): Promise<void> {
  const view = await window.withProgress(
    { location: ProgressLocation.Window, title: plain(`Decompiling ${nameOf(file)}`) },
    () =>
      services.server.request('source', {
        uri: file.toString(),
        isFresh: true,
        ...(typeof node === 'number' && { node }),
      }),
  );
  const wanted =
    name === undefined
      ? await selectedDefinition(services, file, view)
      : (definitionNamed(view, name) ?? view.definitions.find((found) => found.name === view.holder));
  const uri = Uri.parse(sourceViewUri(file.toString()));
  const wasOpen = window.tabGroups.all.some(({ tabs }) =>
    tabs.flatMap(urisOf).some((other) => other.toString() === uri.toString()),
  );
  const document = await workspace.openTextDocument(uri);
  if (document.getText() !== view.text) refreshSource(file.toString());
  await window.showTextDocument(document, {
    selection: wanted && new Range(wanted.line, 0, wanted.line, 0),
    preview: false,
    viewColumn: window.visibleTextEditors.find((editor) => editor.document === document)?.viewColumn,
  });
  const folded = view.tables.filter(({ start, end }) => !wanted || wanted.line < start || wanted.line > end);
  if (!wasOpen && folded.length > 0)
    await commands.executeCommand('editor.fold', { levels: 1, selectionLines: folded.map(({ start }) => start) });
}

/** An export, or else a helper. */
function definitionNamed({ definitions }: SourceView, name: string): ShownDefinition | undefined {
  const exported = definitions.find(({ exportName }) => exportName === name);
  return exported ?? definitions.find((found) => found.name === name);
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

/** `wanted` is the name of a definition, or a line in one. */
async function openDefinition(
  { server, editors }: Services,
  shown: string,
  wanted: string | number,
  action: DefinitionAction,
): Promise<void> {
  const uri = sourceOf(shown);
  const { definitions } = await server.request('source', { uri });
  const definition =
    typeof wanted === 'string'
      ? definitions.find(({ name }) => name === wanted)
      : (definitions.findLast(({ line }) => line <= wanted) ?? definitions[0]);
  if (!definition) throw new Error('The bundle has changed, and no longer has this definition.');
  if (!definition.origin)
    throw new Error('The bundle has no node for this helper: it arises only when a program runs.');
  const { node, range } = definition.origin;
  const view = await editors.reveal(Uri.parse(uri));
  if (action === 'run' && definition.expression) view.post({ type: 'run', expression: definition.expression });
  else view.post({ type: 'reveal', range, uncoversBytes: action === 'bytes' });
  if (action === 'graph') view.post({ type: 'graph', node, name: definition.exportName });
}
