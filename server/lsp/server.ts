import {
  CodeActionKind,
  TextDocuments,
  TextDocumentSyncKind,
  type Connection,
  type ServerCapabilities,
} from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { version } from '../../package.json';
import type { InitializationOptions } from '../../shared/protocol/server';
import type { Platform } from '../platform';
import { Channel } from './channel';
import type { Context } from './context';
import { provideContent } from './features/content';
import { provideConversion } from './features/conversion';
import { provideCopy } from './features/copy';
import { publishDiagnostics } from './features/diagnostics';
import { provideEvaluation } from './features/evaluation';
import { provideExports } from './features/exports';
import { provideGraph } from './features/graph';
import { provideHover } from './features/hover';
import { provideListing } from './features/listing';
import { provideNavigation } from './features/navigation';
import { provideParts } from './features/parts';
import { provideProgramFiles } from './features/program-files';
import { provideRemedies } from './features/remedies';
import { provideSearch } from './features/search';
import { publishState } from './features/state';
import { provideSymbols } from './features/symbols';
import { syncFiles } from './features/sync';
import { provideViews } from './features/views';
import { Sources } from './files/sources';
import { FileStore } from './files/store';
import { WorkspaceIndex } from './files/workspace-index';
import { Router } from './router';
import { configureLamb, type Settings } from './settings';
import { serveTreeSources, TREE_CAPABILITIES } from './tree';

const FEATURES = [
  syncFiles,
  publishState,
  publishDiagnostics,
  provideHover,
  provideNavigation,
  provideSymbols,
  provideListing,
  provideViews,
  provideSearch,
  provideCopy,
  provideExports,
  provideGraph,
  provideEvaluation,
  provideRemedies,
  provideParts,
  provideProgramFiles,
  provideContent,
  provideConversion,
  serveTreeSources,
];

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  documentSymbolProvider: true,
  workspaceSymbolProvider: true,
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
  ...TREE_CAPABILITIES,
};

const LISTING_CAPABILITIES: ServerCapabilities = {
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
};

export function startServer(connection: Connection, platform: Platform): void {
  const channel = new Channel(connection);
  const settings: Settings = { isExtension: false, folders: [] };
  const sources = new Sources(platform, channel, settings);
  const documents = new TextDocuments(TextDocument);
  const workspace = new WorkspaceIndex(platform, sources, channel, settings);
  const context: Context = {
    platform,
    connection,
    channel,
    router: new Router(connection),
    settings,
    sources,
    documents,
    workspace,
    files: new FileStore(platform, sources),
  };
  for (const feature of FEATURES) feature(context);

  connection.onInitialize((params) => {
    const options = (params.initializationOptions ?? {}) as InitializationOptions;
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- some clients send nothing newer
    const { workspaceFolders, rootUri } = params;
    settings.isExtension = options.isExtension === true;
    settings.publicKeyFile = typeof options.publicKeyFile === 'string' ? options.publicKeyFile : undefined;
    configureLamb(settings, options);
    settings.folders = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
    if (params.capabilities.workspace?.workspaceFolders) connection.onInitialized(() => followFolders(context));
    return {
      capabilities: { ...CAPABILITIES, ...(settings.isExtension && LISTING_CAPABILITIES) },
      serverInfo: { name: 'arboricx', version },
    };
  });
  documents.listen(connection);
  connection.listen();
}

function followFolders({ connection, settings }: Context): void {
  connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
    settings.folders = [
      ...settings.folders.filter((folder) => !removed.some(({ uri }) => uri === folder)),
      ...added.map(({ uri }) => uri),
    ];
  });
}
