import { commands, Range, Uri, ViewColumn, window } from 'vscode';
import type { DefinitionPlace } from '../../shared/protocol/calls';

/** Opens a source beside the column of a view, so that the calls stay in sight. A bundle is shown as source. */
export async function showDefinition(
  { uri, name, line, column = 0, node }: DefinitionPlace,
  beside: ViewColumn | undefined,
): Promise<void> {
  if (line === undefined) return commands.executeCommand('arboricx.showSource', Uri.parse(uri), name, node);
  const others = window.visibleTextEditors.filter(
    ({ viewColumn }) => viewColumn !== undefined && viewColumn !== beside,
  );
  const shown = others.find(({ document }) => document.uri.toString() === Uri.parse(uri).toString()) ?? others[0];
  await window.showTextDocument(Uri.parse(uri), {
    selection: new Range(line, column, line, column),
    viewColumn: shown?.viewColumn ?? ViewColumn.Beside,
  });
}
