/** Recognises a tree as a known function with its first arguments built in. */
import { NONE } from '../../calculus/dag';
import { buildNatural } from '../../languages/tree/syntax/literals';
import type { Budget } from '../1-evaluate/budget';
import { Reducer } from '../1-evaluate/reducer';
import { IS, SLOT, type Terms } from '../1-evaluate/terms';

const MOST_ARGUMENTS = 4;
const PATTERN_STEPS = 20_000;
/** A smaller part than this is no evidence that a tree came from a certain function. */
const SMALLEST_ANCHOR = 12;
const LARGEST_GUESS = 256;
const SEARCH_STEPS = 100_000;
const PATH_LENGTH = 200;

/** A tree that is the result of giving a function some of its arguments. */
export interface PartialApplication {
  readonly fn: number;
  readonly args: readonly number[];
}

interface Pattern {
  readonly fn: number;
  readonly variables: readonly number[];
  /** What `fn` gives for the variables. */
  readonly result: number;
  /** Where the one variable is used up on the way: the small number that gives each tree. */
  numbers?: Map<number, number>;
}

/** Patterns by the way from their root to their largest part without variables, and then by that part. */
interface Trie {
  left?: Trie;
  right?: Trie;
  readonly patterns: Map<number, Pattern[]>;
}

/**
 * Packing runs `foldr add 0` as far as it goes, and leaves a copy of `foldr` with the arguments built in. This finds
 * the call again, by matching trees against what each function gives for variables.
 */
export class PartialApplications {
  private readonly reducer: Reducer;
  private readonly root: Trie = { patterns: new Map() };
  private readonly learnt = new Set<number>();
  /** The knot that each of these trees is the first round of. */
  private readonly unrolled = new Map<number, number>();
  private readonly found = new Map<number, PartialApplication | undefined>();

  constructor(
    private readonly terms: Terms,
    private readonly budget: Budget,
  ) {
    this.reducer = new Reducer(terms, budget);
  }

  /** `fn` is a tree, or a self-application. */
  learn(fn: number): void {
    if (this.learnt.has(fn)) return;
    this.learnt.add(fn);
    this.found.clear();
    const { terms } = this;
    this.budget.attempt(PATTERN_STEPS, () => {
      let result = this.valueOf(fn);
      if (result !== fn && terms.is(result, IS.tree) && !this.unrolled.has(result)) this.unrolled.set(result, fn);
      const variables: number[] = [];
      while (variables.length < MOST_ARGUMENTS) {
        variables.push(terms.variable(result, SLOT.parameter));
        result = this.reducer.open(result);
        if (terms.kind(result) !== 'fork') return;
        if (terms.variablesOf(result).length === variables.length) this.add({ fn, variables: [...variables], result });
      }
    });
  }

  of(tree: number): PartialApplication | undefined {
    if (this.terms.sizes[tree]! <= SMALLEST_ANCHOR) return undefined;
    const knot = this.unrolled.get(tree);
    if (knot !== undefined) return { fn: knot, args: [] };
    if (!this.found.has(tree))
      this.found.set(
        tree,
        this.budget.attempt(SEARCH_STEPS, () => this.search(tree)),
      );
    return this.found.get(tree);
  }

  private valueOf(fn: number): number {
    const { terms } = this;
    return terms.kind(fn) === 'stuck' ? this.reducer.apply(terms.left(fn), terms.right(fn)) : fn;
  }

  private add(pattern: Pattern): void {
    const { terms } = this;
    const ways = new Map<number, ('left' | 'right')[]>([[pattern.result, []]]);
    let anchor: number | undefined;
    for (const [term, way] of ways) {
      this.budget.spend();
      if (terms.is(term, IS.tree)) {
        if (terms.sizes[term]! > (anchor === undefined ? 0 : terms.sizes[anchor]!)) anchor = term;
      } else if (!terms.isNeutral(term) && way.length < PATH_LENGTH) {
        for (const side of ['left', 'right'] as const) {
          const child = terms[side](term);
          if (child !== NONE && !ways.has(child)) ways.set(child, [...way, side]);
        }
      }
    }
    if (anchor === undefined || terms.sizes[pattern.result]! < SMALLEST_ANCHOR) return;
    let trie = this.root;
    for (const side of ways.get(anchor)!) trie = trie[side] ??= { patterns: new Map() };
    trie.patterns.set(anchor, [...(trie.patterns.get(anchor) ?? []), pattern]);
  }

  /** Of the calls that give this tree, the one with the least left in its arguments. */
  private search(tree: number): PartialApplication | undefined {
    const { terms } = this;
    let best: PartialApplication | undefined;
    let least = terms.sizes[tree]! - SMALLEST_ANCHOR;
    const pending: [Trie, number][] = [[this.root, tree]];
    for (const [trie, part] of pending) {
      for (const pattern of trie.patterns.get(part) ?? []) {
        const args = pattern.fn === tree ? undefined : this.match(pattern, tree);
        const size = args?.reduce((sum, arg) => sum + terms.sizes[arg]!, 0) ?? Infinity;
        if (args && size < least && this.gives(pattern.fn, args, tree))
          [best, least] = [{ fn: pattern.fn, args }, size];
      }
      if (trie.left && terms.left(part) !== NONE) pending.push([trie.left, terms.left(part)]);
      if (trie.right && terms.right(part) !== NONE) pending.push([trie.right, terms.right(part)]);
    }
    return best;
  }

  private gives(fn: number, args: readonly number[], tree: number): boolean {
    return this.budget.attempt(PATTERN_STEPS, () => this.reducer.applyAll(this.valueOf(fn), args)) === tree;
  }

  /** A part of the pattern that waits for a variable matches anything. */
  private match(pattern: Pattern, tree: number): number[] | undefined {
    const { terms } = this;
    const { result, variables } = pattern;
    const matched = new Map([[result, tree]]);
    for (const [part, actual] of matched) {
      this.budget.spend();
      if (terms.isNeutral(part) || part === actual) continue;
      if (terms.is(part, IS.tree) || terms.kind(part) !== terms.kind(actual)) return undefined;
      for (const side of ['left', 'right'] as const) {
        const child = terms[side](part);
        if (child === NONE) continue;
        if ((matched.get(child) ?? terms[side](actual)) !== terms[side](actual)) return undefined;
        matched.set(child, terms[side](actual));
      }
    }
    const args = variables.flatMap((variable) => matched.get(variable) ?? []);
    if (args.length === variables.length) return args;
    const number = variables.length === 1 ? this.numbersOf(pattern).get(tree) : undefined;
    return number === undefined ? undefined : [number];
  }

  /** `add 48` has taken its 48 apart, so the only way to find it again is to try. */
  private numbersOf(pattern: Pattern): Map<number, number> {
    if (pattern.numbers) return pattern.numbers;
    const numbers = (pattern.numbers = new Map<number, number>());
    for (let value = 0; value <= LARGEST_GUESS; value++) {
      const number = buildNatural(this.terms, value);
      const tree = this.reducer.apply(this.valueOf(pattern.fn), number);
      if (!numbers.has(tree)) numbers.set(tree, number);
    }
    return numbers;
  }
}
