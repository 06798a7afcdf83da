import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { nativeSha256 } from '../../../server/node/sha256';
import { DEFAULT_LIMITS } from '../../../shared/calculus/limits';
import { MAX_FAULTY_PARTS, ParsedSource } from '../../../shared/languages/parsed-source';
import { TREE } from '../../../shared/languages/tree';
import { matches } from '../../../shared/program/choose-exports';
import { errorsOf } from '../../../shared/program/faults';
import { Linker } from '../../../shared/program/link';
import { readFiles } from '../../../shared/program/open';
import { pack } from '../../../shared/program/pack';
import { anySourceText } from '../../support/language';
import { exportsIn, packFiles } from '../../support/packing';
import { holds } from '../../support/property';

const host = { sha256: nativeSha256 };
const LOOP = '(\\x. x x) (\\x. x x)';
const bundle = async (text, options = {}) => (await packFiles({ 'b.tree': text }, options)).bytes;

/** Packs the first file, with the others as libraries. */
async function packed(files, options = {}) {
  const { bytes, error, warnings } = await packFiles(files, { libraries: Object.keys(files).length - 1, ...options });
  return { exports: bytes && (await exportsIn(bytes)), error, warnings };
}

describe('a name that several files export', () => {
  test('comes from a text before a bundle', async () => {
    const files = { 'a.tree': 'a = [x, y]', 'lib.arboricx': await bundle('x = 1\ny = 2'), 'b.tree': 'x = 3' };
    expect((await packed(files)).exports).toEqual(['a = [3, 2]']);
  });

  test('is no ambiguity if the trees are equal', async () => {
    const copies = {
      'one.arboricx': await bundle('x = 5'),
      'two.arboricx': await bundle('x = 5', { like: 'indexed' }),
    };
    expect((await packed({ 'a.tree': 'a = x', ...copies })).exports).toEqual(['a = 5']);
    expect((await packed({ 'a.tree': 'a = x', 'b.tree': 'x = (\\y. y) 5', 'c.tree': 'x = 5' })).exports).toEqual([
      'a = 5',
    ]);
    const endless = `x = ${LOOP}`;
    expect((await packed({ 'a.tree': 'a = △ △ 1 x', 'b.tree': endless, 'c.tree': endless })).exports).toEqual([
      'a = 1',
    ]);
  });

  test.each(['x = 6', 'x = (', `x = ${LOOP}`])('is ambiguous beside %j', async (rival) => {
    expect((await packed({ 'a.tree': 'a = x', 'b.tree': 'x = 5', 'c.tree': rival })).error.message).toContain(
      'ambiguous',
    );
  });
});

describe('a fault stops only what needs it', () => {
  test.each([
    ['b.tree', 'good = 1\nbad = (\nworse = bad', 'b.tree'],
    ['b.tree', 'good = 1\nworse = missing', 'b.tree'],
    ['b.dag', '1 △ △\n2 △ 1\n3 2 △\ngood 3\nworse △ △ △', 'b.dag'],
  ])('in %s with %j', async (name, text) => {
    const files = { 'a.tree': 'x = good\ny = worse', [name]: text, 'unused.tree': 'z z z (' };
    expect((await packed(files, { exports: ['x'] })).exports).toEqual(['x = 1']);
    expect((await packed(files)).error.input).toBe(1);
  });

  test('in the file itself, when exports are chosen', async () => {
    const { exports, warnings } = await packed({ 'a.tree': 'x = 5\n_y = (' }, { exports: ['x'] });
    expect([exports, warnings]).toEqual([['x = 5'], [expect.stringMatching(/^a.tree:2:6: warning: .*never closed/)]]);
    expect((await packed({ 'a.tree': 'x = 5\n_y = (' })).error.line).toBe(2);
  });

  test('in a file that cannot be read at all', async () => {
    const files = { 'a.tree': 'x = 5\ny = z', 'b.arboricx': Buffer.from('junk') };
    expect((await packed(files, { exports: ['x'] })).warnings.join()).toContain(
      'b.arboricx: warning: It lends no names',
    );
    expect((await packed(files)).error.message).toContain('b.arboricx could not be read');
  });

  test('and files may use each other', async () => {
    expect((await packed({ 'a.tree': 'one = 1\nthree = [two]', 'b.tree': 'two = [one, 7]' })).exports).toEqual([
      'one = 1',
      'three = [[1, 7]]',
    ]);
  });
});

test('a bundle that looks like the output of these sources is warned of, and a library is not', async () => {
  const sources = { 'a.tree': 'main = gone', 'b.tree': 'kept = 1' };
  const old = await bundle('gone = 2\nkept = 1\nmain = gone');
  expect((await packed({ ...sources, 'all.arboricx': old })).warnings).toEqual([
    expect.stringMatching(
      /^a.tree:1:8: warning: gone comes from all.arboricx, which looks like the output of a.tree and b.tree/,
    ),
  ]);
  const theirs = await bundle('gone = 2\nkept = 1\np = 1\nq = 1\nr = 1');
  expect((await packed({ ...sources, 'lib.arboricx': theirs })).warnings).toEqual([]);
});

