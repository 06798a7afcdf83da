import { commands, Uri, window, workspace, type ExtensionContext, type TextDocument } from 'vscode';
import { platform } from '#platform';
import { compareCommands } from './commands/compare';
import { convertCommand } from './commands/convert';
import { copyCommands } from './commands/copy';
import { editingCommands } from './commands/editing';
import { evaluateCommands } from './commands/evaluate';
import { exampleCommand } from './commands/examples';
import { extractCommand } from './commands/extract';
import { goToCommands } from './commands/go-to';
import { listingCommands } from './commands/listing';
import { packCommand } from './commands/pack';
import { remedyCommands } from './commands/remedy';
import { sourceViewCommands } from './commands/source-view';
import { verifyCommands } from './commands/verify';
import { handleViewActions } from './editor/actions';
import { Editors, VIEW_TYPE } from './editor/provider';
import { fileAccess } from './file-access';
import { showError } from './messages';
import { partFiles } from './parts';
import { Server, SOURCE_LANGUAGES } from './server';
import { followSources } from './sources/follow';
import { packBesideCommand } from './sources/pack-beside';
import { standardLibraryView } from './sources/standard-library';
import { translationStatus } from './sources/translation';
import { testExplorer } from './tests/explorer';
import { statusBar } from './status-bar';
import { textViews } from './text-views';
import { watchWorkspaceForServer } from './watch';
import { workspaceSymbols } from './workspace-symbols';

let running: Server | undefined;

export function activate(context: ExtensionContext): void {
  const server = (running = new Server(
    Uri.joinPath(context.extensionUri, 'dist'),
    fileAccess((uri) => editors.documentAt(uri)?.unsavedBytes),
  ));
  const editors: Editors = new Editors(
    server,
    Uri.joinPath(context.extensionUri, 'dist', 'webview'),
    context.globalState,
  );
  const services = { server, editors };
  const startForSource = ({ languageId }: TextDocument) => {
    if (SOURCE_LANGUAGES.includes(languageId)) server.start().catch(showError);
  };
  workspace.textDocuments.forEach(startForSource);
  void commands.executeCommand('setContext', 'arboricx.lacksGit', platform.readGitBlob === undefined);

  context.subscriptions.push(
    server,
    window.registerCustomEditorProvider(VIEW_TYPE, editors, {
      supportsMultipleEditorsPerDocument: true,
      // An evaluation goes on while its tab is in the background.
      webviewOptions: { retainContextWhenHidden: true },
    }),
    workspace.onDidOpenTextDocument(startForSource),
    handleViewActions(services),
    followSources(editors),
    workspaceSymbols(server),
    watchWorkspaceForServer(server),
    ...statusBar(editors),
    ...textViews(server),
    ...partFiles(server),
    ...[
      verifyCommands,
      evaluateCommands,
      goToCommands,
      copyCommands,
      editingCommands,
      listingCommands,
      sourceViewCommands,
      remedyCommands,
      compareCommands,
      packCommand,
      packBesideCommand,
      translationStatus,
      testExplorer,
      convertCommand,
      extractCommand,
    ].flatMap((register) => register(services)),
    exampleCommand(context),
    standardLibraryView(Uri.joinPath(context.extensionUri, 'dist')),
  );
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
