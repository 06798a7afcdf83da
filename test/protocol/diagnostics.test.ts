import { mkdirSync, renameSync, rmSync, truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CancellationTokenSource } from 'vscode-languageserver';
import { MAX_FILE_BYTES } from '../../shared/bytes/limits';
import { listingUri } from '../../shared/protocol/uris';
import { corpus, fixture } from '../support/files';
import { largeBundle } from '../support/large-bundles';
import { at, uriOf } from '../support/lsp';
import { AS_EXTENSION, serve } from './setup';

test('a plain client gets faults on the grid, whatever text it sends', async () => {
  const { client, put } = await serve();
  const uri = put('invalid/closure-partial');
  await client.open(uri, 'not the bytes');
  await expect
    .poll(() => client.diagnostics.get(uri))
    .toEqual([
      {
        code: 'closure-not-complete',
        severity: 1,
        source: 'arboricx',
        range: { start: at(381), end: at(382) },
        data: { offset: 381, length: 1 },
        message: expect.stringContaining('0x17d'),
      },
    ]);
});

test('diagnostics follow a file that is rewritten, cut, replaced, deleted and created again', async () => {
  const { client, put, path } = await serve();
  const uri = put('valid/id');
  const first = () => client.codes(uri)?.[0];
  await client.open(uri);
  await expect.poll(() => client.codes(uri)).toEqual([]);
  put('invalid/no-roots');
  await expect.poll(first).toBe('no-roots');
  truncateSync(path(), 20);
  await expect.poll(first).toBe('header-truncated');
  put('invalid/no-exports', 'other');
  renameSync(path('other'), path());
  await expect.poll(first).toBe('no-exports');
  rmSync(path());
  await expect.poll(() => client.codes(uri)).toEqual([]);
  expect(await client.hover(uri, 0)).toBeUndefined();
  put('invalid/gzipped');
  await expect.poll(first).toBe('bad-magic');
  await client.close(uri);
  await expect.poll(() => client.codes(uri)).toEqual([]);
});

