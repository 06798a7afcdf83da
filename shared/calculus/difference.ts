import { NONE, type Dag } from './dag';
import { literalOf, preview } from './values/readings';

/** For one pair of trees. */
export const MAX_DIFFERENCES = 20;
/** For all the trees of one comparer. Two dags can have as many pairs of subtrees as the product of their sizes. */
export const MAX_COMPARED_PAIRS = 1_000_000;

const PREVIEW_LENGTH = 80;
/** A path with more runs of one turn shows only its two ends. */
const SHOWN_RUNS = 60;
/** How far above a difference a number or a string around it is looked for. */
const CONTEXT_LEVELS = 96;

/** Two subtrees at the same place whose roots are not the same kind of node, so nothing smaller explains them. */
interface Difference {
  /** From the root, such as `left.child.right*3`. The root itself is `root`. */
  path: string;
  depth: number;
  before: string;
  after: string;
  /** The numbers or strings that the two are parts of. */
  within?: { before: string; after: string };
}

export interface TreeDifferences {
  differences: Difference[];
  /** False when a limit was reached, so that there may be more. */
  complete: boolean;
}

interface Pair {
  readonly before: number;
  readonly after: number;
  readonly turn: 'left' | 'right' | 'child' | 'root';
  readonly depth: number;
}

type Values = NonNullable<Difference['within']>;

/** Each tail of a number is a number too. Of those around a difference, outermost first, this gives the ones meant. */
export type ChooseNumbers = (candidates: readonly Values[], path: readonly Pair[]) => Values | undefined;

/** Compares trees of a dag in which equal trees are the same node. */
export class TreeComparer {
  private pairsLeft = MAX_COMPARED_PAIRS;

  constructor(
    private readonly dag: Dag,
    private readonly chooseNumbers: ChooseNumbers,
  ) {}

  /** Left to right. What sharing repeats at several paths is given at the first. */
  differences(beforeRoot: number, afterRoot: number): TreeDifferences {
    const { left, right } = this.dag;
    const differences: Difference[] = [];
    const seen = new Set<number>();
    const path: Pair[] = [];
    const pending: Pair[] = [{ before: beforeRoot, after: afterRoot, turn: 'root', depth: 0 }];
    for (let pair = pending.pop(); pair; pair = pending.pop()) {
      const { before, after, depth } = pair;
      const key = before * left.length + after;
      if (before === after || seen.has(key)) continue;
      if (this.pairsLeft-- <= 0) return { differences, complete: false };
      path.length = depth;
      path.push(pair);
      const children = this.childCount(before);
      if (children !== this.childCount(after)) {
        if (differences.length === MAX_DIFFERENCES) return { differences, complete: false };
        differences.push(this.describe(path));
        continue;
      }
      // Only a pair with more below it is skipped next time: that a leaf became a stem twice is two differences.
      seen.add(key);
      if (children === 2)
        pending.push({ before: right[before]!, after: right[after]!, turn: 'right', depth: depth + 1 });
      pending.push({
        before: left[before]!,
        after: left[after]!,
        turn: children === 2 ? 'left' : 'child',
        depth: depth + 1,
      });
    }
    return { differences, complete: true };
  }

  private childCount(node: number): number {
    return this.dag.left[node] === NONE ? 0 : this.dag.right[node] === NONE ? 1 : 2;
  }

  private describe(path: readonly Pair[]): Difference {
    const { dag } = this;
    const { before, after, depth } = path.at(-1)!;
    const shown = (root: number) => preview({ dag, root }, PREVIEW_LENGTH);
    const within = this.valuesAround(path);
    return { path: pathText(path), depth, before: shown(before), after: shown(after), ...(within && { within }) };
  }

  private valuesAround(path: readonly Pair[]): Difference['within'] {
    const scalar = (root: number) => {
      const literal = literalOf({ dag: this.dag, root }, PREVIEW_LENGTH);
      // The end of any list of numbers may read as one character.
      return literal && /^(\d|"..+")/.test(literal) ? literal : undefined;
    };
    const numbers: Values[] = [];
    for (const pair of path.slice(-CONTEXT_LEVELS, -1)) {
      const before = scalar(pair.before);
      const after = before && scalar(pair.after);
      if (before?.startsWith('"') && after && numbers.length === 0) return { before, after };
      if (before && after) numbers.push({ before, after });
    }
    return numbers.length > 0 ? this.chooseNumbers(numbers, path) : undefined;
  }
}

function pathText(path: readonly Pair[]): string {
  const runs: { turn: string; count: number }[] = [];
  for (const { turn } of path.length > 1 ? path.slice(1) : path) {
    const last = runs.at(-1);
    if (last?.turn === turn) last.count++;
    else runs.push({ turn, count: 1 });
  }
  if (runs.length > SHOWN_RUNS) runs.splice(SHOWN_RUNS / 2, runs.length - SHOWN_RUNS, { turn: '…', count: 1 });
  return runs.map(({ turn, count }) => (count === 1 ? turn : `${turn}*${count}`)).join('.');
}
