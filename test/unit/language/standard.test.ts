import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { open as openInLibrary } from '../../../shared';
import { commentOf, parametersOf } from '../../../shared/languages/analysis/describe';
import { STANDARD_TEXT, standardNames } from '../../../shared/languages/tree/standard';
import { fixturePath, ROOT } from '../../support/files';
import { anyTernary, libraryOf, mapSource, ternaryOf, valueOf } from '../../support/language';
import { bundleOfSource, exportsIn, open, packFiles } from '../../support/packing';
import { holds } from '../../support/property';

const library = libraryOf(STANDARD_TEXT);
const map = mapSource(STANDARD_TEXT);

/** An expression for a value of JavaScript. */
function spell(value) {
  if (Array.isArray(value)) return `[${value.map(spell).join(', ')}]`;
  return value.code ?? (typeof value === 'string' ? JSON.stringify(value) : String(value));
}
const option = (value) => ({ code: value === undefined ? '△' : `(△ ${spell(value)})` });
const pair = (a, b) => ({ code: `(△ ${spell(a)} ${spell(b)})` });
const treeOf = (expression) => ternaryOf(valueOf(expression, library));

const bool = fc.boolean();
const small = fc.nat(9);
const natural = fc.oneof(fc.bigInt(0n, 12n), fc.bigInt(0n, 2n ** 70n));
const list = fc.array(small, { maxLength: 12 });
const text = fc.string({ unit: fc.constantFrom(...'ab,🌳'), maxLength: 8 });
const shortText = fc.string({ unit: fc.constantFrom(...'a,'), maxLength: 2 });
const tree = anyTernary.map((digits) => ({ code: `0t${digits}` }));
const maybe = fc.option(small, { nil: undefined, freq: 2 }).map((held) => ({ ...option(held), held }));
const isOdd = (n) => n % 2 === 1;

const ARITHMETIC = [
  ['Std.isZero', [natural], (n) => n === 0n],
  ['Std.isOdd', [natural], (n) => n % 2n === 1n],
  ['Std.isEven', [natural], (n) => n % 2n === 0n],
  ['Std.succ', [natural], (n) => n + 1n],
  ['Std.pred', [natural], (n) => (n > 0n ? n - 1n : 0n)],
  ['Std.less', [natural, natural], (a, b) => a < b],
  ['Std.lessOrEqual', [natural, natural], (a, b) => a <= b],
  ['Std.min', [natural, natural], (a, b) => (a < b ? a : b)],
  ['Std.max', [natural, natural], (a, b) => (a < b ? b : a)],
  ['Std.add', [natural, natural], (a, b) => a + b],
  ['Std.sub', [natural, natural], (a, b) => (a < b ? 0n : a - b)],
  ['Std.mul', [natural, natural], (a, b) => a * b],
  ['Std.div', [natural, natural], (a, b) => (b > 0n ? a / b : 0n)],
  ['Std.mod', [natural, natural], (a, b) => (b > 0n ? a % b : a)],
  ['Std.pow', [fc.bigInt(0n, 20n), fc.bigInt(0n, 20n)], (a, b) => a ** b],
];

