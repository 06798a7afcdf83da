import { NONE } from '../dag';
import { isTiny } from '../tiny';
import { lookAhead } from './lookahead';
import type { Loaded } from './load';
import { resolve, type Cell, type Focus, type Part } from './reduction';

/** A fixed-point combinator hands a function its own self as a computation, which takes some tens of steps. */
const STEPS_TO_RECOGNISE = 150;
/** How much of a function is compared with the exports, before any step is spent on it. */
const GLANCE_DEPTH = 6;

/** Tells which steps apply an export. */
export class CallRecogniser {
  private readonly functions: number[];
  private readonly recognised = new WeakMap<Cell, number | undefined>();

  constructor(private readonly loaded: Loaded) {
    const { builder, names, mentioned } = loaded;
    // A tree as small as the identity is part of every program, and is no call unless the user wrote it.
    this.functions = [...names.keys()].filter(
      (root) => builder.dag.right[root] !== NONE && (mentioned.has(root) || !isTiny({ dag: builder.dag, root })),
    );
  }

  /** The export that the redex at the end of `path` applies. */
  calledAt(path: readonly Focus[]): number | undefined {
    const fn = resolve((path.at(-1)!.part as Cell).fn);
    if (typeof fn !== 'number' && !this.recognised.has(fn)) {
      const isPossible = this.functions.some((node) => this.couldBe(fn, node, GLANCE_DEPTH));
      this.recognised.set(fn, isPossible ? lookAhead(this.loaded.builder, fn, STEPS_TO_RECOGNISE) : undefined);
    }
    const node = typeof fn === 'number' ? fn : this.recognised.get(fn);
    return node !== undefined && this.functions.includes(node) ? node : undefined;
  }

  /** By what is known of a part so far. */
  private couldBe(part: Part, node: number, depth: number): boolean {
    const known = resolve(part);
    if (typeof known === 'number') return known === node;
    if (!known.arity || depth === 0) return true;
    const { left, right } = this.loaded.builder.dag;
    if (left[node] === NONE || (known.arity === 1) !== (right[node] === NONE)) return false;
    if (known.arity === 1) return this.couldBe(known.arg, left[node]!, depth - 1);
    const stem = resolve(known.fn);
    return (
      this.couldBe(known.arg, right[node]!, depth - 1) &&
      this.couldBe(typeof stem === 'number' ? left[stem]! : stem.arg, left[node]!, depth - 1)
    );
  }
}

/** What the redex at the end of `path`, and the applications around it, give its function. */
export function argumentsAt(path: readonly Focus[], most: number): Part[] {
  const found = [(path.at(-1)!.part as Cell).arg];
  for (let at = path.length - 1; found.length < most && path[at]!.route.join() === 'fn'; at--)
    found.push((path[at - 1]!.part as Cell).arg);
  return found;
}
