import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { listingUri } from '../../shared/protocol/uris';
import { MAX_REFERENCES } from '../../server/lsp/features/navigation';
import { MAX_SYMBOLS } from '../../server/lsp/features/symbols';
import { withByte, withSection } from '../support/bundles';
import { corpus } from '../support/files';
import { largeBundle, manifestFor } from '../support/large-bundles';
import { at, offsetOf } from '../support/lsp';
import { AS_EXTENSION, serve } from './setup';

// The specification's example: where its nodes and the references to its root are.
const ID = {
  hash: '25545c04c30c8e1d7b3c09225196dd2a405d58dc511ec15e9b04912a52edfd25',
  fork: 0x2a1,
  right: 0x2e6,
  leaf: 0x306,
  root: 0x182,
  exported: 0x1b9,
};
const flatten = (symbols) => symbols.flatMap((symbol) => [symbol, ...flatten(symbol.children)]);

test('every byte has a hover with its path', async () => {
  const { client, put } = await serve();
  const uri = put('valid/id');
  await client.open(uri);
  const hovers = await Promise.all(Array.from(corpus('valid/id'), (_, offset) => client.hover(uri, offset)));
  for (const hover of hovers) expect(hover).toMatch(/^\*\*`(header|directory|manifest|nodes)[.[]/);
  expect(hovers[9]).toMatch(/header\.major.*`1`[^]*Must be 1/);
  expect(await client.hover(uri, hovers.length)).toBeUndefined();
});

test.each(['fork', 'root', 'exported'])('hover on the %s gives the kind, hash, children and export', async (place) => {
  const { client, put } = await serve();
  const hover = await client.hover(put('valid/id'), ID[place] + 3);
  for (const part of [ID.hash, 'Kind: `fork`', 'Left: `#0be98b0d', 'Right: `#92b8a979 (leaf)`', 'Exported as: `root`'])
    expect(hover).toContain(part);
});

test('hover gives the stored and computed hash when they differ', async () => {
  const { client, put } = await serve();
  const hover = await client.hover(put(withByte(corpus('valid/id'), ID.fork, 0xff)), ID.fork);
  expect(hover).toContain(`Stored hash: \`ff${ID.hash.slice(2)}\``);
  expect(hover).toContain(`Computed hash: \`${ID.hash}\``);
});

test.each([
  ['answer', 'As number: `42`'],
  ['greeting', '"Grüße, 世界 🌳"'],
  ['primes', '[2, 3, 5, 7, 11, 13]'],
])('hover reads %s as data', async (name, reading) => {
  const { client, put } = await serve();
  const uri = put('valid/prelude');
  const { range } = (await client.ask('exports', { uri })).find(({ label }) => label === name);
  expect(await client.hover(uri, range.offset)).toContain(reading);
});

test('text from the file is only ever inside code spans and blocks', async () => {
  const { client, put } = await serve();
  const uri = put('valid/markup-in-text');
  const hovers = new Set(
    await Promise.all(Array.from({ length: 700 }, (_, offset) => client.hover(uri, 152 + offset))),
  );
  expect([...hovers].join()).toContain('<b>');
  const code = /^(`{3,})tree-calculus\n[^]*?\n\1$|(`+)(?!`).*?(?<!`)\2(?!`)/gm;
  for (const hover of hovers) expect(hover.replace(code, '')).not.toMatch(/<\w|\]\(|\$\(|`/);
});

test('definition, references and symbols answer on the grid', async () => {
  const { client, put } = await serve();
  const uri = put('valid/id');
  const definition = async (offset) =>
    offsetOf((await client.document('definition', uri, { position: at(offset) })).range.start);
  expect(await Promise.all([ID.root, ID.right + 31, ID.fork + 34].map(definition))).toEqual([
    ID.fork,
    ID.leaf,
    ID.fork,
  ]);
  expect(await client.document('definition', uri, { position: at(9) })).toBeNull();

  const references = await client.document('references', uri, {
    position: at(ID.fork),
    context: { includeDeclaration: true },
  });
  expect(references.map(({ range }) => offsetOf(range.start))).toEqual([ID.fork, ID.root, ID.exported]);

  const symbols = await client.document('documentSymbol', uri);
  expect(symbols.map(({ name, range }) => [name, offsetOf(range.start), offsetOf(range.end)])).toEqual([
    ['header', 0, 32],
    ['directory', 32, 152],
    ['manifest', 152, 527],
    ['nodes', 527, 811],
  ]);
  expect(
    flatten(symbols)
      .filter(({ kind }) => kind === 12)
      .map(({ name }) => name),
  ).toEqual(['root']);
});

test('the listing has hover, definition, references, an outline, folding and a lens on each export', async () => {
  const { client, put } = await serve(AS_EXTENSION);
  const uri = put('valid/id');
  const listing = listingUri(uri);
  const lines = (await client.ask('listing', { uri })).split('\n');
  const lineOf = (text) => lines.findIndex((line) => line.includes(text));
  const fork = lineOf('= #25545c04 fork');
  const position = { line: fork, character: lines[fork].indexOf('#92b8a979') + 2 };

  expect((await client.document('hover', listing, { position })).contents.value).toContain('nodes[2].right');
  expect((await client.document('definition', listing, { position })).range.start.line).toBe(lineOf('#92b8a979 leaf'));
  const references = await client.document('references', listing, { position, context: { includeDeclaration: false } });
  expect(
    references.map(({ range }) => lines[range.start.line].slice(range.start.character, range.end.character)),
  ).toEqual(['#92b8a979', '#92b8a979']);
  const nodes = (await client.document('documentSymbol', listing)).at(-1);
  expect([nodes.range.start.line, nodes.range.end.line]).toEqual([lineOf('  nodes'), lines.length - 2]);
  expect(await client.document('foldingRange', listing)).toContainEqual({
    startLine: lineOf('header'),
    endLine: lineOf('directoryOffset'),
  });
  expect(await client.document('codeLens', listing)).toMatchObject([
    { range: { start: { line: lineOf('"term"') } }, command: { arguments: [uri, 'root'] } },
  ]);

  const bytes = await client.ask('listingBytes', { uri, ...position });
  expect(bytes).toEqual({ offset: ID.right, length: 32 });
  expect((await client.ask('listingRange', { uri, ...bytes })).start).toEqual({
    line: fork,
    character: position.character - 2,
  });
});

test('a huge listing is cut, says so, and still has the line of a fault past the cut', async () => {
  const { client, put } = await serve(AS_EXTENSION);
  const whole = largeBundle(8000);
  const uri = put(withByte(whole, whole.length - 1, whole.at(-1) ^ 1));
  const lines = (await client.ask('listing', { uri })).split('\n');
  expect(lines.length).toBeLessThan(5100);
  expect(lines.join('\n')).toMatch(/the listing is cut here: [\d,]+ entries are left out/);
  expect(lines[(await client.ask('listingRange', { uri, offset: whole.length - 1, length: 1 })).start.line]).toContain(
    '[7999]',
  );
});

test('references and symbols are capped', async () => {
  const { client, put } = await serve();
  const list = largeBundle(MAX_REFERENCES + 2, { headOf: () => 0 });
  const names = Array.from({ length: MAX_SYMBOLS + 1 }, (_, index) => `name${index}`);
  const uri = put(withSection(list, 1, (manifest) => manifestFor(manifest.subarray(234, 266), names)));
  const [leaf] = await client.ask('destinations', { uri, query: '#92b8a979', cursor: 0 });
  expect(
    await client.document('references', uri, { position: at(leaf.offset), context: { includeDeclaration: false } }),
  ).toHaveLength(MAX_REFERENCES);
  expect(await client.connection.sendRequest('workspace/symbol', { query: 'name' })).toHaveLength(MAX_SYMBOLS);
  expect(flatten(await client.document('documentSymbol', uri)).filter(({ kind }) => kind === 12)).toHaveLength(
    MAX_SYMBOLS,
  );
});

test('the workspace’s symbols follow the files', async () => {
  const { client, put, path } = await serve();
  const prelude = put('valid/prelude', 'prelude.arboricx');
  put('invalid/gzipped', 'broken.arboricx');
  const find = (query) => client.connection.sendRequest('workspace/symbol', { query });
  expect(await find('fctrl')).toMatchObject([{ name: 'factorial', location: { uri: prelude } }]);
  rmSync(path('prelude.arboricx'));
  expect(await find('fctrl')).toEqual([]);
});
