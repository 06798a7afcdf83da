import { expect, test } from 'vitest';
import { CancellationTokenSource } from 'vscode-languageserver';
import { MAX_GRAPH_NODES } from '../../shared/inspection/graph';
import { largeBundle } from '../support/large-bundles';
import { serve } from './setup';

const LOOP = { expression: 'selfApply selfApply', limits: { maxSteps: 1e15 }, progressToken: 1 };

async function prelude() {
  const served = await serve();
  const uri = served.put('valid/prelude');
  await served.client.open(uri);
  return {
    ...served,
    uri,
    evaluate: (params, ...token) => served.client.ask('evaluate', { uri, ...params }, ...token),
  };
}

test('a result has each reading, its hash, its name, steps and time, and can be printed, drawn and bundled', async () => {
  const { client, uri, put, evaluate } = await prelude();
  const result = await evaluate({ expression: 'add 19 23' });
  expect(result).toMatchObject({
    kind: 'value',
    name: 'answer',
    hash: expect.stringMatching(/^4a3e8843[0-9a-f]{56}$/),
  });
  expect(result.steps).toBeGreaterThan(100);
  expect(result.readings.map(({ label }) => label)).toEqual(['number', 'list', 'term']);
  const { resultId } = result;
  expect(await client.ask('printResult', { uri, resultId, notation: 'ternary' })).toEqual({ text: '2021020210202100' });
  expect((await client.ask('graph', { uri, root: { resultId } })).nodes[0]).toMatchObject({
    data: '42',
    hash: result.hash,
  });
  const saved = put(
    Buffer.from((await client.ask('bundleResult', { uri, resultId })).base64, 'base64'),
    'saved.arboricx',
  );
  expect(await client.ask('evaluate', { uri: saved, expression: 'answer' })).toMatchObject({ hash: result.hash });
});

test('hover answers while a program loops, which reports progress and can be cancelled', async () => {
  const { client, uri, evaluate } = await prelude();
  const cancellation = new CancellationTokenSource();
  const looping = evaluate(LOOP, cancellation.token);
  await expect.poll(() => client.progress.length).toBeGreaterThan(1);
  expect(await client.hover(uri, 0)).toContain('ARBORICX');
  cancellation.cancel();
  await expect(looping).rejects.toMatchObject({ code: -32800 });
});

test('an evaluation ends, and its results go, when the bytes do', async () => {
  const { client, uri, put, evaluate } = await prelude();
  const { resultId } = await evaluate({ expression: 'answer' });
  const looping = evaluate(LOOP);
  await expect.poll(() => client.progress.length).toBeGreaterThan(0);
  put('valid/id');
  await expect(looping).rejects.toThrow('The file has changed');
  await expect(client.ask('printResult', { uri, resultId, notation: 'nat' })).rejects.toThrow('no longer kept');
  expect((await evaluate({ expression: 'answer' })).kind).toBe('syntax');
});

test.each([
  ['maxSteps', { maxSteps: 1000 }, 'selfApply selfApply'],
  ['timeoutSeconds', { maxSteps: 1e15, timeoutSeconds: 0.1 }, 'selfApply selfApply'],
  ['maxMemoryMiB', { maxMemoryMiB: 32 }, 'from 0'],
])('reaching %s says so, and the server goes on', async (limit, limits, expression) => {
  const { evaluate } = await prelude();
  expect(await evaluate({ expression, limits })).toMatchObject({ kind: 'limit', limit });
  expect((await evaluate({ expression: 'not true' })).kind).toBe('value');
});

test('an invalid bundle is not evaluated, and the error names its first fault', async () => {
  const { client, put } = await serve();
  await expect(
    client.ask('evaluate', { uri: put('invalid/bit-flip-in-node'), expression: 'not true' }),
  ).rejects.toThrow('node-hash-mismatch at 0x380');
});

test('an expression is checked and completed', async () => {
  const { client, uri } = await prelude();
  const check = (expression) => client.ask('checkExpression', { uri, expression, cursor: expression.length });
  expect(await check('map fa')).toMatchObject({
    error: { offset: 4, length: 2 },
    completions: ['factorial', 'selfApply'],
    replace: { offset: 4, length: 2 },
  });
  expect((await check('greet "fa')).completions).toEqual([]);
});

test('a tree of 2^200 nodes is measured exactly, drawn, and shown in shared form', async () => {
  const { client, put } = await serve();
  const uri = put('valid/tree-of-2-pow-200');
  await client.open(uri);
  const [{ node, expression, range }] = await client.ask('exports', { uri });
  expect(await client.ask('measure', { uri, nodes: [node] })).toEqual([
    { distinctNodes: 201, depth: 200, treeSize: (2n ** 201n - 1n).toLocaleString('en-US') },
  ]);
  const { nodes } = await client.ask('graph', { uri, root: { node } });
  expect(nodes[0].children).toEqual([nodes[1].id, nodes[1].id]);
  const { readings, resultId } = await client.ask('evaluate', { uri, expression });
  expect(readings.at(-1).label).toBe('shared form');
  expect((await client.ask('printResult', { uri, resultId, notation: 'term' })).refusal).toContain('too large');
  expect((await client.ask('copy', { uri, range, form: 'term' })).refusal).toContain('too large');
});

test('the graph of a list of 100,000 items starts small, and stops at its limit', async () => {
  const { client, put } = await serve();
  const uri = put(largeBundle(100_001, { headOf: () => 0 }));
  await client.open(uri);
  const [{ node }] = await client.ask('exports', { uri });
  let graph = await client.ask('graph', { uri, root: { node } });
  expect(graph.nodes.length).toBeLessThan(20);
  while (!graph.isFull)
    graph = await client.ask('graph', { uri, root: { node }, open: graph.nodes.map(({ id }) => id) });
  expect(graph.nodes.length).toBeGreaterThan(MAX_GRAPH_NODES - 3);
  expect(graph.nodes.length).toBeLessThanOrEqual(MAX_GRAPH_NODES);
});

test('the graph labels the small numbers of a list, which alone would be taken for code', async () => {
  const { client, put } = await serve();
  const uri = put('valid/id');
  await client.open(uri);
  const { resultId } = await client.ask('evaluate', { uri, expression: '[2, 7]' });
  const { nodes } = await client.ask('graph', { uri, root: { resultId } });
  expect(nodes.map(({ data }) => data)).toEqual(['[2, 7]', '2', '[7]']);
});

test('a result outlives a rewrite of the same bytes', async () => {
  const { client, put } = await serve();
  const uri = put('valid/id');
  await client.open(uri);
  const { resultId } = await client.ask('evaluate', { uri, expression: 'root' });
  put('valid/id');
  expect(await client.ask('printResult', { uri, resultId, notation: 'ternary' })).toEqual({ text: '21100' });
});

test('a result that is drawn outlasts later ones', async () => {
  const { client, uri, evaluate } = await prelude();
  const [drawn, other] = [await evaluate({ expression: 'primes' }), await evaluate({ expression: 'answer' })];
  const draw = ({ resultId }) => client.ask('graph', { uri, root: { resultId } });
  const picture = await draw(drawn);
  await Promise.all(Array.from({ length: 8 }, (_, i) => evaluate({ expression: `${i}` })));
  expect(await draw(drawn)).toEqual(picture);
  await expect(draw(other)).rejects.toThrow('no longer kept');
});
