import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { NONE, UNKNOWN } from '../../../shared/calculus/dag';
import { compileExpression } from '../../../shared/languages/tree/syntax';
import { MAX_EXPRESSION_NODES, ExpressionDecompiler } from '../../../shared/decompiler/expression';
import { decompile, MAX_SOURCE_NODES } from '../../../shared/decompiler/source';
import { readingText } from '../../../shared/program/reading-text';
import { corpus, fixturePath, ROOT } from '../../support/files';
import { chain, libraryOf, ternaryOf, valueOf } from '../../support/language';
import { bundleOfSource, open } from '../../support/packing';
import { areSame, libraryOfTree, readBack, readingOf, resultOf, treeOf, wordsIn } from './support';

const prelude = (await open(corpus('valid/prelude'))).programs;
const WAIT = '_wait = \\f x. △ (△ (△ (△ (△ △ f)) (△ △ x))) (\\y. y)\n';
const MAP = 'case xs of | [] -> [] | △ x rest -> △ (f x) (go rest)';
const READ_MAP = "map = \\f xs. case xs of | [] -> [] | △ x xs' -> △ (f x) (map f xs')";

/** A working program with a part swapped, as the fuzz tests make them. */
const mutant = (name) =>
  libraryOf(`root = 0t${readFileSync(fixturePath(`mutants/${name}.ternary`), 'utf8').replace(/\s/g, '')}`);

describe('the prelude', () => {
  const { text, packed, definitions } = readBack(prelude);

  test('reads as it was written', () => {
    expect(text).toContain(`
add = \\n m. case n of
  | △ b n' -> (case m of
    | △ c m' ->
        let k = add n' m' in
        if b (if c (△ false (succ k)) (△ true k)) (△ c k)
    | _ -> n)
  | _ -> m
`);
    expect(text).toContain('\nlength = foldr (\\_. succ) 0\nsum = foldr add 0\n');
    expect(text).toContain('\nprimes = [2, 3, 5, 7, 11, 13]  -- exact\ngreeting = "Grüße, 世界 🌳"  -- exact\n');
    expect(wordsIn(text)).toBeLessThan(600);
  });

  test.each([
    'add 300 77',
    'mul 12 13',
    'fib 12',
    'sort [5, 1, 4, 2]',
    'take 3 (from 8)',
    'size "ab"',
    'greet "you"',
    'equal primes primes',
    'map (add 1) (reverse primes)',
  ])('gives the same for %s', (expression) =>
    expect(ternaryOf(valueOf(expression, packed))).toBe(ternaryOf(valueOf(expression, prelude))),
  );

  test('knows the node and the line of each definition', () => {
    expect(definitions.map(({ line }) => text.split('\n')[line].split(' ')[0])).toEqual(
      definitions.map(({ name }) => name),
    );
    expect(definitions.filter(({ node }) => node === undefined)).toEqual([]);
  });

  test('keeps what a chosen export needs private', () => {
    const shown = [prelude.exports.findIndex(({ name }) => name === 'add')];
    expect(decompile(prelude, { shown }).definitions.map(({ name }) => name)).toEqual(['_if', '_succ', 'add']);
  });
});

test.each([
  ['its own name', `map = \\f xs. let go = map f in ${MAP}`],
  ['a let', `map = \\f. let go = \\xs. ${MAP} in go`],
  [
    'a delayed Y',
    `${WAIT}_fix = \\f. _wait (\\x. x x) (\\x. f (_wait (\\x. x x) x))\nmap = \\f. _fix (\\go xs. ${MAP})`,
  ],
  ['self-application', `map = \\f. (\\x. x x) (\\self xs. (\\go. ${MAP}) (self self))`],
  [
    'a triage on its own tree',
    `_knot = \\_. △ (△ △ △) (\\q. q (△ q))\n_fix = \\f. △ (△ _knot) (△ (\\x. f (△ (△ _knot) x)))\nmap = \\f. _fix (\\go xs. ${MAP})`,
  ],
])('recursion through %s reads as recursion', (_, source) => {
  expect(readingOf(source)).toEqual([READ_MAP]);
});

test.each([
  ['not = △ (△ true (△ △ false)) △', ['not = \\b. if b then false else true']],
  ['swap = △ (△ △ △) (\\a b. △ b a)', ['swap = \\p. case p of | △ u v -> △ v u']],
  ['flip = (\\s k. s (s (k s) (s (k k) s)) (k k)) (\\x y. △ (△ x) y) (△ △)', ['flip = \\f x y. f y x']],
  ['table = [△ "a" (△ 1), △ (△ 2)]', ['table = [△ "a" (△ 1), △ (△ 2)]']],
  ['f = \\g x. (\\y. △ y (△ y x)) (g x x)', ['f = \\g x. let r = g x x in △ r (△ r x)']],
  ['rows = [△ "key" "value", △ 8 2, [8, 2]]', ['rows = [△ "key" "value", △ 8 2, [8, 2]]']],
  ['ok = \\v rest. △ true (△ v rest)', ['ok = \\x y. △ true (△ x y)']],
  ['err = \\code rest. △ false (△ code rest)', ['err = \\x y. △ false (△ x y)']],
  ['pair = \\x y. △ y x', ['pair = \\x y. △ y x']],
  ['f = \\n. △ true (△ true n)', ['f = \\x. △ true (△ true x)']],
  [
    'f = \\b. △ true (case b of | [] -> b | △ h r -> △ false r)',
    ["f = \\n. △ true (case n of | 0 -> n | △ _ n' -> △ false n')"],
  ],
  ['yes = true\nBool.true = true', ['yes = △ △', 'Bool.true = true']],
  ['a = \\x. x x 5\nlonger = a', ['a = \\g. g g 5', 'longer = a']],
])('%s', (source, expected) => {
  const unnamed = (lines) => lines.map((line) => line.replace(/\b[fg]\b/g, 'f'));
  expect(unnamed(readingOf(source))).toEqual(unnamed(expected));
});

