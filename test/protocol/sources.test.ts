import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { MAX_SOURCE_COMPLETIONS } from '../../server/lsp/tree/completion';
import { MAX_REMARKS } from '../../server/lsp/tree/diagnostics';
import { MAX_NEIGHBOURS } from '../../server/lsp/tree/listings';
import { MAX_NEIGHBOUR_BYTES } from '../../server/lsp/tree/stored-files';
import { draftUri } from '../../shared/protocol/sources';
import { fixture } from '../support/files';
import { uriOf } from '../support/lsp';
import { AS_EXTENSION, serve } from './setup';

const TEXT = [
  '-- Swaps *two* things, like `flip`.',
  'swap = \\a b. [b, a]',
  '_unused = 1',
  'broken = swap ) (swap',
  'pair =',
  '  swap 4 5',
  '_endless = (\\x. x x) (\\x. x x)',
  'lazy = (\\a b. a) 7 _endless',
  'never = _endless',
  'dependent = broken',
].join('\n');

const position = (line, character) => ({ position: { line, character } });
const startOf = ({ range, uri = '' }) => `${uri.split('/').pop()}:${range.start.line}:${range.start.character}`;

async function editing(text, files = {}, options = undefined) {
  const { client, put, path } = await serve(options);
  for (const [name, content] of Object.entries(files)) put(Buffer.from(content), name);
  const uri = uriOf(path('a.tree'));
  await client.open(uri, text, 'tree-calculus');
  let version = 1;
  return {
    client,
    uri,
    put,
    path,
    ask: (name, params = {}) => client.document(name, uri, params),
    hover: async (...at) => (await client.document('hover', uri, position(...at)))?.contents.value,
    problems: () => client.diagnostics.get(uri)?.map(({ severity, message }) => `${severity} ${message}`),
    evaluate: (expression) => client.ask('evaluate', { uri: draftUri(uri), expression, limits: { maxSteps: 1e6 } }),
    change: (next) =>
      client.notify('textDocument/didChange', {
        textDocument: { uri, version: ++version },
        contentChanges: [{ text: next }],
      }),
  };
}

test('a source with errors has navigation, an outline, folds, completion and renaming in any client', async () => {
  const { ask, uri } = await editing(TEXT);
  expect(startOf(await ask('definition', position(5, 3)))).toBe('a.tree:1:0');
  const references = await ask('references', { ...position(1, 0), context: { includeDeclaration: false } });
  expect(references.map(startOf)).toEqual(['a.tree:3:9', 'a.tree:3:17', 'a.tree:5:2']);
  expect((await ask('documentHighlight', position(1, 17))).map(startOf)).toEqual([':1:8', ':1:17']);
  expect((await ask('documentSymbol')).map(({ name }) => name).join()).toContain('swap,_unused,broken,pair,');
  expect(await ask('foldingRange')).toEqual([{ startLine: 4, endLine: 5 }]);
  const { items } = await ask('completion', position(3, 21));
  expect(items.map(({ label }) => label)).toEqual(expect.arrayContaining(['swap', '_unused', 'true']));
  expect(items.map(({ label }) => label)).not.toContain('pair');
  const { changes } = await ask('rename', { ...position(5, 3), newName: 'flip?' });
  expect(changes[uri].map(({ newText }) => newText)).toEqual(Array(4).fill('flip?'));
  await expect(ask('rename', { ...position(5, 3), newName: 'pair' })).rejects.toThrow('already defined');
});

test('hover has the comment as text, the parameters, and a value only where it comes quickly', async () => {
  const { hover, evaluate } = await editing(TEXT);
  expect(await hover(5, 3)).toContain('swap = \\a b. …\n```\n\nSwaps \\*two\\* things, like `flip`.');
  const { hash } = await evaluate('pair');
  await expect
    .poll(() => hover(4, 0))
    .toContain(`- Value: \`[5, 4]\`\n- Size: 20 nodes, 8 distinct\n- Hash: \`${hash}\``);
  await expect.poll(() => hover(7, 0)).toContain('Value: `7`');
  expect(await hover(8, 0)).toBe('```tree-calculus\nnever = _endless\n```');
  expect(await hover(1, 17)).toBe('`a`: a variable in `swap`');
});

