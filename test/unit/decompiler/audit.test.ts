import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { nativeSha256 } from '../../../server/node/sha256';
import { namesByNode } from '../../../shared/calculus/preferred-name';
import { decompile, helpersOf, TooLargeToDecompile } from '../../../shared/decompiler';
import { compareBundles } from '../../../shared/program/compare';
import { libraryFunctionsOf, programStrings, stringLines } from '../../../shared/program/decompile';
import { diffSources } from '../../../shared/program/source-diff';
import { hunksOf } from '../../../shared/program/unified-diff';
import { fixturePath } from '../../support/files';
import { libraryOf, ternaryOf, valueOf } from '../../support/language';
import { bundleOfSource } from '../../support/packing';
import { readBack } from './support';

const LEXER = readFileSync(fixturePath('decompiled/lexer.tree'), 'utf8');
const LISTS = `fold = \\f z xs. case xs of | [] -> z | △ x rest -> f x (fold f z rest)
join = \\xs ys. fold △ ys xs
fold_fast = fold
unused = \\x. [x, x, 5]
broken = missing 1`;

async function diffOf(before, after) {
  const bundles = await Promise.all([before, after].map((source) => bundleOfSource(source)));
  const { changed } = compareBundles(...bundles).exports;
  const sides = bundles.map(({ programs }) => programs);
  return {
    changed,
    ...diffSources(
      sides,
      changed.map(({ name }) => name),
    ),
  };
}

test('a library lends its names to the trees that it exports, and the source packs without it', async () => {
  const libraries = await libraryFunctionsOf([{ name: 'lists.tree', text: LISTS }], { sha256: nativeSha256 });
  const program = libraryOf(
    `${LISTS.replace(/\nfold_fast[^]*/, '').replace(/fold|join/g, '_$&')}\nmain = \\x. _join x (_fold _join "" [x, x])`,
  );
  const { text, packed, definitions } = readBack(program, { libraries });
  expect(definitions.map(({ name }) => name)).toEqual(['_fold', '_join', 'main']);
  expect(text).toContain('\n-- fold, from lists.tree\n_fold = ');
  expect(ternaryOf(valueOf('main "ab"', packed))).toBe(ternaryOf(valueOf('"ababab"')));
});

test('the strings of a program are listed with their users', async () => {
  const { programs } = await bundleOfSource('a = \\x. "one\\n" ++ x\nb = \\x. [x "two", "one\\n"]');
  expect(stringLines(programStrings(programs))).toEqual(['"one\\n"  a, b', '"two"    b']);
});

describe('what changed', () => {
  test('a character that is compared is one line, and no helper is renamed', async () => {
    const { lines, unexplained } = await diffOf(LEXER, LEXER.replace("'#'", "'%'"));
    expect(lines.filter((line) => /^[-+]/.test(line))).toEqual([
      expect.stringContaining("'#'"),
      expect.stringContaining("'%'"),
    ]);
    expect(unexplained).toEqual([]);
  });

  test('a helper that gets another name is compared with its old self', async () => {
    const source = (end) =>
      `_go = \\xs n. case xs of\n | [] -> ${end}\n | △ x r -> if x then _go r [n, x] else △ x (_go r n)\nf = \\xs. [_go xs 9]`;
    const { lines } = await diffOf(source('n'), source('[n]'));
    expect(lines.filter((line) => line.startsWith('@@'))).toHaveLength(2);
  });

  test('trees that differ and read the same are named', async () => {
    expect(await diffOf('f = \\g x. g x x 5', 'f = \\g x. △ △ (g x x 5) x')).toMatchObject({
      lines: [],
      unexplained: ['f'],
    });
  });

  test.each([
    ['\\g x. g x N', 45, 46],
    ['\\g x. g x N', 44, 48],
    ['\\g x y. g N (y x)', 100, 101],
    ['\\g x. △ (g x) N', 12, 13],
    ['[7, N]', 180, 184],
  ])('in %s, %d to %d is reported so', async (body, from, to) => {
    const { changed } = await diffOf(...[from, to].map((number) => `f = ${body.replace('N', number)}`));
    expect(changed[0].differences[0].within).toEqual({ before: String(from), after: String(to) });
  });

  test('hunks are numbered by the lines of the whole text', () => {
    const lines = [...'abcdefghijklmnopqrst'];
    const after = lines.with(1, 'B').toSpliced(15, 1);
    expect(hunksOf({ lines, start: 10 }, { lines: after, start: 20 }, 'f').join('|')).toBe(
      '@@ -11,5 +21,5 @@ f| a|-b|+B| c| d| e|@@ -23,7 +33,6 @@ f| m| n| o|-p| q| r| s',
    );
  });
});

test('the functions that the source names are listed by those names, unless time runs out', () => {
  const program = libraryOf('_go = \\xs. case xs of | [] -> 1 | △ x r -> [x, _go r]\nf = \\a b. [_go a, b]');
  const names = readBack(program, { hasDefault: false }).definitions.map(({ name }) => name);
  expect(helpersOf(program).map(({ name, parameters }) => [name, parameters.length])).toEqual([
    [names[0], 1],
    ['f', 2],
  ]);
  expect(() => helpersOf(program, [0], 0)).toThrow(TooLargeToDecompile);
});

test('of the names of a tree, the chosen one comes first, and then the shortest', () => {
  const exports = ['map__common', 'List.map', 'map__fast', ''].map((name) => ({ name, node: 3 }));
  expect([[], ['other', 'map__fast']].map((chosen) => namesByNode(exports, chosen).get(3))).toEqual([
    'List.map',
    'map__fast',
  ]);
});

test('a table of many computed values is one stretch of lines, which ends where the written code starts', () => {
  const tableOf = (bits, value) => {
    const onBit = () => `△ (△ (${tableOf(bits - 1, 2 * value)}) (\\_. ${tableOf(bits - 1, 2 * value + 1)})) △`;
    return `△ (△ (\\k. k ${value} k) (△ △ △)) (${bits === 0 ? '△' : onBit()})`;
  };
  const program = libraryOf(`look = \\n. ${tableOf(7, 1)} n (\\x _. x)`);
  const { text, tables, definitions } = decompile(program, { shown: [0] });
  expect(tables).toHaveLength(1);
  expect(text.split('\n')[tables[0].start]).toMatch(/^-- Generated tables/);
  expect(definitions.filter(({ line }) => line > tables[0].end).map(({ name }) => name)).toEqual(['look']);
});
