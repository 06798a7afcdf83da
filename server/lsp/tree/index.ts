import type { ServerCapabilities } from 'vscode-languageserver';
import type { Context } from '../context';
import { provideSourceView } from '../features/source-view';
import { completeSources } from './completion';
import { checkSources } from './diagnostics';
import { hoverSources } from './hover';
import { navigateSources } from './navigation';
import { outlineSources } from './outline';
import { packSources } from './packing';
import { runSources, SHOW_VALUE_COMMAND } from './running';
import { deriveDrafts } from './draft';
import { Projects } from './projects';
import { renameInSources } from './rename';
import { testSources } from './tests';
import { provideWorkspaceSymbols } from './workspace-symbols';

const FEATURES = [
  provideSourceView,
  checkSources,
  hoverSources,
  navigateSources,
  renameInSources,
  deriveDrafts,
  outlineSources,
  completeSources,
  runSources,
  packSources,
  testSources,
  provideWorkspaceSymbols,
];

/** Beyond those that binary files have too. */
export const TREE_CAPABILITIES: ServerCapabilities = {
  completionProvider: {},
  documentHighlightProvider: true,
  renameProvider: { prepareProvider: true },
  foldingRangeProvider: true,
  codeLensProvider: {},
  executeCommandProvider: { commands: [SHOW_VALUE_COMMAND] },
};

export function serveTreeSources(context: Context): void {
  const projects = new Projects(context);
  for (const feature of FEATURES) feature(context, projects);
}