test('a private function that is used twice gets a name, and the default export stays the first', () => {
  const twice = '_step = \\n. case n of | [] -> "none" | △ b r -> if b then [r, 7] else △ 9 r\n';
  const reading = readingOf(
    `${twice}_other = \\x. _step (_step x)\nmain = \\x. [_step (x 1), _other (x 2), x]\nother = _other`,
  );
  expect(reading.map((line) => line.split(' ')[0])).toEqual([
    expect.stringMatching(/^_none_[a-z]{4}$/),
    '_other',
    'main',
    'other',
  ]);
});

test('a function that is taken apart stays the tree that it is', () => {
  const source = `${readFileSync(join(ROOT, 'test/fixtures/corpus/prelude.tree'), 'utf8')}\nisAdd = \\f. equal f add`;
  const library = libraryOf(source);
  const isAdd = treeOf(readBack(library).packed, 'isAdd');
  expect(ternaryOf(resultOf(isAdd, [`0t${ternaryOf(treeOf(library, 'add'))}`], 1e8))).toBe('10');
});

test('a function that comes down to a constructor is not taken for that tree', () => {
  const library = libraryOf('root = 0t12211201000');
  expect(areSame(treeOf(readBack(library, { exact: true }).packed, 'root'), treeOf(library, 'root'))).toBe(true);
});

test('a reading that would not end when packed gives way to the tree', () => {
  const library = libraryOf(`${WAIT}_from = \\n. △ n (_from (△ n))\nlater = \\x. _wait _from 0 x`);
  expect(readBack(library).definitions).toContainEqual(expect.objectContaining({ name: 'later', isExact: true }));
});

test('so does one that grows far past its tree', { tags: 'slow' }, () => {
  const { text, definitions } = readBack(mutant('runaway'));
  expect(definitions.at(-1)).toMatchObject({ name: 'root', isExact: true });
  expect(wordsIn(text)).toBeLessThan(1000);
});

test('a lookup table folds into a few templates', () => {
  const tableOf = (bits, value) =>
    bits === 0
      ? `△ (△ (\\k. k ${value} k) (△ △ △)) △`
      : `△ (△ (\\k. k ${value} k) (△ △ △)) (△ (△ (${tableOf(bits - 1, 2 * value)}) (\\_. ${tableOf(bits - 1, 2 * value + 1)})) △)`;
  const library = libraryOf(`look = \\n. ${tableOf(7, 1)} n (\\x _. x)`);
  const { text, packed } = readBack(library);
  expect(wordsIn(text)).toBeLessThan(4 * 255);
  expect(ternaryOf(valueOf('look 77', packed))).toBe(ternaryOf(valueOf('look 77', library)));
});

describe('work is bounded', { tags: 'slow' }, () => {
  const numbers = Array.from({ length: 100_000 }, (_, i) => i).join(', ');
  test.each([
    ['a tree of 2^200 nodes', () => libraryOfTree(chain(200)), 1000],
    ['a list of 100,000 items', () => libraryOf(`root = [${numbers}]`), 100_001],
    ['5,000 stems', () => libraryOfTree(chain(5000, (below) => [below, NONE])), 6000],
    ['5,000 forks to the left', () => libraryOfTree(chain(5000, (below) => [below, 0])), 12_000],
    ['a tree that diverges when applied', () => libraryOf(`${WAIT}root = _wait (\\x. x x) (\\x. x x)`), 100],
    ['one that grows when applied', () => libraryOf(`${WAIT}root = _wait (\\x. x x) (\\x. x x x)`), 100],
    [
      'one that doubles its argument 2^16 times',
      () => libraryOf(`_two = \\f x. f (f x)\nroot = _two _two _two _two (\\x. △ x x)`),
      400_000,
    ],
    [
      'one that makes a tree of 2^128 nodes when applied',
      () =>
        libraryOf(
          `${WAIT}_two = \\f x. f (f x)\n_d = \\x. △ x x\nroot = _wait (\\s y. △ y (${'_two ('.repeat(7)}_d${')'.repeat(7)} s)) 5`,
        ),
      2000,
    ],
    [
      'one that names 2,048 parts',
      () => libraryOf(`${WAIT}_two = \\f x. f (f x)\nroot = \\g. ${'_two ('.repeat(11)}\\x. g x x${')'.repeat(11)}`),
      2000,
    ],
    [
      'one that diverges in one arm',
      () => libraryOf(`root = \\b. if b then (\\x. x x) (\\y. b y y) else (\\x. x x) (\\y. y y b)`),
      200,
    ],
  ])('%s', (_, make, mostWords) => {
    const library = make();
    const { text, packed, definitions } = readBack(library);
    expect(wordsIn(text)).toBeLessThanOrEqual(mostWords);
    expect(text.split('\n').filter((line) => line.length > 250)).toEqual([]);
    expect(areSame(treeOf(packed, 'root'), treeOf(library, 'root'))).toBe(definitions.at(-1).isExact);
  });
});

