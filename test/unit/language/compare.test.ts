import { describe, expect, test } from 'vitest';
import { NONE } from '../../../shared/calculus/dag';
import { MAX_COMPARED_PAIRS, MAX_DIFFERENCES, TreeComparer } from '../../../shared/calculus/difference';
import { compareBundles } from '../../../shared/program/compare';
import { contentText, MAX_CONTENT_LINES } from '../../../shared/program/content-text';
import { corpus, fixture } from '../../support/files';
import { chain } from '../../support/language';
import { bundleOfSource, bundleOfTree, open } from '../../support/packing';

const compareSources = async (a, b) => compareBundles(await bundleOfSource(a), await bundleOfSource(b));
const plain = await open(corpus('valid/nodes-unsorted'));

test.each(['cbor', 'cbor-keys-reordered', 'nodes-first', 'aligned-sections', 'unreachable-node', 'trailing-newline'])(
  '%s is only another layout',
  async (name) => {
    const other = await open(corpus(`valid/${name}`));
    expect(compareBundles(plain, other)).toMatchObject({ same: true, nodes: { added: 0, removed: 0 } });
    expect(contentText(other)).toBe(contentText(plain));
  },
);

describe('compareBundles', () => {
  test('sorts exports into added, removed, renamed and changed', async () => {
    const { same, exports, nodes } = await compareSources(
      'kept = △\nold = 0t110\ngone = 0t1110\nedited = 0t200',
      'kept = △\nedited = 0t2010\nfresh = 0t2100\nnew = 0t110',
    );
    expect(same).toBe(false);
    expect(exports).toMatchObject({
      added: [{ name: 'fresh' }],
      removed: [{ name: 'gone' }],
      renamed: [{ from: 'old', to: 'new' }],
      changed: [{ name: 'edited', differences: [{ path: 'right', before: '△', after: '△ △' }], complete: true }],
      unchanged: 1,
    });
    expect(nodes).toEqual({ shared: 3, added: 2, removed: 2 });
  });

  test.each([
    ['△', '△ △', [{ path: 'root', depth: 0 }]],
    ['0t11200', '0t112100', [{ path: 'child*2.left', depth: 3 }]],
    ['[5, 6]', '[5, 6, 7]', [{ path: 'right*2', before: '△', after: '[7]' }]],
    ['[9, 42]', '[9, 43]', [{ path: 'right.left*2', within: { before: '42', after: '43' } }]],
    ['△ △ △', '△ true true', [{ path: 'left' }, { path: 'right' }]],
  ])('finds where %s and %s differ', async (a, b, differences) => {
    expect((await compareSources(`x = ${a}`, `x = ${b}`)).exports.changed).toMatchObject([{ differences }]);
  });

  test('takes no order of exports for a difference, but another default for one', async () => {
    expect((await compareSources('a = 1\nb = 2\nc = 3', 'a = 1\nc = 3\nb = 2')).same).toBe(true);
    const { metadata } = await compareSources('a = 1\nb = 2', 'b = 2\na = 1');
    expect(metadata).toEqual([{ field: 'default export', before: 'a', after: 'b' }]);
  });

  test('reports metadata, extensions and optional sections', async () => {
    const changes = async (name) => compareBundles(plain, await open(corpus(`valid/${name}`))).metadata;
    expect(await changes('metadata')).toEqual(
      expect.arrayContaining([
        { field: 'description', before: null, after: '"Line one\\nLine two"' },
        { field: 'metadata 99', before: null, after: 'ff fe' },
        { field: 'extension 7', before: null, after: '00 01 02' },
      ]),
    );
    expect(await changes('optional-section')).toMatchObject([{ field: expect.stringMatching(/^section \d+$/) }]);
  });

  test('follows sharing instead of unfolding it', async () => {
    const { exports } = compareBundles(await bundleOfTree(chain(200)), await bundleOfTree(chain(201)));
    expect(exports.changed[0].differences.map(({ path }) => path)).toEqual(['left*200', 'left*199.right']);
  });

  test('lists differences up to its limit', async () => {
    const changed = async (count) => {
      const listOf = (item) => `x = [${Array(count).fill(item).join(', ')}]`;
      const [{ differences, complete }] = (await compareSources(listOf('false'), listOf('true'))).exports.changed;
      return [differences.length, complete];
    };
    expect(await changed(MAX_DIFFERENCES)).toEqual([MAX_DIFFERENCES, true]);
    expect(await changed(MAX_DIFFERENCES + 1)).toEqual([MAX_DIFFERENCES, false]);
  });

  test('gives up just past its limit on pairs', { tags: 'slow' }, () => {
    const { dag, root } = chain(MAX_COMPARED_PAIRS + 1, (below) => [below, NONE]);
    expect(new TreeComparer(dag).differences(root, root - 1)).toEqual({ differences: [], complete: false });
  });
});

