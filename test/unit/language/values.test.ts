import { describe, expect, test } from 'vitest';
import { NONE, UNKNOWN } from '../../../shared/calculus/dag';
import { dataLabel, describeTreeSize, measure, print, readings } from '../../../shared/calculus/values';
import { MAX_EXACT_SIZE_BITS } from '../../../shared/calculus/values/measure';
import { MAX_AUTO_TREE_SIZE, MAX_PRINTED_LENGTH } from '../../../shared/calculus/values/print';
import { MAX_READING_ITEMS } from '../../../shared/calculus/values/readings';
import { chain, libraryOf, valueOf } from '../../support/language';

const stems = (count) => chain(count, (below) => [below, NONE]);

describe('print', () => {
  test.each([
    '0',
    'true',
    '18446744073709551616',
    '"Grüße, 世界 🌳"',
    '"Привет"',
    '"a\\n\\"b\\"\\\\"',
    '[0, 2, 5]',
    '[100, 200, 300]',
    '[true, false]',
    '["", "ab"]',
    '[[], [2, 3]]',
    '["name", △ (△ △)]',
    '△ (△ (△ △)) △',
    '△ △ (△ △)',
  ])('auto gives %s as it was written', (expression) => {
    expect(print(valueOf(expression), 'auto')).toEqual({ text: expression });
  });

  test.each([
    ['nat', '[true, false]', '1'],
    ['bool', '△', 'false'],
    ['string', '△', '""'],
    ['string', '[27, 155, 8238]', '"\\u001b\\u009b\\u202e"'],
    ['list', '△', '[]'],
    ['list', '2', '[false, true]'],
    ['list', '"hi"', '[104, 105]'],
    ['list', '[0t110, 3]', '[△ (△ △), 3]'],
    ['term', '1', '△ (△ △) △'],
    ['ternary', '1', '2100'],
    ['dag', '△', '△'],
    ['dag', '△ true true', '1 △ △\n2 △ 1\n3 2 1\n3'],
  ])('%s of %s is %j', (notation, expression, text) => {
    expect(print(valueOf(expression), notation)).toEqual({ text });
  });

  test.each([
    ['nat', '"hi"', /not a number .* It is "hi"/],
    ['bool', '2', /not a boolean .* It is 2/],
    ['string', '[55296]', /not a string/],
    ['string', '[1114112]', /not a string/],
    ['list', '△ △ true', /not a list/],
  ])('%s of %s is refused', (notation, expression, refusal) => {
    expect(print(valueOf(expression), notation).refusal).toMatch(refusal);
  });

  test('names stand for the parts of a term, but not for the whole or for △ △', () => {
    const { dag, exports } = libraryOf('`the id` = 0t21100\nk = △ △\npair = △ `the id` k');
    const nameOf = (node) => exports.find((found) => found.node === node)?.name;
    expect(print({ dag, root: exports[2].node }, 'term', nameOf).text).toBe('△ `the id` (△ △)');
  });

  test('a tree of 2^200 nodes is shared by auto, and refused with its size as a tree', () => {
    expect(print(chain(200), 'auto').text.split('\n')).toHaveLength(401);
    for (const notation of ['term', 'ternary', 'list']) {
      expect(print(chain(200), notation).refusal).toContain('about 3.2 × 10^60 nodes as a tree (201 distinct nodes)');
    }
  });

  test('auto turns to the shared form just past its limit', () => {
    expect(print(stems(MAX_AUTO_TREE_SIZE - 1), 'auto').text).toMatch(/^△ \(△/);
    expect(print(stems(MAX_AUTO_TREE_SIZE), 'auto').text).toMatch(/^1 △ △\n/);
  });

  test('long data stays data', () => {
    const text = JSON.stringify('long text '.repeat(10_000));
    expect(print(valueOf(text), 'auto').text).toBe(text);
  });

  test('printing is refused just past its length', () => {
    const doublings = Math.log2(MAX_PRINTED_LENGTH) - 1;
    const withStems = (count) => chain(doublings + count, (below) => [below, below < doublings ? below : NONE]);
    expect(print(withStems(1), 'ternary').text).toHaveLength(MAX_PRINTED_LENGTH);
    expect(print(withStems(2), 'ternary').refusal).toContain('16,777,217 nodes');
  });
});

describe('readings', () => {
  const shown = (tree, maxLength = 40) => readings(tree, maxLength).map(({ kind, text }) => `${kind} ${text}`);

  test.each([
    ['△', ['number 0', 'boolean false', 'list []', 'string ""']],
    ['true', ['boolean true']],
    ['2', ['number 2', 'list [false, true]']],
    ['"hi"', ['string "hi"', 'list [104, 105]']],
    ['[2, 3]', ['list [2, 3]', 'string "\\u0002\\u0003"']],
    ['0t110', []],
  ])('of %s', (expression, expected) => {
    expect(shown(valueOf(expression))).toEqual(expected);
  });

  test('are cut to the length asked for', () => {
    expect(readings(valueOf('"abcdefghijk"'), 6)[0]).toEqual({ kind: 'string', text: '"abcd…', cut: true });
    expect(readings(chain(100_000), 30)).toMatchObject([{ kind: 'list', cut: true }]);
  });

  test('judge a long list by its start', () => {
    const endingBadly = (items) => valueOf(`0t${'20'.repeat(items)}10`);
    expect(shown(endingBadly(MAX_READING_ITEMS))).toEqual([]);
    expect(shown(endingBadly(MAX_READING_ITEMS + 1), 8)[0]).toBe('list [0, 0, …');
  });

  test('tolerate what a damaged file lacks', () => {
    const dag = { left: Int32Array.of(NONE, UNKNOWN, 0, UNKNOWN), right: Int32Array.of(NONE, 0, UNKNOWN, UNKNOWN) };
    expect([1, 2, 3, UNKNOWN].map((root) => shown({ dag, root }))).toEqual([['list [?]'], [], [], []]);
    expect(dataLabel({ dag, root: 1 }, 20)).toBeUndefined();
    expect(measure({ dag, root: 1 })).toBeUndefined();
    expect(print({ dag, root: 1 }, 'auto').refusal).toContain('missing');
  });
});

test.each([
  ['42', '42'],
  ['"hi"', '"hi"'],
  ['[2, 3, 5]', '[2, 3, 5]'],
  ['"a rather long text"', '"a rather l…'],
  ['△', undefined],
  ['1', undefined],
  ['0t21100', undefined],
  ['\\_. "text"', undefined],
  ['\\x y. y x', undefined],
])('the label of %s is %s', (expression, label) => {
  expect(dataLabel(valueOf(expression), 12)).toBe(label);
});

describe('measure', () => {
  test('counts nodes with and without sharing', () => {
    expect(measure(valueOf('0t21100'))).toEqual({ distinctNodes: 4, treeSize: 5n, isExact: true, depth: 3 });
  });

  test('is exact up to its limit, and rounds past it', () => {
    // A chain of n doublings has about n large nodes of up to n bits.
    const longest = Math.sqrt(MAX_EXACT_SIZE_BITS);
    expect(measure(chain(longest))).toMatchObject({ treeSize: 2n ** BigInt(longest + 1) - 1n, isExact: true });
    expect(measure(chain(longest + 60))).toMatchObject({ treeSize: 2n ** BigInt(longest + 61), isExact: false });
  });

  test('takes a million doublings', () => {
    const { distinctNodes, treeSize, depth } = measure(chain(1_000_000));
    expect([distinctNodes, depth]).toEqual([1_000_001, 1_000_000]);
    expect(describeTreeSize(treeSize)).toBe('about 2.0 × 10^301030 nodes');
  });
});
