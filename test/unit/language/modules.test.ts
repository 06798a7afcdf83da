import { describe, expect, test } from 'vitest';
import { nativeSha256 } from '../../../server/node/sha256';
import { print } from '../../../shared/calculus/values';
import { openProgram } from '../../../shared/program/open';
import { corpus } from '../../support/files';
import { normalForm } from '../../support/language';
import { exportsIn, packFiles } from '../../support/packing';

const LOOP = '(\\x. x x) (\\x. x x)';

async function exportsOf(files, options = {}) {
  const { bytes, error } = await packFiles(files, options);
  expect(error).toBeUndefined();
  return exportsIn(bytes);
}

function permutations(items) {
  if (items.length === 0) return [[]];
  return items.flatMap((item, i) => permutations(items.toSpliced(i, 1)).map((rest) => [item, ...rest]));
}

describe('linking', () => {
  const modules = {
    'a.dag': '1 Bool.flip true\nno 1',
    'b.tree': 'Bool.flip = \\x. not x\npair = [answer, true]',
    'c.dag': '1 △ △\ntrue 1\n_ △',
    'd.arboricx': corpus('valid/metadata'),
  };

  test('takes names from every kind of input, in any order', async () => {
    for (const order of permutations(Object.entries(modules))) {
      const options = { exports: ['no', 'pair', '_'] };
      expect(await exportsOf(Object.fromEntries(order), options)).toEqual(['no = 0', 'pair = [42, true]', '_ = 0']);
    }
  });

  test('keeps the order of the inputs, whatever uses what', async () => {
    expect(await exportsOf({ 'a.tree': 'a = [b]', 'b.tree': 'b = 5' })).toEqual(['a = [5]', 'b = 5']);
  });

  test('an input’s own definitions and numbered nodes stay its own', async () => {
    const files = { 'a.dag': 'x △ △\n1 △ x\na 1', 'b.dag': '1 △ △\n1 1 △\nx 1\nb a' };
    expect(await exportsIn((await packFiles(files)).bytes, 'ternary')).toEqual(['a = 110', 'x = 200', 'b = 110']);
  });

  test('evaluates no more of another input than is needed', async () => {
    const files = { 'a.tree': 'a = △ △ 5 loop', 'b.tree': `loop = ${LOOP}` };
    expect(await exportsOf(files, { exports: ['a'] })).toEqual(['a = 5']);
  });

  test('a module of tests exports nothing, and may be among the inputs', async () => {
    expect(await exportsOf({ 'test.dag': ':test.1 a △', 'a.tree': 'a = 2' })).toEqual(['a = 2']);
  });

  test('a library lends its names and exports none', async () => {
    const files = { 'a.tree': 'a = [b]\nc = 1', 'b.tree': 'b = [c]', 'c.tree': 'c = 7', 'd.ternary': '0' };
    expect(await exportsOf(files, { libraries: 3 })).toEqual(['a = [[7]]', 'c = 1']);
  });

  test('follows a long chain of files', { tags: 'slow' }, async () => {
    const chain = Array.from({ length: 20_000 }, (_, i) => [`${i}.dag`, `n${i} n${i + 1}`]);
    const files = { ...Object.fromEntries(chain), 'last.tree': 'n20000 = 9' };
    expect(await exportsOf(files, { exports: ['n0'] })).toEqual(['n0 = 9']);
  });

  test.each([
    [{ 'a.dag': 'a triage' }, [0, 1, 3], 'If another module exports it, give that one too.'],
    [
      { 'a.tree': 'first = 1', 'b.dag': 'b △\nc b frist', 'c.tree': 'd = frist' },
      [1, 2, 5],
      'frist is not defined above, nor exported by a.tree or c.tree. Did you mean first? It is also used by c.tree.',
    ],
    [{ 'a.tree': '_a = 1\nz = 1', 'b.tree': 'b = _a' }, [1, 1, 5], '_a is not defined above, nor exported by a.tree.'],
    [{ 'a.dag': 'a △ △\nz a', 'b.dag': 'b a' }, [1, 1, 3], 'a is not defined above'],
    [{ 'a.tree': 'a = b\nb = 1', 'b.tree': 'b = 2' }, [0, 1, 5], 'defined further down'],
    [
      { 'a.tree': 'x = 1', 'b.dag': 'x △', 'c.dag': 'c x' },
      [2, 1, 3],
      'x is ambiguous: it is exported by a.tree and b.dag.',
    ],
    [
      { 'z.tree': 'z = a', 'a.tree': 'a = 1\ne = b', 'b.dag': 'b c', 'c.dag': 'c e' },
      [2, 1, 3],
      'These definitions form a cycle: b.dag uses c of c.dag, which uses e of a.tree, which uses b of b.dag.',
    ],
    [{ 'a.tree': 'a = b (', 'b.tree': 'b = 1' }, [0, 1, 7], 'never closed'],
  ])('refuses %j', async (files, [input, line, column], message) => {
    expect((await packFiles(files)).error).toEqual({ input, line, column, message: expect.stringContaining(message) });
  });
});