test('diagnostics hint at an unused private name, and warn of a list without commas', async () => {
  const { client, uri, problems, change } = await editing('_a = 1\nb = [(1) (2)]');
  await expect.poll(problems).toEqual([expect.stringMatching(/^2 .*commas/), '4 _a is private and never used.']);
  expect(client.diagnostics.get(uri)[1].tags).toEqual([1]);
  await change('△ (△ △)\n');
  await expect.poll(problems).toEqual([]);
});

test('hints and completions are cut, and typing narrows the completions', async () => {
  const count = Math.max(MAX_REMARKS, MAX_SOURCE_COMPLETIONS) + 1;
  const definitions = Array.from({ length: count }, (_, i) => `_d${i}x = 1\n`).join('');
  const { ask, problems } = await editing(`${definitions}e = \\d0x. [ d0x]`);
  await expect.poll(() => problems()?.length).toBe(MAX_REMARKS);
  const all = await ask('completion', position(count, 11));
  expect([all.isIncomplete, all.items.length]).toEqual([true, MAX_SOURCE_COMPLETIONS]);
  expect((await ask('completion', position(count, 15))).items.map(({ label }) => label)).toEqual(['d0x', '_d0x']);
});

describe('running', () => {
  test('takes the unsaved text, and only what an expression needs', async () => {
    const { evaluate, change } = await editing(TEXT);
    expect((await evaluate('[lazy, _unused, pair]')).readings[0].text).toBe('[7, 1, [5, 4]]');
    expect(await evaluate('never')).toMatchObject({ kind: 'limit', limit: 'maxSteps' });
    expect((await evaluate('dependent')).error.message).toContain('uses a definition that has one');
    expect((await evaluate('0')).name).toBeUndefined();
    await change('pair = 9');
    expect((await evaluate('pair')).readings[0].text).toBe('9');
  });

  test('names the parameters of a private function only where they are known', async () => {
    const { client, uri } = await editing('_swap = \\a b. [b, a]\n_first = _swap 1');
    const check = (expression) => client.ask('checkExpression', { uri: draftUri(uri), expression, cursor: 0 });
    expect((await check('_swap 1')).parameters).toHaveLength(1);
    expect((await check('_first')).parameters).toBeUndefined();
    expect((await check('_swap [1 2]')).warning.message).toContain('commas');
  });

  test('gives the results and the steps of the packed bundle', async () => {
    const text = Buffer.from(fixture('released-sources/lists.tree')).toString();
    const { client, uri, put } = await editing(text);
    const bundle = put(fixture('released-sources/lists.arboricx'));
    for (const expression of ['map reverse planets', 'reverse (reverse digits)', 'append']) {
      const [draft, packed] = await Promise.all(
        [draftUri(uri), bundle].map(async (target) => ({
          ...(await client.ask('evaluate', { uri: target, expression })),
          milliseconds: 0,
          resultId: '',
        })),
      );
      expect(draft).toEqual({ ...packed, kind: 'value' });
    }
  });

  test('is a lens on each definition, which another client runs in the server', async () => {
    const { ask, client } = await editing(TEXT);
    const lenses = await ask('codeLens');
    expect(lenses.map(({ range }) => range.start.line)).toEqual([1, 2, 3, 4, 6, 7, 8, 9]);
    expect(await client.connection.sendRequest('workspace/executeCommand', lenses[3].command)).toBe('[5, 4]');
  });
});

