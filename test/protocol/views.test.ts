import { expect, test } from 'vitest';
import { withSection } from '../support/bundles';
import { corpus } from '../support/files';
import { largeBundle, manifestFor } from '../support/large-bundles';
import { serve } from './setup';

async function prelude() {
  const { client, put } = await serve();
  const uri = put('valid/prelude');
  await client.open(uri);
  const ask = (name, params) => client.ask(name, { uri, ...params });
  const exported = async (name) => (await ask('exports')).find(({ label }) => label === name);
  return { client, put, uri, ask, exported };
}

test('exports are told apart as functions and data, and filtered by name', async () => {
  const { ask } = await prelude();
  const { total, rows } = await ask('exportRows', { filter: 'GREET', start: 0, count: 50 });
  expect(total).toBe(2);
  expect(rows.map(({ name }) => name)).toEqual(['greeting', 'greet']);
  expect(await ask('gists', { nodes: rows.map(({ node }) => node) })).toMatchObject([
    { kind: 'data', text: '"Grüße, 世界 🌳"' },
    { kind: 'function', parameters: [expect.any(String)] },
  ]);
});

test('the filter reaches exports past those that the state lists', async () => {
  const { client, put } = await serve();
  const names = Array.from({ length: 2000 }, (_, i) => `part${i}.main`);
  const uri = put(withSection(corpus('valid/id'), 1, (manifest) => manifestFor(manifest.subarray(234, 266), names)));
  const { total, rows } = await client.ask('exportRows', { uri, filter: 'main 199', start: 11, count: 50 });
  expect([total, rows.map(({ name }) => name)]).toEqual([12, ['part1999.main']]);
});

test('an expression says which parameters it still waits for', async () => {
  const { ask } = await prelude();
  const awaited = async (expression) => (await ask('checkExpression', { expression, cursor: 0 })).parameters;
  const both = await awaited('add');
  expect(both).toHaveLength(2);
  expect(await awaited('add (succ 1)')).toEqual(both.slice(1));
  expect([await awaited('add 1 2'), await awaited('primes')]).toEqual([[], []]);
  expect([await awaited('const'), await awaited('\\x. x')]).toEqual([undefined, undefined]);
});

test('a function reads as source in a result and on hover, and data does not', async () => {
  const { client, uri, ask, exported } = await prelude();
  const { source } = await ask('evaluate', { expression: '\\a b. add b a' });
  expect(source).toMatchObject({ kind: 'function', text: expect.stringMatching(/^\\(\w+) (\w+)\. add \2 \1$/) });
  expect((await ask('evaluate', { expression: 'add 1 2' })).source).toBeUndefined();
  const hover = async (name) => client.hover(uri, (await exported(name)).range.offset);
  expect(await hover('greet')).toMatch(/```tree-calculus\ngreet = \\\w+\.\s+append "Hello, "/);
  expect(await hover('primes')).not.toContain('```');
});

test('names of other files are likenesses, and never of tiny trees', async () => {
  const { client, put, ask, exported } = await prelude();
  const [succ, id] = [await exported('succ'), await exported('id')];
  const { resultId } = await ask('evaluate', { expression: '[true, id, succ]' });
  const uri = put(Buffer.from((await ask('bundleResult', { resultId })).base64, 'base64'), 'list.arboricx');
  await client.connection.sendRequest('workspace/symbol', { query: '' });
  const [{ node }] = await client.ask('exports', { uri });
  const { nodes } = await client.ask('graph', { uri, root: { node } });
  expect(nodes.flatMap(({ name }) => name ?? [])).toEqual(['result']);
  expect(nodes.flatMap(({ likeness }) => likeness ?? [])).toEqual(['succ']);
  const hoverOver = async (original) => {
    const { hash } = (await ask('graph', { root: { node: original.node } })).nodes[0];
    return client.hover(uri, nodes.find((drawn) => drawn.hash === hash).entry.offset);
  };
  expect(await hoverOver(succ)).toContain('Same tree as: `succ of a.arboricx`');
  expect(await hoverOver(id)).not.toContain('a.arboricx');
});

test('a hash finds its node and all that names it, and a short one asks for more digits', async () => {
  const { client, put } = await serve();
  const find = (uri, text, from = 0, step = 1) =>
    client.ask('findMatch', { uri, query: { text, matchCase: false }, from, step });
  expect(await find(put('valid/id'), '#255', -1, -1)).toMatchObject({
    kind: 'hash',
    total: 3,
    match: { offset: 0x2a1, length: 101, index: 2 },
  });
  const large = Buffer.from(largeBundle(10_000));
  const uri = put(large, 'large.arboricx');
  expect((await find(uri, '#1')).error).toContain('Give more digits');
  expect(await find(uri, '00')).toMatchObject({ kind: 'hex', total: large.filter((byte) => byte === 0).length });
});
