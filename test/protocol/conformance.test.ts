import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { StreamMessageReader } from 'vscode-languageserver/node';
import { plainText } from '../../server/lsp/markdown';
import { corpusPath, ROOT, scratchFolder } from '../support/files';
import { at, uriOf } from '../support/lsp';

const BUNDLE = { textDocument: { uri: uriOf(corpusPath('valid/id')) } };
const HOVER = { ...BUNDLE, position: at(0) };
const PACKAGE = uriOf(join(ROOT, 'test/fixtures/escx/synthetic-plain.escx'));

/** A client that sends exactly what it is told to, and refuses every request of the server's. */
function wire(env = {}) {
  const child = spawn(process.execPath, [join(ROOT, 'dist/arboricx.js'), 'lsp', '--stdio'], {
    env: { ...process.env, ...env },
  });
  onTestFinished(() => void child.kill());
  const received = [];
  const sendText = (text) => child.stdin.write(`Content-Length: ${Buffer.byteLength(text)}\r\n\r\n${text}`);
  const send = (message) => sendText(JSON.stringify({ jsonrpc: '2.0', ...message }));
  new StreamMessageReader(child.stdout).listen((message) => {
    received.push(message);
    if (message.method && 'id' in message) send({ id: message.id, error: { code: -32601, message: 'No.' } });
  });
  const next = async (matches) => {
    await expect.poll(() => received.some(matches), { interval: 5 }).toBe(true);
    return received.splice(received.findIndex(matches), 1)[0];
  };
  let lastId = 0;
  const ask = (method, params = undefined) => {
    const id = ++lastId;
    send({ id, method, params });
    return next((message) => message.id === id && !message.method);
  };
  const initialize = async (capabilities = {}, initializationOptions = undefined) => {
    const { result } = await ask('initialize', { processId: null, rootUri: null, capabilities, initializationOptions });
    send({ method: 'initialized', params: {} });
    return result;
  };
  const open = (uri, text = '', languageId = 'arboricx') =>
    send({ method: 'textDocument/didOpen', params: { textDocument: { uri, languageId, version: 1, text } } });
  const diagnostics = async () =>
    (await next(({ method }) => method === 'textDocument/publishDiagnostics')).params.diagnostics;
  const exitCode = once(child, 'exit').then(([code]) => code);
  return { child, received, send, sendText, next, ask, initialize, open, diagnostics, exitCode };
}

describe('the life cycle', () => {
  test('nothing is done before initialize or after shutdown', async () => {
    const client = wire();
    client.open(PACKAGE);
    expect((await client.ask('textDocument/hover', HOVER)).error.code).toBe(-32002);
    expect((await client.ask('shutdown')).error.code).toBe(-32002);
    expect((await client.ask('initialize', {})).error.code).toBe(-32602);
    await client.initialize();
    expect((await client.ask('initialize', { capabilities: {} })).error.code).toBe(-32600);
    expect((await client.ask('textDocument/hover', HOVER)).result.contents.value).toContain('ARBORICX');
    expect((await client.ask('arboricx/listing', { uri: PACKAGE })).result).toContain('ESCX');
    expect(await client.ask('shutdown')).toMatchObject({ result: null });
    client.open(BUNDLE.textDocument.uri);
    expect((await client.ask('textDocument/hover', HOVER)).error.code).toBe(-32600);
    client.send({ method: 'exit' });
    expect(await client.exitCode).toBe(0);
    expect(client.received).toEqual([]);
  });

  test('to end without shutdown is a failure', async () => {
    const [told, left, leftInOrder] = [wire(), wire(), wire()];
    told.send({ method: 'exit' });
    left.child.stdin.end();
    await leftInOrder.initialize();
    await leftInOrder.ask('shutdown');
    leftInOrder.child.stdin.end();
    expect([await told.exitCode, await left.exitCode, await leftInOrder.exitCode]).toEqual([1, 1, 0]);
  });
});