const MODELS = [
  ...ARITHMETIC,
  ['Std.id', [tree], (x) => x],
  ['Std.const', [tree, tree], (x) => x],
  ['Std.compose Std.succ (Std.mul 2)', [small], (n) => 2 * n + 1],
  ['Std.flip Std.pair', [small, small], (a, b) => pair(b, a)],
  ['Std.not', [bool], (a) => !a],
  ['Std.and', [bool, bool], (a, b) => a && b],
  ['Std.or', [bool, bool], (a, b) => a || b],
  ['Std.xor', [bool, bool], (a, b) => a !== b],
  ['Std.equal', [tree, tree], (a, b) => a.code === b.code],
  ['(\\x. Std.equal x x)', [tree], () => true],
  ['Std.equal', [shortText, shortText], (a, b) => a === b],
  ['(\\a b. [Std.first (△ a b), Std.second (△ a b)])', [tree, tree], (a, b) => [a, b]],
  ['(\\x. [Std.none, Std.some x])', [tree], (x) => [option(), option(x)]],
  ['Std.isSome', [maybe], ({ held }) => held !== undefined],
  ['Std.withDefault', [small, maybe], (fallback, { held }) => held ?? fallback],
  ['Std.mapOption Std.succ', [maybe], ({ held }) => option(held === undefined ? held : held + 1)],
  ['Std.divMod', [natural, natural], (a, b) => (b > 0n ? pair(a / b, a % b) : pair(0, a))],
  ['Std.isEmpty', [list], (xs) => xs.length === 0],
  ['Std.head', [list], (xs) => option(xs[0])],
  ['Std.tail', [list], (xs) => xs.slice(1)],
  ['Std.foldLeft Std.pair', [small, list], (start, xs) => xs.reduce((done, x) => pair(done, x), start)],
  ['Std.foldRight Std.pair', [small, list], (start, xs) => xs.reduceRight((done, x) => pair(x, done), start)],
  ['Std.length', [list], (xs) => xs.length],
  ['Std.sum', [list], (xs) => xs.reduce((a, b) => a + b, 0)],
  ['Std.reverse', [list], (xs) => xs.toReversed()],
  ['Std.append', [list, list], (xs, ys) => [...xs, ...ys]],
  ['Std.concat', [fc.array(list, { maxLength: 4 })], (lists) => lists.flat()],
  ['Std.map Std.succ', [list], (xs) => xs.map((x) => x + 1)],
  ['Std.filter Std.isOdd', [list], (xs) => xs.filter(isOdd)],
  ['Std.find Std.isOdd', [list], (xs) => option(xs.find(isOdd))],
  ['Std.any Std.isOdd', [list], (xs) => xs.some(isOdd)],
  ['Std.all Std.isOdd', [list], (xs) => xs.every(isOdd)],
  ['Std.contains', [small, list], (x, xs) => xs.includes(x)],
  ['Std.take', [small, list], (n, xs) => xs.slice(0, n)],
  ['Std.drop', [small, list], (n, xs) => xs.slice(n)],
  ['Std.at', [small, list], (i, xs) => option(xs[i])],
  ['Std.range', [small, small], (from, to) => [...Array(to).keys()].slice(from)],
  ['Std.repeat', [small, small], (n, x) => Array(n).fill(x)],
  ['Std.zip', [list, list], (xs, ys) => xs.slice(0, ys.length).map((x, i) => pair(x, ys[i]))],
  ['Std.sort', [list], (xs) => xs.toSorted((a, b) => a - b)],
  [
    'Std.sortBy (\\a b. Std.less (Std.mod a 3) (Std.mod b 3))',
    [list],
    (xs) => xs.toSorted((a, b) => (a % 3) - (b % 3)),
  ],
  ['Std.show', [natural], String],
  ['Std.isDigit', [fc.integer({ min: 45, max: 60 })], (code) => /\d/.test(String.fromCharCode(code))],
  [
    'Std.parse',
    [fc.stringMatching(/^[/-:]{0,6}$/)],
    (digits) => option(/^\d+$/.test(digits) ? BigInt(digits) : undefined),
  ],
  ['Std.startsWith', [shortText, text], (prefix, whole) => whole.startsWith(prefix)],
  ['Std.join', [shortText, fc.array(text, { maxLength: 4 })], (separator, texts) => texts.join(separator)],
  ['Std.split', [shortText, text], (separator, whole) => (separator ? whole.split(separator) : [whole])],
];

/** One run for many cases, since starting the evaluator takes longer than a case does. */
const casesOf = (parameters) => fc.array(fc.tuple(...parameters), { minLength: 20, maxLength: 20 });

test.each(MODELS)('%s agrees with JavaScript', (fn, parameters, model) =>
  holds(
    fc.property(casesOf(parameters), (cases) => {
      const calls = cases.map((args) => `${fn} ${args.map(spell).join(' ')}`);
      expect(treeOf(`[${calls.join()}]`)).toBe(treeOf(spell(cases.map((args) => model(...args)))));
    }),
    3,
  ),
);

test.each(ARITHMETIC)('%s takes numbers whose highest bits are false', (fn, parameters, model) =>
  holds(
    fc.property(casesOf(parameters), (cases) => {
      const calls = cases.map((args) => `Std.show (${fn} ${args.map((n) => `(${n} ++ [false, false])`).join(' ')})`);
      const results = cases.map((args) => model(...args));
      if (typeof results[0] !== 'boolean') expect(treeOf(`[${calls.join()}]`)).toBe(treeOf(spell(results.map(String))));
      else expect(treeOf(`[${calls.join().replaceAll('Std.show', 'Std.id')}]`)).toBe(treeOf(spell(results)));
    }),
    2,
  ),
);

test('an endless list is taken only as far as it is needed', () => {
  const used = 'Std.take 2 (Std.map Std.succ all), Std.find Std.isOdd all, Std.all Std.isZero all, Std.at 3 all';
  expect(treeOf(`let from = \\n. △ n (from (Std.succ n)) in let all = from 0 in [${used}]`)).toBe(
    treeOf('[[1, 2], △ 1, false, △ 3]'),
  );
});

