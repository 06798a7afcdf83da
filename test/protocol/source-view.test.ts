import { expect, test } from 'vitest';
import { sourceViewUri } from '../../shared/protocol/uris';
import { corpus } from '../support/files';
import { packFiles } from '../support/packing';
import { AS_EXTENSION, serve } from './setup';

test('a bundle’s source has navigation, lenses on its exports, and the place of each definition', async () => {
  const { client, put } = await serve(AS_EXTENSION);
  const uri = put('valid/prelude');
  const { text, definitions } = await client.ask('source', { uri });
  const lines = text.split('\n');
  const add = definitions.find(({ exportName }) => exportName === 'add');
  expect(lines[add.line]).toMatch(/^add = /);
  expect(await client.ask('nodeAt', { uri, offset: add.origin.range.offset })).toMatchObject({ node: add.origin.node });

  const shown = sourceViewUri(uri);
  await client.open(shown, text, 'tree-calculus');
  const position = { line: lines.indexOf('sum = foldr add 0'), character: 13 };
  expect(JSON.stringify(await client.document('definition', shown, { position }))).toContain(`"line":${add.line},`);
  const lenses = await client.document('codeLens', shown);
  expect(lenses).toHaveLength(3 * 29);
  expect(
    lenses.filter(({ range }) => range.start.line === add.line).map(({ command }) => command.arguments.slice(1)),
  ).toEqual(['run', 'bytes', 'graph'].map((action) => ['add', action]));
});

test('a damaged bundle shows what is whole and runs nothing, and another format is refused', async () => {
  const { client, put } = await serve(AS_EXTENSION);
  const uri = put('invalid/stored-digest');
  expect((await client.ask('source', { uri })).text).toContain('id = \\x. x');
  const lenses = await client.document('codeLens', sourceViewUri(uri));
  expect(new Set(lenses.map(({ command }) => command.title))).toEqual(new Set(['Bytes', 'Graph']));
  await expect(client.ask('source', { uri: put(corpus('invalid/empty'), 'b.arboricx') })).rejects.toThrow(
    /no programs/,
  );
});

const bundleOf = async (source) => (await packFiles({ 'source.tree': source })).bytes;

test('the source uses the names of the workspace, and of a new library when it is asked for afresh', async () => {
  const { client, put } = await serve(AS_EXTENSION);
  const [twice, thrice] = ['\\f x. [f (f x), x]', '\\f x. [f (f (f x)), x]'];
  put(Buffer.from(`Fn.twice = ${twice}\nendless = (\\x. x x) (\\x. x x)`), 'lib.tree');
  const uri = put(await bundleOf(`main = [${twice}, ${thrice}]`));
  expect((await client.ask('source', { uri })).text).toMatch(/-- Fn\.twice, from lib\.tree\n[^]*\[_Fn\.twice, \\/);
  put(await bundleOf(`thrice = ${thrice}`), 'more.arboricx');
  expect((await client.ask('source', { uri, isFresh: true })).text).toContain('[_Fn.twice, _thrice]');
});

test('strings are listed with their users, and Find finds them among the matches in bytes', async () => {
  const { client, put } = await serve(AS_EXTENSION);
  const uri = put(await bundleOf('marker = \\x. "a Marker: " ++ x\nboth = ["MARKER", "other"]'));
  expect(await client.ask('strings', { uri, filter: 'mark' })).toMatchObject({
    rows: [
      { literal: '"a Marker: "', usedBy: ['marker'] },
      { literal: '"MARKER"', usedBy: ['both'] },
    ],
    matching: 2,
    total: 3,
  });
  const find = (text, matchCase, from = 0, step = 1) =>
    client.ask('findMatch', { uri, query: { text, matchCase }, from, step });
  const forwards = [];
  for (let from = 0; forwards.length < 4; from = forwards.at(-1).offset + 1)
    forwards.push((await find('marker', false, from)).match);
  expect(forwards.map(({ index }) => index)).toEqual([0, 1, 2, 0]);
  expect((await find('marker', false, forwards[0].offset - 1, -1)).match).toEqual(forwards[2]);
  expect((await find('Marker: ', true)).total).toBe(1);
  expect((await find('markers', false)).total).toBe(0);
});

test('a tree with several names goes by the one that was typed or chosen, or else the shortest', async () => {
  const { client, put } = await serve(AS_EXTENSION);
  const uri = put(await bundleOf('pair__common = \\f x. [f x, x x]\npair = pair__common\npair__fast = pair'));
  const { node } = (await client.ask('exportRows', { uri, filter: '', start: 0, count: 1 })).rows[0];
  for (const name of [undefined, 'pair__fast']) {
    const expected = new RegExp(`\\b${name ?? 'pair'}\\b`);
    const { hash } = (await client.ask('graph', { uri, root: { node } })).nodes[0];
    const expression = `${name ?? `#${hash}`} △`;
    expect(JSON.stringify(await client.ask('graph', { uri, root: { node, name } }))).toMatch(expected);
    expect((await client.ask('trace', { uri, expression, from: 0, count: 1 })).steps[0].text).toMatch(expected);
    expect(JSON.stringify((await client.ask('steps', { uri, expression, from: 0, count: 1 })).stops)).toMatch(expected);
  }
});