describe('names from the files beside a source', () => {
  const NEIGHBOURS = {
    'b.tree': '-- Twice.\ndouble = \\n. △ zero n\n_hidden = 1',
    'c.dag': 'zero △\n',
    '._b.tree': 'double = 1',
    '.#b.tree': 'double = 2',
    'user.tree': 'x = mine\ny = double',
    'lib.arboricx': fixture('released-sources/lists.arboricx'),
  };
  const MINE = 'mine = double (length "abc")';

  test('are no error, and run, lead to their file and complete', async () => {
    const { ask, hover, problems, evaluate } = await editing(MINE, NEIGHBOURS);
    await expect
      .poll(problems)
      .toEqual([expect.stringMatching(/^4 double comes from b.tree/), expect.stringMatching(/^4 length .* lib.arb/)]);
    expect((await evaluate('mine')).readings[0].text).toBe('6');
    expect(startOf(await ask('definition', position(0, 8)))).toBe('b.tree:1:0');
    expect((await ask('definition', position(0, 16))).uri).toMatch(/lib\.arboricx$/);
    expect(await hover(0, 8)).toContain('Twice.\n\nFrom `b.tree`');
    const labels = (await ask('completion', position(0, 8))).items.map(({ label }) => label);
    expect(['double', 'zero', 'reverse', '_hidden'].map((name) => labels.includes(name))).toEqual([
      true,
      true,
      true,
      false,
    ]);
  });

  test('are renamed in every .tree file, unless that would break one', async () => {
    const { ask } = await editing(MINE, NEIGHBOURS);
    const { changes } = await ask('rename', { ...position(0, 8), newName: 'twice' });
    const places = Object.entries(changes).flatMap(([uri, edits]) => edits.map((edit) => startOf({ ...edit, uri })));
    expect(places.sort()).toEqual(['a.tree:0:7', 'b.tree:1:0', 'user.tree:1:4']);
    const renamed = (character, newName) => ask('rename', { ...position(0, character), newName });
    await expect(renamed(0, '_mine')).rejects.toThrow('user.tree uses this name');
    await expect(renamed(0, 'y')).rejects.toThrow('In user.tree, y is already defined');
    await expect(renamed(0, 'zero')).rejects.toThrow('c.dag exports zero too');
    await expect(renamed(16, 'size')).rejects.toThrow('lib.arboricx, and only .tree files');
  });

  test('come from only so many files, of only such a size', async () => {
    const small = Array.from({ length: MAX_NEIGHBOURS - 1 }, (_, i) => [`m${i}.tree`, `m${i} = 1`]);
    const files = { 'big.tree': 'big = 1'.padEnd(MAX_NEIGHBOUR_BYTES + 1), 'z.tree': 'last = 1' };
    const { problems } = await editing('x = [big, last, m7]', { ...files, ...Object.fromEntries(small) });
    await expect
      .poll(() => problems()?.map((problem) => problem.split(/[.,]/)[0]))
      .toEqual(['1 Unknown name big', '1 Unknown name last', '4 m7 comes from m7']);
  });

  test('are planned into a packing, with what the bundle beside would lose', async () => {
    const { client, uri, put } = await editing(MINE, NEIGHBOURS);
    const plan = (bytes) => client.ask('planPack', { uri, replaced: put(bytes) });
    const { libraries, dropped } = await plan(NEIGHBOURS['lib.arboricx']);
    expect(libraries.map((library) => library.split('/').pop())).toEqual(['b.tree', 'lib.arboricx', 'c.dag']);
    expect(dropped).toContain('reverse');
    expect((await plan(Buffer.from('notes'))).dropped).toBeUndefined();

    // What would be replaced is the stored file, whatever an editor has made of it.
    const replaced = put(NEIGHBOURS['lib.arboricx']);
    client.connection.onRequest('arboricx/read', () => ({ size: 1, base64: 'AA==' }));
    await client.notify('arboricx/open', { uri: replaced, isUnsaved: true });
    expect((await client.ask('planPack', { uri, replaced })).dropped).toEqual(dropped);
  });

  test("follow those files, and never come from the source's own bundle", async () => {
    const { problems, put, path } = await editing('x = reverse', { 'a.arboricx': NEIGHBOURS['lib.arboricx'] });
    await expect.poll(problems).toEqual(['1 Unknown name reverse. Did you mean Std.reverse?']);
    put(Buffer.from('reverse = 1'), 'b.tree');
    put(Buffer.from('reverse = 2'), 'c.tree');
    await expect.poll(problems).toEqual(['1 reverse is ambiguous: it is exported by b.tree and c.tree.']);
    rmSync(path('b.tree'));
    await expect.poll(problems).toEqual([expect.stringMatching(/^4 reverse comes from c.tree/)]);
  });
});

test('a text made from a bundle can be navigated, but has no lenses of a source and cannot be renamed', async () => {
  const { client } = await serve(AS_EXTENSION);
  const uri = 'arboricx-source:/a.arboricx.tree?file:///a.arboricx';
  await client.open(uri, 'a = 1\nb = a', 'tree-calculus');
  expect((await client.document('definition', uri, position(1, 4))).range.start.line).toBe(0);
  await expect(client.document('prepareRename', uri, position(1, 4))).rejects.toThrow('read-only');
  const lenses = (await client.document('codeLens', uri)) ?? [];
  expect(lenses.map(({ command }) => command.command)).not.toContain('arboricx.runDefinition');
});
