import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { NONE } from '../../../shared/calculus/dag';
import { DEFAULT_LIMITS } from '../../../shared/calculus/limits';
import { run } from '../../../shared/calculus/machine/run';
import { normalize } from '../../../shared/calculus/normalize';
import { apply, LEAF, treeTerm } from '../../../shared/calculus/term';
import { chain, ternaryOf } from '../../support/language';
import { holds } from '../../support/property';
import { anyTerm, anyTuning, program } from './programs';

const MILLION = 1_000_000;
const LOOP = program('self self');

const within = (limits, term, onProgress?) => normalize(term, { ...DEFAULT_LIMITS, ...limits }, onProgress);
const nodesOf = (term) => within({}, term).tree.dag.left.length;

function nested(count, wrap) {
  let term = LEAF;
  for (let level = 0; level < count; level++) term = wrap(term);
  return term;
}

afterEach(() => vi.restoreAllMocks());

describe('the result', () => {
  it('has each reachable tree once, children first, and nothing else', () => {
    holds(
      fc.property(anyTerm, (term) => {
        const outcome = within({ maxSteps: 10_000 }, term);
        fc.pre(outcome.kind === 'value');
        const { dag, root } = outcome.tree;
        const pairs = Array.from(dag.left, (left, node) => [left, dag.right[node]]);
        expect(new Set(pairs.map(String)).size).toBe(pairs.length);
        expect(pairs.every((children, node) => children.every((child) => child < node))).toBe(true);
        expect(new Set([NONE, root, ...pairs.flat()]).size).toBe(pairs.length + 1);
        expect([dag.left.buffer.byteLength, dag.right.buffer.byteLength]).toEqual([4 * pairs.length, 4 * pairs.length]);
      }),
    );
  });

  it('merges equal trees from dags in any order, and loads no others', () => {
    const shared = (nodes) => {
      const array = new Int32Array(new SharedArrayBuffer(4 * MILLION));
      array.set(nodes);
      return array;
    };
    const dag = { left: shared([1, 3, 4, NONE, NONE]), right: shared([2, NONE, NONE, NONE, NONE]) };
    const term = apply(apply(LEAF, treeTerm({ dag, root: 0 })), program('0t21010'));
    const { tree } = within({ maxMemoryMiB: 1 }, term);
    expect([ternaryOf(tree), tree.dag.left.length]).toEqual(['22101021010', 4]);
  });

  it('merges equal trees among many that share a child, whichever side it is on', () => {
    const dag = chain(3000, (below) => [below, NONE]).dag;
    const at = (root) => treeTerm({ dag, root });
    const fork = (left, right) => apply(apply(LEAF, left), right);
    const forks = [1, 2].flatMap(() =>
      Array.from({ length: 3000 }, (_, node) => [fork(at(3000), at(node)), fork(at(node), at(3000))]).flat(),
    );
    // The stems, the distinct forks, and a link of the list for each item.
    expect(nodesOf(forks.reduceRight((rest, item) => fork(item, rest), LEAF))).toBe(3001 + 6000 + 12_000);
  });

  it('does not count towards the memory limit once it is reached', () => {
    const { tree } = within({ maxMemoryMiB: 4 }, treeTerm(chain(250_000)));
    expect(tree.dag.left.length).toBe(250_001);
  });

  it('keeps sharing, whether it was given or computed', () => {
    expect(nodesOf(treeTerm(chain(200)))).toBe(201);
    expect(nodesOf(program(String.raw`times 200 (\x. △ x x) △`))).toBe(201);
    expect(nodesOf(nested(200, (term) => apply(apply(LEAF, term), term)))).toBe(201);
  });
});

describe('a depth of a million', { tags: 'slow' }, () => {
  const id = program(String.raw`\x. x`);

  it.each([
    ['tree', () => treeTerm(chain(MILLION, (below) => [below, NONE])), MILLION + 1],
    ['chain of arguments', () => nested(MILLION, (term) => apply(id, term)), 1],
    [
      'chain of functions',
      () =>
        apply(
          nested(MILLION, (term) => apply(term === LEAF ? id : term, id)),
          LEAF,
        ),
      1,
    ],
    ['result', () => program(String.raw`times ${MILLION} (\x. △ x △) △`), MILLION + 1],
    ['recursion', () => program(String.raw`times ${MILLION} (\x. if x false true) false`), 1],
  ])('is fine in a %s', (_, term, nodes) => {
    expect(nodesOf(term())).toBe(nodes);
  });
});

describe('limits', () => {
  it('allow exactly the steps that a run takes', () => {
    const term = program('times 3000 succ 0');
    const { steps } = within({}, term);
    expect(within({ maxSteps: steps }, term)).toMatchObject({ kind: 'value', steps });
    expect(within({ maxSteps: steps - 1 }, term)).toEqual({ kind: 'limit', limit: 'maxSteps', steps: steps - 1 });
    expect(within({ maxSteps: 0 }, program('△ △ △'))).toMatchObject({ kind: 'value', steps: 0 });
  });

  it.each([
    'self self',
    String.raw`fix (\go x. if x (go false) (go true)) true`,
    String.raw`self (\x. △ △ (x x) x)`,
    'last (repeat true)',
  ])('stop %s by steps, in constant space', (source) => {
    holds(
      fc.property(anyTuning, (tuning) => {
        const limits = { maxSteps: 3 * MILLION, maxMemoryMiB: 2, timeoutSeconds: 0 };
        expect(run(program(source), limits, tuning)).toEqual({ kind: 'limit', limit: 'maxSteps', steps: 3 * MILLION });
      }),
      12,
    );
  });

  it('let a hundred million steps over a long list run in a few megabytes', { tags: 'slow' }, () => {
    const outcome = within(
      { maxSteps: Infinity, maxMemoryMiB: 8 },
      program(`last (take ${4 * MILLION} (repeat true))`),
    );
    expect(ternaryOf(outcome.tree)).toBe('10');
    expect(outcome.steps).toBeGreaterThan(100 * MILLION);
  });

  it.each([
    ['an endless result', program('from 0')],
    ['an endless recursion', program(String.raw`fix (\go x. succ (go x)) △`)],
    ['an endless row of arguments', program(String.raw`self (\x. x x x)`)],
    ['a term that is too large', treeTerm(chain(2 * MILLION))],
  ])('stop %s by memory, and leave the next run unharmed', (_, term) => {
    expect(within({ maxMemoryMiB: 16 }, term)).toMatchObject({ kind: 'limit', limit: 'maxMemoryMiB' });
    expect(ternaryOf(within({}, program('succ 1')).tree)).toBe('202100');
  });

  it('count a failed allocation as the memory limit', () => {
    vi.spyOn(WebAssembly.Memory.prototype, 'grow').mockImplementation(() => {
      throw new RangeError('Maximum memory size exceeded');
    });
    expect(within({}, treeTerm(chain(4 * MILLION)))).toEqual({ kind: 'limit', limit: 'maxMemoryMiB', steps: 0 });
  });

  it('stop by the clock, with progress on the way', () => {
    let now = 0;
    vi.spyOn(Date, 'now').mockImplementation(() => (now += 50));
    const reports = [];
    const outcome = within({ timeoutSeconds: 0.25 }, LOOP, (steps) => reports.push(steps));
    expect(outcome).toMatchObject({ kind: 'limit', limit: 'timeoutSeconds' });
    expect(reports.length).toBeGreaterThan(1);
    expect([...reports, outcome.steps].every((steps, index, all) => steps > (all[index - 1] ?? 0))).toBe(true);
  });
});