test('a bundle past the limit on nodes is refused', { tags: 'slow' }, () => {
  expect(() => readBack(libraryOfTree(chain(MAX_SOURCE_NODES + 1)))).toThrow(/more than 2,000,000 distinct nodes/);
});

test('an export whose tree is incomplete is left out, and the rest is read', () => {
  const dag = { left: Int32Array.of(NONE, 0, UNKNOWN), right: Int32Array.of(NONE, NONE, 1) };
  const exports = [
    { name: 'lost', node: 2 },
    { name: 'gone', node: UNKNOWN },
    { name: '_kept', node: 1 },
  ];
  const { text } = readBack({ dag, exports });
  expect(text).toMatch(/lost is left out.*\n.*gone is left out[^]*exports this as _kept.*\nexport_kept = △ △/);
});

describe('a short reading', () => {
  const reader = new ExpressionDecompiler(prelude);
  const read = (expression, maxLength = 200) => reader.read(valueOf(expression, prelude), { maxLength });

  test.each([
    ['sum', { kind: 'function', parameters: ['xs'], text: 'foldr add 0', name: 'sum' }],
    ['map succ', { kind: 'function', parameters: ['xs'], text: 'map succ', name: undefined }],
    ['atMost', { parameters: ['n', 'm'], text: expect.stringMatching(/^let go = .* in go true$/) }],
    ['[not, succ]', { kind: 'data', parameters: [], text: '[not, succ]' }],
    ['primes', { kind: 'data', text: '[2, 3, 5, 7, 11, 13]', cut: false }],
  ])('of %s', (expression, expected) => expect(read(expression)).toMatchObject(expected));

  test('of a triage without handlers, in a function that is handed itself, is an expression', () => {
    const { text, cut } = read('0t21202111010111122000', 2000);
    expect([cut, compileExpression(text, prelude).error]).toEqual([false, undefined]);
  });

  test('of a function that builds endless data does not write it as a let that mentions itself', () => {
    const library = mutant('endless-data');
    const { text } = new ExpressionDecompiler(library).read(treeOf(library, 'root'), { maxLength: 4000 });
    expect(compileExpression(text, library).error).toBeUndefined();
  });

  test('is cut to its length, and refused past its limit', () => {
    expect(read('add', 12)).toMatchObject({ text: '\\n m. case …', cut: true });
    expect(reader.read(chain(MAX_EXPRESSION_NODES - 1), { maxLength: 9 }).cut).toBe(true);
    expect(reader.read(chain(MAX_EXPRESSION_NODES), { maxLength: 9 })).toBeUndefined();
  });

  test('stays refused however often it is asked for', async () => {
    const numbers = Array.from({ length: 0.75 * MAX_EXPRESSION_NODES }, (_, number) => number);
    const { programs } = await bundleOfSource(`numbers = [${numbers.join(', ')}]`);
    const large = new ExpressionDecompiler(programs);
    const tree = { dag: programs.dag, root: programs.exports[0].node };
    expect([1, 2, 3].map(() => large.read(tree, { maxLength: 9 }))).toEqual([undefined, undefined, undefined]);
  });
});

describe('the text that Compare shows', () => {
  const changed = async (before, after) => {
    const [a, b] = await Promise.all(
      [before, after].map(async (source) => readingText(await bundleOfSource(source)).split('\n')),
    );
    return b.filter((line) => !a.includes(line));
  };
  const HASH = expect.stringMatching(/^-- #[0-9a-f]{64}$/);

  test('has the line that changed, and the hash of all that uses it', async () => {
    const source = (n) => `size = \\x. case x of | △ -> ${n} | △ u -> u | △ u v -> v\nuse = \\x. [size x, x]\nrest = 1`;
    expect(await changed(source(5), source(6))).toEqual([HASH, '  | △ -> 6', HASH]);
  });

  test('shows a change between trees that read the same', async () => {
    expect(await changed('f = \\g x. g x x 5', 'f = \\g x. △ △ (g x x 5) x')).toEqual([HASH]);
  });

  test('takes a damaged bundle', async () => {
    expect(readingText(await open(corpus('invalid/export-absent')))).toMatch(/^-- Not a valid bundle[^]*\nnot = \?\n$/);
  });
});