test('a function that lacks any one of its arguments has a normal form, and so can be packed', () => {
  const sample = (name) =>
    /^(f|g|test|less)$/.test(name)
      ? 'Std.const'
      : /^(lists|texts|numbers)$/.test(name)
        ? '[1, 6]'
        : /^(option)$/.test(name)
          ? '(△ 1)'
          : '5';
  const partial = map.definitions
    .filter(({ name }) => standardNames().has(name))
    .flatMap((definition) => {
      const parameters = parametersOf(map, definition);
      return parameters.map(
        (_, open) =>
          `(\\x. ${definition.name} ${parameters.map((name, i) => (i === open ? 'x' : sample(name))).join(' ')})`,
      );
    });
  expect(partial.length).toBeGreaterThan(standardNames().size);
  for (const fn of partial) expect(() => valueOf(fn, library), fn).not.toThrow();
});

test('each name has a comment, a model above and a place in the manual', () => {
  const wordsOf = (whole) => new Set(whole.match(/Std\.(?!tree)\w+/g));
  expect(map.definitions.filter((definition) => commentOf(map, definition).length === 0)).toEqual([]);
  expect(new Set(library.exports.map(({ name }) => name))).toEqual(standardNames());
  expect(wordsOf(MODELS.map(([fn]) => fn).join(' '))).toEqual(standardNames());
  expect(wordsOf(readFileSync(join(ROOT, 'docs/standard-library.md'), 'utf8'))).toEqual(standardNames());
});

test('the trees are the released ones', async () => {
  const names = [...standardNames()];
  const { programs } = await bundleOfSource(names.map((name, i) => `n${i} = ${name}`).join('\n'));
  const hashes = Object.fromEntries(programs.exports.map(({ node }, i) => [names[i], programs.hashOf(node)]));
  expect(hashes).toEqual(JSON.parse(readFileSync(fixturePath('standard-hashes.json'), 'utf8')));
});

test.each([
  [{ 'a.tree': 'x = Std.show (Std.mul 6 7)' }, ['x = "42"']],
  [{ 'a.lamb': 'x = Std.show $ Std.add 40 2' }, ['x = "42"']],
  [{ 'a.dag': 'k △ △\n_x Std.not k\nx _x' }, ['x = 0']],
  [{ 'a.tree': 'Std.add = \\_ _. 7\nx = [Std.add 1 1, Std.mul 3 3]' }, ['x = [7, 9]']],
  [{ 'a.tree': 'x = Std.add', 'b.tree': 'Std.add = 7' }, ['x = 7']],
])('%j packs to %j', async (files, expected) => {
  expect(await exportsIn((await packFiles(files, { exports: ['x'] })).bytes)).toEqual(expected);
});

test('a bundle that is only held in reserve still comes first', async () => {
  const { bytes } = await packFiles({ 'b.tree': 'Std.add = 7' });
  const reserve = async () => [{ name: 'b.arboricx', bytes, isLastResort: true }];
  expect(await exportsIn((await packFiles({ 'a.tree': 'x = Std.add' }, { reserve })).bytes)).toEqual(['x = 7']);
});

test('only what is used is packed', async () => {
  const used = await packFiles({ 'a.tree': 'not = Std.not' });
  expect(used.bytes).toEqual((await packFiles({ 'a.tree': 'not = \\a. if a then false else true' })).bytes);
  expect((await open(used.bytes)).programs.exports).toHaveLength(1);
});

test.each([
  [{ 'a.tree': 'odd = 1\nx = add' }, 'Did you mean Std.add?'],
  [{ 'a.tree': 'x = add', 'b.tree': 'y = 1' }, 'Did you mean Std.add?'],
  [{ 'a.tree': 'x = Std.lenght' }, 'Did you mean Std.length?'],
  [{ 'a.tree': 'Nat.add = 1\nx = add' }, 'Did you mean Nat.add?'],
  [{ 'a.tree': 'x = _half' }, 'Unknown name _half'],
])('%j says %s', async (files, message) => {
  expect((await packFiles(files)).error.message).toContain(message);
});

test('an expression over a bundle knows the names that the bundle lacks', async () => {
  const program = await openInLibrary((await packFiles({ 'a.tree': 'six = 6\nStd.succ = 0' })).bytes);
  expect(await program.evaluate('[Std.mul six 7, Std.succ]', { as: ['nat'] })).toEqual([42n, 0n]);
  await expect(program.evaluate('add 1 2')).rejects.toThrow('Did you mean Std.add?');
});
