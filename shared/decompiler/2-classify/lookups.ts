/**
 * Finds functions that only look their argument up. A program that memoises a function, or compares with a constant,
 * leaves a decision tree with a triage for each node of each key. This runs it on a pattern with holes, and fills
 * whichever hole it waits for in all three ways, until each path has ended in a constant.
 */
import type { Budget } from '../1-evaluate/budget';
import { Reducer } from '../1-evaluate/reducer';
import { IS, LEAF, SLOT, TRUE, type Terms } from '../1-evaluate/terms';

/** A function with fewer decisions reads well enough as cases. Comparing with 9, a tab, takes 11. */
const FEWEST_DECISIONS = 10;
/** With more distinct values, rows are longer than the calls of templates, which need no keys. */
const MOST_ROWS = 64;
const SMALLEST_NODES = 60;
const LARGEST_KEY_NODES = 1000;
/** A table soon meets a shape that none of its keys has. */
const DECISIONS_BEFORE_A_MISS = 12;
const MOST_STEPS = 200_000;

/** A function that gives `otherwise` for every tree but these keys. */
export interface Lookup {
  readonly entries: ReadonlyMap<number, number>;
  readonly otherwise: number;
  readonly decisions: number;
  /** The distinct values of the entries. */
  readonly valueCount: number;
}

/** Whether it only tells one key from all other trees. That is short enough to write wherever it is used. */
export function isComparison({ entries, otherwise }: Lookup): boolean {
  return entries.size === 1 && otherwise === LEAF && entries.values().next().value === TRUE;
}

export class Lookups {
  private readonly known = new Map<number, Lookup | undefined>();
  private readonly reducer: Reducer;

  constructor(
    private readonly terms: Terms,
    private readonly budget: Budget,
  ) {
    // A function that is handed itself may never end, and has no finite table anyway.
    this.reducer = new Reducer(terms, budget, (fn, arg) => fn === arg && terms.sizes[fn]! > SMALLEST_NODES);
  }

  /** Only where that is clearer than the cases. */
  of(tree: number): Lookup | undefined {
    const lookup = this.terms.sizes[tree]! < SMALLEST_NODES ? undefined : this.ofAnySize(tree);
    if (!lookup || lookup.decisions < FEWEST_DECISIONS) return undefined;
    return lookup.valueCount <= MOST_ROWS || this.comparesWithKeys(lookup) ? lookup : undefined;
  }

  /** Whether the value for each key is the comparison with that key. */
  comparesWithKeys({ entries }: Lookup): boolean {
    return [...entries].every(([key, value]) => {
      const inner = this.ofAnySize(value);
      return inner !== undefined && isComparison(inner) && inner.entries.has(key);
    });
  }

  private ofAnySize(tree: number): Lookup | undefined {
    if (this.terms.rule(tree) !== 'triage' || !this.terms.is(tree, IS.tree)) return undefined;
    if (!this.known.has(tree))
      this.known.set(
        tree,
        this.budget.attempt(MOST_STEPS, () => this.explore(tree)),
      );
    return this.known.get(tree);
  }

  /** Breadth first, since most functions show within a few decisions that they are no table. */
  private explore(tree: number): Lookup | undefined {
    const { terms, reducer } = this;
    const entries = new Map<number, number>();
    const patterns = [terms.variable(LEAF, SLOT.whole)];
    let otherwise: number | undefined;
    for (const pattern of patterns) {
      if (terms.sizes[pattern]! > LARGEST_KEY_NODES) return undefined;
      if (otherwise === undefined && patterns.length > 3 * DECISIONS_BEFORE_A_MISS) return undefined;
      const result = reducer.apply(tree, pattern);
      if (terms.is(result, IS.tree)) {
        if (terms.is(pattern, IS.tree)) entries.set(pattern, result);
        else if ((otherwise ??= result) !== result) return undefined;
        continue;
      }
      const hole = this.awaitedBy(result);
      if (hole === undefined) return undefined;
      const [child, left, right] = [SLOT.child, SLOT.left, SLOT.right].map((slot) => terms.variable(hole, slot));
      for (const shape of [LEAF, terms.stem(child!), terms.node(left!, right!)])
        patterns.push(this.filled(pattern, hole, shape));
    }
    if (otherwise === undefined) return undefined;
    for (const [key, value] of entries) if (value === otherwise) entries.delete(key);
    return entries.size > 0
      ? { entries, otherwise, decisions: (patterns.length - 1) / 3, valueCount: new Set(entries.values()).size }
      : undefined;
  }

  /** The hole whose shape the next triage needs. */
  private awaitedBy(result: number): number | undefined {
    const { terms } = this;
    for (let term = result; terms.kind(term) === 'stuck';) {
      const { head, args } = terms.spine(term);
      if (terms.rule(head) !== 'triage') return undefined;
      term = args[0]!;
      if (terms.kind(term) === 'variable') return term;
    }
    return undefined;
  }

  private filled(pattern: number, hole: number, shape: number): number {
    const { terms, budget } = this;
    if (pattern === hole) return shape;
    if (terms.is(pattern, IS.tree) || terms.isNeutral(pattern)) return pattern;
    budget.spend();
    const [left, right] = terms.childrenOf(pattern).map((child) => this.filled(child, hole, shape));
    return right === undefined ? terms.stem(left!) : terms.node(left!, right);
  }
}