test('exports are chosen by pattern, in order, and a name with a star is itself', async () => {
  const file = { 'a.tree': 'Qr.a = 1\nOther.b = 2\nQr.Svg.c = 3\n`x*` = 4\nxy = 5' };
  expect((await packed(file, { exports: ['Qr.Svg.c', 'Qr.*', 'x*'] })).exports).toEqual([
    'Qr.Svg.c = 3',
    'Qr.a = 1',
    'x* = 4',
  ]);
  expect((await packed(file, { exports: ['No.*'] })).error.message).toContain('a name that matches "No.*"');
  const text = fc.string({ unit: fc.constantFrom('a', 'b', '*'), maxLength: 6 });
  await holds(
    fc.property(
      text,
      text,
      (pattern, name) => matches(pattern, name) === new RegExp(`^${pattern.replaceAll('*', '.*')}$`).test(name),
    ),
  );
});

test(
  'a chain of exports is packed in a few runs, and the one that has no value is named',
  { tags: 'slow' },
  async () => {
    const chain = Array.from({ length: 2000 }, (_, i) => `f${i + 1} = \\x. △ (f${i} x) x`).join('\n');
    let runs = 0;
    const onProgress = (steps) => void (runs += Number(steps === 0));
    expect((await packFiles({ 'a.tree': `f0 = \\x. x\n${chain}` }, { onProgress })).exports).toHaveLength(2001);
    expect(runs).toBeLessThan(5);
    const limits = { ...DEFAULT_LIMITS, maxSteps: 1e6 };
    const { error } = await packFiles({ 'a.tree': `f0 = \\x. x\n${chain}\nlast = ${LOOP}\nafter = 1` }, { limits });
    expect(error).toMatchObject({ limit: 'maxSteps', line: 2002 });
  },
);

test('in any project, a file without an error packs, and one with an error does not', { tags: 'slow' }, () => {
  const name = fc.constantFrom('a', 'b', 'c', 'd', 'e', '_p');
  const body = fc.oneof(
    {
      weight: 6,
      arbitrary: fc
        .array(fc.oneof(name, fc.constantFrom('1', '2', '3')), { maxLength: 2 })
        .map((items) => `[${items.join()}]`),
    },
    { weight: 1, arbitrary: fc.constant('(') },
  );
  const text = fc
    .uniqueArray(fc.tuple(name, body), { selector: ([defined]) => defined, minLength: 1, maxLength: 3 })
    .map((lines) => lines.map((line) => line.join(' = ')).join('\n'));
  const file = fc.record({ text, home: fc.constantFrom('here', 'there') });
  const seen = new Set();
  return holds(
    fc.asyncProperty(fc.array(file, { minLength: 2, maxLength: 4 }), async (files) => {
      const inputs = files.map((input, i) => ({ name: `${i}.tree`, ...input }));
      inputs[0].text += `\nall = [${[...inputs[0].text.matchAll(/^\w+/gm)].join()}]`;
      const lenders = await readFiles(inputs, 1, host);
      const isSound = errorsOf(lenders.files[0], new Linker(lenders)).length === 0;
      // The editor hands a job only the files that are needed.
      const needed = lenders.neededBy([lenders.files[0]]).map((found) => inputs[lenders.files.indexOf(found)]);
      const [all, few] = [
        await pack(inputs, { limits: DEFAULT_LIMITS, libraries: inputs.length - 1 }, host),
        await pack(needed, { limits: DEFAULT_LIMITS, libraries: needed.length - 1 }, host),
      ];
      expect([all.bytes !== undefined, few.bytes]).toEqual([isSound, all.bytes]);
      seen.add(isSound);
    }),
    500,
  ).then(() => expect(seen.size).toBe(2));
});

test('a text that is read after an earlier version is read as if alone, and its other parts are not read again', async () => {
  const line = fc.oneof(
    anySourceText.map((text) => `x = ${text}`),
    fc.constantFrom('then = 1', 'y = if x then 1 else 2', 'λa.b = 1', 'z = λa.b', '-- note', '  1'),
  );
  const facts = ({ errors, warnings, map }) => [
    errors,
    warnings,
    map.occurrences.map(({ start, end, binding }) => [start, end, binding.kind, binding.declared]),
  ];
  await holds(
    fc.property(fc.array(line, { maxLength: 6 }), fc.nat(6), fc.nat(2), line, (lines, at, removed, added) => {
      const after = lines.toSpliced(at, removed, added).join('\n');
      expect(facts(new ParsedSource(TREE, after, '', new ParsedSource(TREE, lines.join('\n'))))).toEqual(
        facts(new ParsedSource(TREE, after)),
      );
    }),
  );
  const read = [];
  const counting = { ...TREE, readPart: (text, context) => read.push(text) && TREE.readPart(text, context) };
  new ParsedSource(counting, 'new = 0\na = 1\nb = a 3\nc = b', '', new ParsedSource(counting, 'a = 1\nb = a\nc = b'));
  expect(read.slice(3)).toEqual(['new = 0\n', 'b = a 3\n']);
});

test('a text of nothing but errors is not read to its end', { tags: 'slow' }, () => {
  const { definitions, errors } = new ParsedSource(TREE, '?\n'.repeat(2 * MAX_FAULTY_PARTS));
  expect(definitions).toHaveLength(MAX_FAULTY_PARTS);
  expect(errors.some(({ message }) => message.startsWith('The rest is not read'))).toBe(true);
});
