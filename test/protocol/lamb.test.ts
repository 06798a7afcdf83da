import { cpSync, renameSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { COMPILER_PATH } from '../../shared/program/discovery';
import { print } from '../../shared/calculus/values';
import { valueOf } from '../support/language';
import { uriOf } from '../support/lsp';
import { workspace } from './workspace';

const at = (line, character) => ({ position: { line, character } });
const PROJECT = {
  'src/app/main.lamb':
    'pick = \\o Option.Some_Dispatch (\\v v) "none" o\npick $ Option.Some Text.word\n# = hi\npick Option.None\n# = other\n',
  'src/option/option.lamb': 'Option = None | Some value\nisSome = Some_Dispatch (\\_ 1) 0',
  'src/text/text.lamb': '# A greeting.\nword = "hi"',
  'elsewhere/text/text.lamb': 'word = "no"\nonly = 1',
};

test('a .lamb file has hover, definition, completion, symbols, lenses, Run and Pack across its project', async () => {
  const { client, uri, problems, run, pack } = await workspace(PROJECT);
  expect(await problems(4)).toEqual([]);
  expect((await client.document('hover', uri, at(1, 22))).contents.value).toMatch(
    /word = "hi"[^]*A greeting[^]*Value: `"hi"`/,
  );
  expect(await client.document('definition', uri, at(1, 10))).toMatchObject({
    uri: expect.stringMatching(/option\.lamb$/),
    range: { start: { line: 0, character: 16 } },
  });
  const labels = (await client.document('completion', uri, at(1, 22))).items.map(({ label }) => label);
  expect([
    labels.includes('Text.word'),
    labels.includes('pick'),
    labels.some((label) => label.endsWith('only')),
  ]).toEqual([true, true, false]);
  const symbols = await client.connection.sendRequest('workspace/symbol', { query: 'issome' });
  expect(symbols).toMatchObject([{ name: 'Option.isSome', location: { range: { start: { line: 1 } } } }]);
  expect((await client.document('codeLens', uri)).map(({ command }) => command.arguments[1])).toEqual(['pick']);
  expect(await run('pick (Option.Some 7)')).toBe('7');
  expect((await pack()).exports).toEqual([expect.stringMatching(/^App.pick = /)]);
});

test('a rename keeps the namespace, and takes the test of a constructor along', async () => {
  const { rename } = await workspace(PROJECT);
  expect(await rename(1, 22, 'Text.greeting')).toEqual(['src/app/main.lamb:1:19', 'src/text/text.lamb:1:0']);
  await expect(rename(1, 22, 'greeting')).rejects.toThrow('must go on starting with');
  expect(await rename(1, 10, 'Option.Just')).toEqual([
    'src/app/main.lamb:0:10',
    'src/app/main.lamb:1:7',
    'src/option/option.lamb:0:16',
    'src/option/option.lamb:1:9',
  ]);
  await expect(rename(0, 12, 'Option.Other')).rejects.toThrow('named after a constructor');
});

test("the project's compiler is used and named, until the settings say otherwise", async () => {
  const compiler = print(valueOf('\\code. "1 △ △\\nx 1\\n"'), 'dag').text;
  const { client, uri, run, path } = await workspace({ 'src/deep/a.lamb': 'x = 5', [COMPILER_PATH]: compiler });
  expect(await client.ask('translation', { uri })).toEqual({
    root: uriOf(path('src')),
    namespace: 'Deep.',
    compiler: uriOf(path(COMPILER_PATH)),
  });
  expect(await run('x')).toBe('true');
  await expect
    .poll(async () => (await client.document('hover', uri, at(0, 0))).contents.value)
    .toContain('Value: `true`');
  await client.notify('arboricx/configure', { lambCompiler: 'none', lambRoot: '.' });
  expect(await run('Src.Deep.x')).toBe('5');
  await client.notify('arboricx/configure', { lambCompiler: 'missing.dag' });
  await expect(run('x')).rejects.toThrow('arboricx.lamb.compiler');
});

describe('the tests of a workspace', () => {
  async function testing(files) {
    const opened = await workspace(files);
    const { client, path } = opened;
    const results = [];
    client.connection.onNotification('arboricx/testResult', ({ result }) => void results.push(result));
    const list = () => client.ask('listTests', { known: {}, hasMoved: true });
    const all = async () => (await list()).flatMap(({ uri, tests }) => tests.map(({ id }) => ({ uri, id })));
    return {
      ...opened,
      results,
      all,
      names: async () => (await list()).map(({ uri }) => uri.slice(uriOf(path('.')).length + 1)).sort(),
      async runAll() {
        await client.ask('runTests', { run: 0, tests: await all() });
        return results.splice(0).sort((a, b) => a.id.localeCompare(b.id));
      },
      change: (name, text) => client.open(uriOf(path(name)), text, 'lambada'),
    };
  }

  test('run on unsaved text, and only those are changed whose code is', async () => {
    const { client, uri, runAll, change } = await testing(PROJECT);
    const results = await runAll();
    expect(results).toMatchObject([
      { passed: true },
      { passed: false, expected: 'other', actual: 'none', isOurTranslation: true },
    ]);
    const changed = async () => (await client.ask('changedTests', { tests: results })).map(({ id }) => id);
    await change('src/text/text.lamb', '# Another comment.\nunused = 1\nword = "hi"');
    expect(await changed()).toEqual([]);
    await change('src/text/text.lamb', 'word = "ho"');
    expect(await changed()).toEqual([results[0].id]);
    expect((await runAll())[0]).toMatchObject({ passed: false, actual: 'ho' });
    expect(await client.ask('recordResult', { uri, id: results[1].id, actual: 'a\nb' })).toEqual([
      { range: { start: { line: 3, character: 16 }, end: { line: 4, character: 9 } }, newText: '\n# = a\n#   b' },
    ]);
  });

  test('that are quick answer before those that are long or endless, which keep their results', async () => {
    const count = 'count = \\n. if Std.isZero n then "done" else count (Std.pred n)';
    const { client, results, all } = await testing({
      'a.tree': `${count}\n(\\x. x x) (\\x. x x)\ncount 500000\n-- = "done"\ncount 5\n-- = "done"`,
    });
    await client.ask('runTests', { run: 0, tests: await all(), limits: { maxSteps: 200_000_000 } });
    expect(results).toMatchObject([
      { id: '1 count 5', passed: true },
      { error: 'The test reached the limit of 200,000,000 steps.' },
      { id: '1 count 500000', passed: true },
    ]);
  });

  test('follow files and folders that are copied, renamed or deleted, even while open', async () => {
    const { names, runAll, path } = await testing({
      'one/a.tree': 'Std.add 1 2\n-- = 3',
      'two/b.tree': '2\n-- = 2',
      'none.tree': 'x = 1',
    });
    expect(await names()).toEqual(['one/a.tree', 'two/b.tree']);
    cpSync(path('one/a.tree'), path('copy.tree'));
    renameSync(path('two/b.tree'), path('two/B.tree'));
    renameSync(path('two'), path('three'));
    rmSync(path('one'), { recursive: true });
    expect(await names()).toEqual(['copy.tree', 'three/B.tree']);
    expect((await runAll()).map(({ passed }) => passed)).toEqual([true, true]);
  });
});

test('a .dag file has a Run lens on each export', async () => {
  const { client, path } = await workspace({ 'a.tree': 'a = 1' });
  const uri = uriOf(path('b.dag'));
  await client.open(uri, '1 △ △\nyes 1\n_hidden 1\n', 'tree-dag');
  const [lens, ...others] = await client.document('codeLens', uri);
  expect([lens.range.start.line, others]).toEqual([1, []]);
  expect(await client.connection.sendRequest('workspace/executeCommand', lens.command)).toBe('true');
});
