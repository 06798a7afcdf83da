import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { corpus, dialect, scratchFolder } from '../support/files';
import { indexedBundle } from '../support/indexed';
import { largeBundle, largeIndexedBundle } from '../support/large-bundles';
import { at, connect, offsetOf, uriOf } from '../support/lsp';
import { open } from '../support/packing';

const NOT_REFERENCE = 0x17f;

async function serve(files, options = undefined) {
  const folder = scratchFolder();
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(folder, name), bytes);
  const client = await connect({ folder, options });
  onTestFinished(client.stop);
  return { client, uris: Object.keys(files).map((name) => uriOf(join(folder, name))) };
}

const rootHashOf = async (bytes) => {
  const { programs } = await open(bytes);
  return programs.hashOf(programs.exports[0].node);
};

test('an indexed bundle answers at grid positions, by index and by computed hash', async () => {
  const bytes = dialect('valid/indexed');
  const { client, uris } = await serve({ 'a.arboricx': bytes, 'b.tri.bundle': dialect('valid/json.tri.bundle') });
  const [uri] = uris;
  const hash = await rootHashOf(corpus('valid/metadata'));
  expect(await client.hover(uri, NOT_REFERENCE)).toMatch(new RegExp(`Index.*5[^]*${hash}`));
  const position = at(NOT_REFERENCE);
  const target = offsetOf((await client.document('definition', uri, { position })).range.start);
  expect(target).toBe(0x24e);
  const references = await client.document('references', uri, { position, context: { includeDeclaration: false } });
  expect(references.map(({ range }) => offsetOf(range.start))).toEqual([0x14d, NOT_REFERENCE]);
  const range = { offset: NOT_REFERENCE, length: 4 };
  expect(await client.ask('copy', { uri, range, form: 'hash' })).toEqual({ text: hash });
  expect(await client.ask('destinations', { uri, query: `#${hash.slice(0, 6)}`, cursor: 0 })).toMatchObject([
    { offset: target },
  ]);
  const find = (text) => client.ask('findMatch', { uri, query: { text, matchCase: false }, from: 0, step: 1 });
  expect(await find(hash.toUpperCase())).toMatchObject({ kind: 'hash', total: 3 });
  const result = await client.ask('evaluate', { uri, expression: `#${hash.slice(0, 6)} false` });
  expect(result.readings.map(({ text }) => text)).toContain('true');
  const symbols = await client.connection.sendRequest('workspace/symbol', { query: 'answer' });
  expect(symbols.map(({ location }) => location.uri).sort()).toEqual(uris);
});

test('hover answers before a large bundle is hashed, and what needs a hash waits for it', async () => {
  const count = 200_000;
  const bytes = largeIndexedBundle(count);
  const { client, uris } = await serve({ 'large.arboricx': bytes }, { isExtension: true });
  const [uri] = uris;
  await client.notify('arboricx/open', { uri });
  await expect.poll(() => client.states.get(uri)?.phase).toBe('ready');
  expect(await client.hover(uri, bytes.length - 9)).toContain('computing');
  const hash = await rootHashOf(largeBundle(count));
  expect(await client.ask('destinations', { uri, query: `#${hash}`, cursor: 0 })).toMatchObject([
    { offset: bytes.length - 13 },
  ]);
  expect(await client.hover(uri, bytes.length - 9)).toContain(hash);
});

test('a finding that knows the value leads to the field, and its fix renews the digest', async () => {
  const { client, uris } = await serve({ 'short.arboricx': corpus('invalid/node-count-short') });
  const [uri] = uris;
  await client.open(uri);
  await expect.poll(() => client.codes(uri)).toEqual(['nodes-trailing-bytes']);
  const [{ location, message }] = client.diagnostics.get(uri)[0].relatedInformation;
  expect([offsetOf(location.range.start), message]).toEqual([750, 'Set the count to 14']);
  const { offer, edit } = await client.ask('remedy', { uri, id: 'fix-750-000000000000000e' });
  const fixed = Buffer.from(corpus('invalid/node-count-short'));
  Buffer.from(edit.base64, 'base64').copy(fixed, edit.offset);
  expect([offer.kind, (await open(fixed)).findings]).toEqual(['rewrite', []]);
  expect(await client.ask('remedy', { uri, id: 'fix-0-00' })).toEqual({
    refusal: expect.stringContaining('no longer'),
  });
});

test('a bundle converts both ways, and like another', async () => {
  const model = indexedBundle({ countSize: 4 });
  const { client, uris } = await serve({ 'id.arboricx': corpus('valid/id'), 'model.arboricx': model, 'x.spp': 'SPUD' });
  const converted = async (uri, to) => open(Buffer.from((await client.ask('convert', { uri, to })).base64, 'base64'));
  expect((await converted(uris[0], 'indexed')).dialect.id).toBe('indexed');
  expect((await converted(uris[1], '1.0')).dialect.id).toBe('1.0');
  expect((await converted(uris[0], { like: uris[1] })).nodes.index.countSize).toBe(4);
  await expect(client.ask('convert', { uri: uris[2], to: '1.0' })).rejects.toThrow('This needs a bundle');
});

test("tricu's results are recognised, and lead only in a bundle of its own", async () => {
  const { client, uris } = await serve({ 'a.arboricx': dialect('valid/indexed'), 'b.arboricx': corpus('valid/id') });
  const tricuOf = async (uri, expression) => (await client.ask('evaluate', { uri, expression })).tricu;
  expect(await tricuOf(uris[0], '△ true (△ "done" △)')).toEqual({ kind: 'success', text: '"done"', leads: true });
  expect(await tricuOf(uris[0], '△ false (△ 404 "left")')).toMatchObject({
    kind: 'failure',
    text: 'code 404, with the rest "left"',
    leads: true,
  });
  expect(await tricuOf(uris[0], '42')).toMatchObject({ leads: false });
  expect(await tricuOf(uris[1], '42')).toBeUndefined();
  expect(await tricuOf(uris[1], '△ true (△ "done" △)')).toMatchObject({ kind: 'success', leads: false });
  expect(await tricuOf(uris[1], '△ "tricuIO" (△ 1 △)')).toEqual({
    kind: 'IO program',
    text: expect.stringMatching(/version 1\b.*not run/),
    leads: true,
  });
});