test('after many quick rewrites, of small files and large, the last one counts', async () => {
  const { client, put } = await serve();
  const contents = [
    corpus('invalid/no-roots'),
    largeBundle(20_000),
    corpus('valid/id'),
    largeBundle(20_000, { damage: 'random' }),
  ];
  const uri = put(contents[0]);
  await client.open(uri);
  for (let round = 0; round < 100; round++) {
    put(contents[round % contents.length]);
    await client.hover(uri, 0);
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
  put('invalid/closure-partial');
  await expect.poll(() => client.codes(uri)).toEqual(['closure-not-complete']);
  expect(await client.hover(uri, 381)).toContain('partial');
});

test('a flood of faults is capped well under what VS Code keeps, and says how many are left out', async () => {
  const { client, put } = await serve();
  const uri = put(largeBundle(5000, { damage: 'counters' }));
  await client.open(uri);
  await expect.poll(() => client.diagnostics.get(uri)?.length).toBe(101);
  expect(client.diagnostics.get(uri).at(-1).message).toContain('4,900 more findings were left out');
});

test('two spellings of a URI are one file, and each gets its own spelling back', async () => {
  const { client, put } = await serve();
  const encoded = put('invalid/no-roots', 'c:d.arboricx'.replace(':', process.platform === 'win32' ? '@' : ':'));
  const raw = encoded.replace(/%3A|%40/, decodeURIComponent);
  await client.open(raw);
  await expect.poll(() => client.codes(raw)).toEqual(['no-roots']);
  expect(await client.hover(encoded, 0)).toContain('magic');
  expect([...client.diagnostics.keys()]).toEqual([raw]);
});

test('a folder, and a file past the size limit, are reported as unreadable', async () => {
  const { client, put, path } = await serve();
  mkdirSync(path('folder.arboricx'));
  const [folder, huge] = [uriOf(path('folder.arboricx')), put('valid/id')];
  truncateSync(path(), MAX_FILE_BYTES + 1);
  await Promise.all([client.open(folder), client.open(huge)]);
  await expect.poll(() => client.diagnostics.get(folder)?.[0].message).toContain('it is a folder');
  await expect.poll(() => client.diagnostics.get(huge)?.[0].message).toContain('the limit is 2 GiB');
});

test('a proven repair moves the finding to the very byte, after the first diagnostics', async () => {
  const { client, put } = await serve();
  const uri = put('invalid/bit-flip-in-node');
  const published = [];
  client.connection.onNotification(
    'textDocument/publishDiagnostics',
    ({ diagnostics }) => void published.push(diagnostics[0]),
  );
  await client.open(uri);
  await expect
    .poll(() => published.map(({ data }) => data))
    .toEqual([
      { offset: 896, length: 32 },
      { offset: 946, length: 1 },
    ]);
  expect(published[1].message).toMatch(/is 73 and should be 77/);
});

test('a fault is one problem: on the listing while that is open, else on the file with a link to the listing', async () => {
  const { client, put } = await serve(AS_EXTENSION);
  const uri = put('invalid/closure-partial');
  const listing = listingUri(uri);
  await client.notify('arboricx/open', { uri });
  await expect.poll(() => client.codes(uri)).toEqual(['closure-not-complete']);
  const { location } = client.diagnostics.get(uri)[0].relatedInformation[0];
  expect(location.uri).toBe(listing);
  expect((await client.ask('listing', { uri })).split('\n')[location.range.start.line]).toContain('closure = partial');

  await client.notify('arboricx/open', { uri: listing });
  await expect
    .poll(() => [client.codes(uri), client.diagnostics.get(listing)?.map(({ range }) => range)])
    .toEqual([[], [location.range]]);
  await client.notify('arboricx/close', { uri: listing });
  await expect.poll(() => [client.codes(uri), client.codes(listing)]).toEqual([['closure-not-complete'], []]);
});

test('a verified file keeps current diagnostics without being open, until it is deleted', async () => {
  const { client, put, path } = await serve();
  const uri = put('invalid/no-roots');
  expect((await client.ask('verify', { uri })).findings[0].code).toBe('no-roots');
  await expect.poll(() => client.codes(uri)).toEqual(['no-roots']);
  put('invalid/no-exports');
  await expect.poll(() => client.codes(uri)).toEqual(['no-exports']);
  rmSync(path());
  await expect.poll(() => client.codes(uri)).toEqual([]);
});

test('a signature is checked once a key is configured', async () => {
  const { client, put } = await serve();
  const uri = put(fixture('escx/synthetic-plain.escx'), 'a.escx');
  put(fixture('escx/synthetic-key.pub'), 'key.pub');
  await client.open(uri);
  await expect.poll(() => client.diagnostics.get(uri)?.[0]?.message).toMatch(/signature not checked/i);
  await client.notify('arboricx/configure', { publicKeyFile: 'key.pub' });
  await expect
    .poll(() =>
      client.diagnostics
        .get(uri)
        ?.map(({ message }) => message)
        .join(),
    )
    .not.toMatch(/signature not checked/i);
});

test('a .tree file is checked as it is typed', async () => {
  const { client, path } = await serve();
  const uri = uriOf(path('a.tree'));
  await client.open(uri, 'id = \\x. x\ntwo = idd 2\n', 'tree-calculus');
  await expect
    .poll(() => client.diagnostics.get(uri))
    .toMatchObject([{ range: { start: { line: 1, character: 6 }, end: { line: 1, character: 9 } } }]);
  await client.notify('textDocument/didChange', {
    textDocument: { uri, version: 2 },
    contentChanges: [{ text: 'id = \\x. x\n' }],
  });
  await expect.poll(() => client.diagnostics.get(uri)).toEqual([]);
  expect(await client.hover(uri, 0)).toContain('id = ');
});

test('a large file that stays invalid never reads as valid in between', async () => {
  const { client, put } = await serve();
  const uri = put(largeBundle(10_000, { damage: 'random' }));
  await client.open(uri);
  await expect.poll(() => client.codes(uri)?.[0]).toBe('node-hash-mismatch');
  const firsts = [];
  client.connection.onNotification(
    'textDocument/publishDiagnostics',
    ({ diagnostics }) => void firsts.push(diagnostics[0]?.code),
  );
  put(largeBundle(10_000).subarray(0, 900_000));
  await expect.poll(() => firsts).toContain('section-out-of-bounds');
  expect(firsts).not.toContain(undefined);
});

test('the verdict on a closed file follows the key setting', async () => {
  const { client, put } = await serve(AS_EXTENSION);
  const uri = put(fixture('escx/synthetic-plain.escx'), 'a.escx');
  await client.ask('verify', { uri });
  await expect.poll(() => client.codes(uri)).toContain('signature-not-checked');
  await client.notify('arboricx/configure', { publicKeyFile: 'a.escx' });
  await expect.poll(() => client.codes(uri)).toContain('bad-public-key');
});

test('verifying can be cancelled', async () => {
  const { client, put } = await serve();
  const source = new CancellationTokenSource();
  const answer = client.ask('verify', { uri: put(largeBundle(100_000)) }, source.token);
  source.cancel();
  await expect(answer).rejects.toThrow('Cancelled');
});