describe('a plain term', () => {
  test.each(['-', 'id', 'id.txt', 'id.term', 'id.tree', 'id.dag'])('is read from %s', async (name) => {
    for (const text of ['△ (△ (△ △)) △\n', '△(△(△△))△', '\n(△ (△\r\n(△ △))\n△)', 't (t (t t)) t']) {
      expect((await packFiles({ [name]: text })).bytes).toEqual(corpus('valid/id'));
    }
  });

  test('is reduced, and may be as deep as it is long', { tags: 'slow' }, async () => {
    expect(await exportsOf({ '-': '△ △ (△ △) △' })).toEqual(['root = true']);
    const [ternary] = await exportsIn(
      (await packFiles({ '-': `${'△ ('.repeat(50_000)}△${')'.repeat(50_000)}` })).bytes,
      'ternary',
    );
    expect(ternary).toBe(`root = ${'1'.repeat(50_000)}0`);
  });

  test.each([
    ['△ (△ △', 3, 'never closed'],
    ['△ (△ x)', 6, 'Unknown name x'],
  ])('%j is refused', async (text, column, message) => {
    expect((await packFiles({ '-': text })).error).toMatchObject({ column, message: expect.stringContaining(message) });
  });

  test('is not confused with a .dag that binds t', async () => {
    expect(await exportsOf({ '-': 't △' })).toEqual(['t = 0']);
  });
});

describe('openProgram', () => {
  const open = (files) =>
    openProgram(
      Object.entries(files).map(([name, text]) => ({ name, bytes: Buffer.from(text) })),
      { sha256: nativeSha256 },
    ).then(({ program }) => program);
  const valueOf = ({ term }) => print(normalForm(term), 'auto').text;

  test('finds private names and labels of the first input, and exports of the others', async () => {
    const programs = await open({ 'a.dag': ':test.1 △ b\n_p b\nc △', 'b.tree': `b = 3\n_q = 4\nc = ${LOOP}` });
    expect(programs.exports).toEqual(['c']);
    expect(['_p', 'b', 'c'].map((name) => valueOf(programs.find(name)))).toEqual(['3', '3', '0']);
    expect(valueOf(programs.compile('`:test.1` []'))).toBe('[3]');
    expect(programs.find('_q')).toBeUndefined();
  });

  test('refuses a name that two others export only when it is used', async () => {
    const programs = await open({ 'a.tree': 'a = 1', 'b.tree': 'x = 1', 'c.tree': 'x = 2' });
    expect(valueOf(programs.compile('a'))).toBe('1');
    expect(programs.compile('[a, x]').error).toMatchObject({
      offset: 4,
      message: expect.stringContaining('ambiguous'),
    });
  });
});