describe('contentText', () => {
  const textOf = async (source, options = {}) => contentText(await bundleOfSource(source, options));

  /** The lines that a shortest diff adds or removes. */
  function changedLines(before, after) {
    const [a, b] = [before.split('\n'), after.split('\n')];
    let common = new Uint32Array(b.length + 1);
    for (const line of a) {
      const row = new Uint32Array(b.length + 1);
      for (let j = 0; j < b.length; j++) row[j + 1] = line === b[j] ? common[j] + 1 : Math.max(common[j + 1], row[j]);
      common = row;
    }
    return a.length + b.length - 2 * common[b.length];
  }

  test('is metadata, then exports by name', async () => {
    const metadata = { description: 'One\nTwo' };
    expect(await textOf('b = \\x. x\na = ["hi", 42]', { metadata })).toBe(
      [
        '-- createdBy: "arboricx"',
        '-- description: "One\\n',
        '--   Two"',
        '-- default export: b',
        '',
        'a = ["hi", 42]',
        '',
        'b = △ (△ (△ △)) △\n',
      ].join('\n'),
    );
  });

  const prelude = Buffer.from(fixture('corpus/prelude.tree')).toString();
  const numbers = Array.from({ length: 500 }, (_, i) => i).join(', ');
  const prose = Array.from({ length: 500 }, (_, i) => `word${i}`).join(' ');
  const program = `${prelude}\nnumbers = [${numbers}]\nprose = "${prose}"`;

  test.each([
    ['a constant deep in a function', '_case n 1 (\\_ _. mul', '_case n 2 (\\_ _. mul', 10],
    ['a function that many others use', '_case n 1 (\\b r. if b (△ false', '_case n 3 (\\b r. if b (△ false', 10],
    ['a private helper that is used twice', '_double = \\n. _case n 0', '_double = \\n. _case n 9', 8],
    ['a call put around a body', 'greet = \\name. append', 'greet = \\name. (\\f x y. reverse (f x y)) append', 8],
    ['an item put into a list', ' 250,', ' 250, 7,', 1],
    ['a word put into a string', ' word250 ', ' word250 more ', 6],
    ['a new export', 'answer =', 'aaa = 5\nanswer =', 2],
  ])('%s is a small diff', async (_, from, to, most) => {
    const [before, after] = [await textOf(program), await textOf(program.replace(from, to))];
    expect(before.split('\n').length).toBeGreaterThan(700);
    expect(changedLines(before, after)).toBeGreaterThan(0);
    expect(changedLines(before, after)).toBeLessThanOrEqual(most);
  });

  test('writes a shared tree once', async () => {
    expect(contentText(await open(corpus('valid/tree-of-2-pow-200'))).split('\n').length).toBeLessThan(210);
  });

  test('is cut past its limit, where a hash stands in for the rest', { tags: 'slow' }, async () => {
    const bundle = await bundleOfTree(chain(MAX_CONTENT_LINES + 10));
    const lines = contentText(bundle).trimEnd().split('\n');
    expect(lines.length).toBeLessThan(MAX_CONTENT_LINES + 10);
    expect(lines.at(-1)).toContain(bundle.programs.hashOf(bundle.programs.defaultExport.node));
  });

  test.each(['child-absent', 'export-absent', 'download-cut', 'node-own-child', 'empty'])(
    'says that %s is invalid',
    async (name) => {
      expect(contentText(await open(corpus(`invalid/${name}`)))).toMatch(/^-- Not a valid bundle/);
    },
  );
});