test('a malformed message gets the error that JSON-RPC has for it, and the server goes on', async () => {
  const client = wire();
  await client.initialize({}, { publicKeyFile: 7 });
  for (const [text, id, code] of [
    ['{"jsonrpc":', null, -32700],
    ['[]', null, -32600],
    ['null', null, -32600],
    ['{"jsonrpc":"2.0","id":"a","method":5}', 'a', -32600],
  ]) {
    client.sendText(text);
    expect((await client.next((message) => message.id === id)).error.code, text).toBe(code);
  }
  for (const method of ['textDocument/didOpen', '$/cancelRequest', '$/setTrace', 'arboricx/open', 'unknown'])
    client.send({ method });
  expect((await client.ask('$/unknown')).error.code).toBe(-32601);
  expect((await client.ask('arboricx/listing')).error.code).toBe(-32602);
  expect((await client.ask('textDocument/hover', BUNDLE)).error).toEqual({
    code: -32602,
    message: 'textDocument/hover needs the number "position.line".',
  });
  client.open(PACKAGE);
  expect((await client.diagnostics()).map(({ code }) => code)).toContain('signature-not-checked');
});

test('a client that refuses every request is told of a missing key, and is still served', async () => {
  const client = wire();
  await client.initialize(
    { workspace: { workspaceFolders: true } },
    { publicKeyFile: 'no-such-key', isExtension: true },
  );
  client.open(PACKAGE);
  const { params } = await client.next(({ method }) => method === 'window/showMessage');
  expect(params.message).toContain('Cannot read the public key file');
  await client.diagnostics();
  expect((await client.ask('arboricx/listing', { uri: 'elsewhere:/a.arboricx' })).error.message).toContain('No.');
  expect((await client.ask('textDocument/hover', HOVER)).result).toBeTruthy();
});

test('the key file may be given from the home folder', async () => {
  const home = scratchFolder();
  cpSync(join(ROOT, 'test/fixtures/escx/synthetic-key.pub'), join(home, 'key.pub'));
  const client = wire({ HOME: home, USERPROFILE: home });
  await client.initialize({}, { publicKeyFile: '~/key.pub' });
  expect((await client.ask('arboricx/listing', { uri: PACKAGE })).result).toContain('signature verified');
});

describe('an answer has only what the client has declared', () => {
  const answer = async (textDocument, method, params) => {
    const client = wire();
    await client.initialize({ textDocument });
    return (await client.ask(`textDocument/${method}`, params)).result;
  };

  test('a hover is in the format that it prefers', async () => {
    const hover = async (contentFormat) => (await answer({ hover: { contentFormat } }, 'hover', HOVER)).contents;
    const rich = await hover(['markdown', 'plaintext']);
    expect(rich).toMatchObject({ kind: 'markdown', value: expect.stringMatching(/^\*\*`header.magic`\*\* = `/) });
    expect(await hover(undefined)).toEqual(rich);
    const plain = await hover(['plaintext']);
    expect(plain).toMatchObject({ kind: 'plaintext', value: expect.stringMatching(/^header.magic = [^`*\\]+$/) });
  });

  test('plain text keeps what only looks like Markdown', () => {
    expect(plainText('**`a**b`** `` x`y `` \\*\\`c\\\\ `\\*`\n\n```tree\n\\x. `**`\n```')).toBe(
      'a**b x`y *`c\\ \\*\n\n\\x. `**`',
    );
  });

  test('symbols are flat unless it takes a hierarchy', async () => {
    const nested = await answer(
      { documentSymbol: { hierarchicalDocumentSymbolSupport: true } },
      'documentSymbol',
      BUNDLE,
    );
    const flat = await answer({}, 'documentSymbol', BUNDLE);
    const [{ name, children }] = nested;
    expect(flat).toContainEqual({
      name: children[0].name,
      kind: children[0].kind,
      containerName: name,
      location: { ...BUNDLE.textDocument, range: children[0].range },
    });
    expect(flat.filter(({ containerName }) => !containerName)).toHaveLength(nested.length);
  });
});
