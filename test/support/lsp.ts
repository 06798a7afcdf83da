import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { createMessageConnection } from 'vscode-languageserver/node';
import { URI } from 'vscode-uri';

export const uriOf = (path) => URI.file(path).toString();
export const at = (offset) => ({ line: Math.floor(offset / 16), character: offset % 16 });
export const offsetOf = ({ line, character }) => line * 16 + character;

const CAPABILITIES = {
  textDocument: {
    documentSymbol: { hierarchicalDocumentSymbolSupport: true, symbolKind: { valueSet: [] } },
    definition: { linkSupport: true },
    publishDiagnostics: { tagSupport: { valueSet: [1] } },
    rename: { prepareSupport: true },
    completion: { completionItem: { documentationFormat: ['markdown'] }, completionItemKind: { valueSet: [] } },
  },
  workspace: { codeLens: { refreshSupport: true } },
};

/** The real server in its own process, behind a client that knows nothing but JSON-RPC. */
export async function connect({
  folder = undefined,
  options = undefined,
  capabilities = CAPABILITIES,
  command = [process.env.ARBORICX_CLI ?? join(__dirname, '../../dist/arboricx.js')],
} = {}) {
  const child = spawn(process.execPath, [...command, 'lsp', '--stdio'], { stdio: ['pipe', 'pipe', 'inherit'] });
  const connection = createMessageConnection(child.stdout, child.stdin);
  const client = {
    pid: child.pid,
    connection,
    /** The latest of each, by URI. */
    diagnostics: new Map(),
    states: new Map(),
    progress: [],
    notify: (method, params) => connection.sendNotification(method, params),
    ask: (name, params, ...token) => connection.sendRequest(`arboricx/${name}`, params, ...token),
    open: (uri, text = '', languageId = 'arboricx') =>
      client.notify('textDocument/didOpen', { textDocument: { uri, languageId, version: 1, text } }),
    close: (uri) => client.notify('textDocument/didClose', { textDocument: { uri } }),
    document: (name, uri, params = {}) =>
      connection.sendRequest(`textDocument/${name}`, { textDocument: { uri }, ...params }),
    hover: async (uri, offset) => (await client.document('hover', uri, { position: at(offset) }))?.contents.value,
    codes: (uri) => client.diagnostics.get(uri)?.map(({ code }) => code),
    stop() {
      connection.dispose();
      child.kill();
    },
  };
  connection.onNotification(
    'textDocument/publishDiagnostics',
    ({ uri, diagnostics }) => void client.diagnostics.set(uri, diagnostics),
  );
  connection.onNotification('arboricx/state', ({ uri, state }) => void client.states.set(uri, state));
  connection.onNotification('arboricx/progress', ({ value }) => void client.progress.push(value));
  connection.listen();
  const rootUri = folder ? uriOf(folder) : null;
  await connection.sendRequest('initialize', {
    processId: process.pid,
    rootUri,
    capabilities,
    initializationOptions: options,
  });
  await connection.sendNotification('initialized', {});
  return client;
}
