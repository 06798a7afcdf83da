import { linkSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { CancellationTokenSource } from 'vscode-languageserver';
import { MAX_NEIGHBOUR_BYTES } from '../../server/lsp/tree/stored-files';
import { STANDARD_TEXT } from '../../shared/languages/tree/standard';
import { draftUri, STANDARD_URI } from '../../shared/protocol/sources';
import { uriOf } from '../support/lsp';
import { packFiles } from '../support/packing';
import { AS_EXTENSION, serve } from './setup';
import { workspace } from './workspace';

const bundle = async (text, options = {}) => (await packFiles({ 'b.tree': text }, options)).bytes;

describe('what shows no error runs and packs', () => {
  test('when a source and a needed bundle both export a name, and a bundle has a copy', async () => {
    const library = 'x = 1\ny = 2\np = 0\nq = 0\nr = 0';
    const { problems, run, pack } = await workspace({
      'a.tree': 'x = 7\nall = [viaB, y]',
      'b.tree': 'viaB = x',
      'lib.arboricx': await bundle(library),
      'lib-indexed.arboricx': await bundle(library, { like: 'indexed' }),
    });
    expect([await problems(), await run('all'), (await pack()).exports]).toEqual([
      [],
      '[7, 2]',
      ['x = 7', 'all = [7, 2]'],
    ]);
  });

  test('when a name is in another folder, whose own names come first there', async () => {
    const { problems, run, pack, path } = await workspace({
      'app/a.tree': 'x = 1\nall = [x, far]',
      'lib/b.tree': 'far = x\nunfinished = (',
      'lib/c.tree': 'x = 9',
    });
    expect([await problems(), await run('all'), (await pack({ exports: ['all'] })).exports]).toEqual([
      [],
      '[1, 9]',
      ['all = [1, 9]'],
    ]);
    writeFileSync(path('lib/c.tree'), 'x = 10');
    expect(await run('all')).toBe('[1, 10]');
  });
});

describe('the standard library', () => {
  test('needs no file, and has hover, definition, references and completion', async () => {
    const { client, uri, problems, run, pack, rename } = await workspace({
      'a.tree': 'x = Std.add 1 2\ny = add\nz = 1',
      'far/b.tree': 'b = Std.add',
    });
    const ask = (method, more = {}) => client.document(method, uri, { position: { line: 0, character: 9 }, ...more });
    expect(await problems(4)).toEqual(['2: Unknown name add. Did you mean Std.add?']);
    expect([await run('Std.show x'), (await pack({ exports: ['x'] })).exports]).toEqual(['"3"', ['x = 3']]);
    expect((await ask('hover')).contents.value).toMatch(/Std.add = \\a b. …[^]*a plus b[^]*Std.tree[^]*Hash/);

    const definition = await ask('definition');
    const text = readFileSync(fileURLToPath(definition.uri), 'utf8');
    expect(text).toBe(STANDARD_TEXT);
    expect(text.split('\n')[definition.range.start.line]).toMatch(/^Std.add =/);
    const references = await ask('references', { context: { includeDeclaration: false } });
    expect(new Set(references.map((found) => found.uri.split('/').at(-1)))).toEqual(
      new Set(['a.tree', 'Std.tree', 'b.tree']),
    );
    expect((await ask('completion')).items.filter(({ label }) => label === 'Std.add')).toMatchObject([
      { documentation: 'a plus b.' },
    ]);
    await expect(rename(0, 9, 'plus')).rejects.toThrow('Std.add is built in');
    await expect(rename(2, 0, 'Std.add')).rejects.toThrow();

    const check = await client.ask('checkExpression', { uri: draftUri(uri), expression: 'Std.mul (sho', cursor: 12 });
    expect(check.completions).toEqual(['Std.show']);
    const { places } = await client.ask('calls', { uri: draftUri(uri), expression: 'x', withProfile: true });
    expect(Object.values(places)).toContainEqual({
      uri: STANDARD_URI,
      name: 'Std.add',
      line: definition.range.start.line,
      column: 0,
    });
  });

  test('is named in the steps, from a source or from the expression, unless a file has the name', async () => {
    const { client, uri, run } = await workspace({ 'a.tree': 'twice = \\x. Std.mul x 2\nStd.pred = \\x. [x, x]' });
    await run('twice 1');
    const called = async (expression) =>
      (await client.ask('itinerary', { uri: draftUri(uri), expression })).calls.map(({ name }) => name);
    expect(await called('twice 3')).toEqual(expect.arrayContaining(['twice', 'Std.mul', 'Std.add']));
    expect(await called('Std.reverse [1]')).toContain('Std.reverse');
    expect(await called('Std.pred 3')).toEqual(['Std.pred']);
  });

  test.each(['b.tree', 'far/b.tree'])('gives way to %s, for that name alone', async (name) => {
    const { run, pack } = await workspace({
      'a.tree': 'x = [Std.add 1 2, Std.mul 3 3]',
      [name]: 'Std.add = \\_ _. 7',
    });
    expect([await run('x'), (await pack()).exports]).toEqual(['[7, 9]', ['x = [7, 9]']]);
  });
});

describe('what cannot run has an error in the file', () => {
  test('when the lender has one, or definitions form a cycle', async () => {
    const { problems, run, pack, path } = await workspace({
      'a.tree': 'x = 5\ny = bad\nping = [pong]',
      'b.tree': 'bad = (\npong = [ping, x]',
    });
    expect(await problems()).toEqual([
      expect.stringMatching(/^2: bad has an error.* b.tree:1:7: .*never closed/),
      expect.stringMatching(/^3: .*form a cycle/),
    ]);
    expect([await run('x'), await run('y')]).toEqual(['5', expect.stringContaining('b.tree:1:7')]);
    expect((await pack({ exports: ['y'] })).error).toEqual({
      uri: uriOf(path('b.tree')),
      line: 1,
      column: 7,
      message: expect.any(String),
    });
  });

  test('when the bundle that has the name is damaged', async () => {
    const damaged = await bundle('x = 1');
    damaged[damaged.length - 1] ^= 1;
    const { problems } = await workspace({ 'a.tree': 'a = x', 'lib.arboricx': damaged });
    expect(await problems()).toEqual([expect.stringMatching(/Unknown name x.* lib.arboricx could not be read/)]);
  });
});

test('a name from old output is warned of, in the file and when packing', async () => {
  const old = await bundle('gone = 1\nkept = 2\nother = 3');
  const { problems, pack } = await workspace({
    'a.tree': 'main = gone',
    'b.tree': 'kept = 2\nother = 3',
    'all.arboricx': old,
  });
  const warning = expect.stringContaining('gone comes from all.arboricx, which looks like the output of b.tree');
  expect([await problems(), (await pack()).warnings]).toEqual([[warning], [warning]]);
});

test('a comment keeps the results of a source, and a change of code ends them', async () => {
  const { client, uri } = await workspace({ 'a.tree': 'x = 5' });
  await client.notify('arboricx/open', { uri: draftUri(uri) });
  const { resultId } = await client.ask('evaluate', { uri: draftUri(uri), expression: 'x' });
  const printAfter = async (text, version) => {
    await client.notify('textDocument/didChange', { textDocument: { uri, version }, contentChanges: [{ text }] });
    return client.ask('printResult', { uri: draftUri(uri), resultId, notation: 'nat' });
  };
  expect(await printAfter('-- Five.\n\nx = 5\n', 2)).toEqual({ text: '5' });
  await expect(printAfter('x = 6', 3)).rejects.toThrow();
});

describe('rename', () => {
  test('reaches other folders, and leaves a file that means another definition', async () => {
    const { rename } = await workspace({
      'lib/a.tree': 'f = 1',
      'app/b.tree': 'g = f',
      'own/c.tree': 'h = f',
      'own/d.tree': 'f = 2',
      'lib/e.tree': 'i = f',
    });
    await expect(rename(0, 0, 'new')).resolves.toEqual(['lib/a.tree:0:0', 'lib/e.tree:0:4']);
    const alone = await workspace({ 'lib/a.tree': 'f = 1', 'app/b.tree': 'g = f' });
    expect(await alone.rename(0, 0, 'new')).toEqual(['app/b.tree:0:4', 'lib/a.tree:0:0']);
  });

  test.skipIf(process.platform === 'win32')('changes a file once, however many names it has', async () => {
    const prepare = (path) => {
      symlinkSync('a.tree', path('link.tree'));
      symlinkSync('b.tree', path('c.tree'));
      symlinkSync('../a.tree', path('sub/far.tree'));
    };
    const { rename } = await workspace({ 'a.tree': 'f = 1', 'b.tree': 'g = f', 'sub/d.tree': 'h = f' }, { prepare });
    expect(await rename(0, 0, 'longer')).toEqual(['a.tree:0:0', 'b.tree:0:4', 'sub/d.tree:0:4']);
  });

  test.skipIf(process.platform !== 'linux')(
    'takes the unsaved text of a file that is open under a name in another case',
    async () => {
      // A second hard link is what a file system that ignores case has for every name.
      const prepare = (path) => linkSync(path('b.tree'), path('B.TREE'));
      const { client, path, rename } = await workspace({ 'a.tree': 'f = 1', 'b.tree': 'g = f' }, { prepare });
      await client.open(uriOf(path('b.tree')), '\n\ng =  f', 'tree-calculus');
      expect(await rename(0, 0, 'new')).toEqual(['a.tree:0:0', 'b.tree:2:5']);
    },
  );

  test('reads a file anew where only the client has it, and has reported no change', async () => {
    const { client } = await serve(AS_EXTENSION);
    const [uri, other] = ['memory:/a.tree', 'memory:/b.tree'];
    const texts = { [uri]: 'f = 1', [other]: 'g = f' };
    client.connection.onRequest('arboricx/list', () => Object.keys(texts));
    client.connection.onRequest('arboricx/occupant', () => 'file');
    client.connection.onRequest('arboricx/read', (asked) => ({
      size: texts[asked.uri].length,
      base64: btoa(texts[asked.uri]),
    }));
    await client.open(uri, texts[uri], 'tree-calculus');
    const place = async () =>
      (await client.document('rename', uri, { position: { line: 0, character: 0 }, newName: 'h' })).changes[other][0]
        .range.start;
    expect(await place()).toEqual({ line: 0, character: 4 });
    texts[other] = '\ng =  f';
    expect(await place()).toEqual({ line: 1, character: 5 });
  });

  test('is refused if a file that is too large to read has the name', async () => {
    const large = (text) => text.padEnd(MAX_NEIGHBOUR_BYTES + 1);
    const { rename } = await workspace({ 'a.tree': 'used = 1\nfree = 2', 'big.tree': large('g = used') });
    await expect(rename(0, 0, 'new')).rejects.toThrow('big.tree may use this name');
    expect(await rename(1, 0, 'new')).toEqual(['a.tree:1:0']);
  });

  test('is refused for a keyword, and for a name that another file gets elsewhere', async () => {
    const { rename, path } = await workspace({
      'a.tree': 'f = \\v. let y = v in y\n_p = 1',
      'b.tree': 'g = size',
      'lib.arboricx': await bundle('size = 1'),
    });
    for (const character of [0, 5]) await expect(rename(0, character, 'in')).rejects.toThrow('in is a keyword');
    for (const line of [0, 1])
      await expect(rename(line, 0, 'size')).rejects.toThrow('lib.arboricx exports size too, so b.tree');
    expect(readFileSync(path('b.tree'), 'utf8')).toBe('g = size');
  });
});

test('completing a name in backticks replaces the closing one too', async () => {
  const { client, uri } = await workspace({ 'a.tree': '`two words` = 1\nb = `tw` 1' });
  const { items } = await client.document('completion', uri, { position: { line: 1, character: 7 } });
  const { range, newText } = items.find(({ label }) => label === '`two words`').textEdit;
  expect([range.start.character, range.end.character, newText]).toEqual([4, 8, '`two words`']);
});

test('a cancelled showValue says so, and a client that declared no tags gets none', async () => {
  const { client, uri, problems } = await workspace(
    { 'a.tree': '_loop = (\\x. x x) (\\x. x x)' },
    { capabilities: {} },
  );
  expect(await problems(4)).toHaveLength(1);
  expect(client.diagnostics.get(uri)[0]).not.toHaveProperty('tags');
  const cancellation = new CancellationTokenSource();
  const params = { command: 'arboricx.showValue', arguments: [uri, '_loop'] };
  const answer = client.connection.sendRequest('workspace/executeCommand', params, cancellation.token);
  await client.document('documentSymbol', uri);
  cancellation.cancel();
  await expect(answer).rejects.toMatchObject({ code: -32800 });
});
