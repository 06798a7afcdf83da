/**
 * Packs each definition as it is written, with the real parser and evaluator, and compares it with the tree that it
 * came from. Where the two are different trees, both are applied to sample arguments. Data in the results must be the
 * same, and functions in them are applied in turn.
 */
import { normalize } from '../../calculus/normalize';
import { apply, LEAF, treeTerm, type Term } from '../../calculus/term';
import { DataReader } from '../../calculus/values/data-reader';
import { Lexer } from '../../languages/tree/syntax/lexer';
import { parseExpression } from '../../languages/tree/syntax/parser';
import { catchFault, SyntaxFault } from '../../languages/tree/syntax/source-error';
import { Copies } from '../1-evaluate/copies';
import { IS, Terms } from '../1-evaluate/terms';
import type { Catalogue } from '../2-classify/catalogue';
import { judge } from '../2-classify/code-or-data';
import type { Sort } from '../5-name/types';
import { sampleOf } from './samples';

/** For packing one definition. One that needs more is shown verbatim. */
const MAX_PACKING_STEPS = 2_000_000;
/** What starting the evaluator counts for in the budget. */
const START_STEPS = 500;
const SAMPLE_ROWS = 6;
/** The shape of so small a tree says little about how it is meant, so it is tried on more. */
const SMALL_TREE = 64;
const THOROUGH_ROWS = 24;
const TRIAL_STEPS = 20_000;
/** How many times as many steps a definition may take as its tree. A table that is searched is that much slower. */
const SLOWDOWN = 200;
/** How often functions in results are applied in turn, and how many of them in one result. */
const PROBING_ROUNDS = 2;
const MOST_PROBED = 3;

/** `untried` is for a function whose tree gave no result for any sample. */
export type Outcome = 'exact' | 'alike' | 'untried' | 'wrong';

/** How to try a function out. */
interface Trial {
  /** Of the arguments that it is known to take. */
  readonly sorts: readonly Sort[];
  /** How many of them are written as its parameters. */
  readonly arity: number;
  /** The smaller numbers of arguments for which its result may be meant as data. */
  readonly stages: readonly number[];
  /** If so, one agreement is enough, since some arguments may have shapes that are not meant. */
  readonly isLossy: boolean;
  /** Whether it only hands its arguments around, so that data for a function would prove nothing. */
  readonly isCombinator: boolean;
  /** Whether it is written as data, which may hold functions. */
  readonly isData: boolean;
}

/** What the bundle has or gives, and what the source does. */
type Pair<Side> = readonly [expected: Side, actual: Side];

export class Checker {
  private readonly defined = new Map<string, () => number>();
  /** Apart from the catalogue's terms, since starting the evaluator takes time by the size of the dag. */
  private readonly terms = new Terms();
  private readonly copies = new Copies();

  constructor(private readonly catalogue: Catalogue) {}

  /** Notes a definition that is known to be this tree of the catalogue's. */
  defineAs(name: string, tree: number): void {
    this.defined.set(name, () => this.copyOf(tree));
  }

  /** `origin` is the tree or closed knot that it came from. What the decompiler made up has none, and only has to pack. */
  define(name: string, text: string, origin: number | undefined, trial: Trial): Outcome {
    const packed = this.pack(name, text);
    if (packed === undefined) return 'wrong';
    this.defined.set(name, () => packed);
    if (origin === undefined) return 'alike';
    const { terms } = this.catalogue;
    if (!terms.is(origin, IS.closed)) return 'wrong';
    if (!terms.is(origin, IS.tree)) return this.tryFunction([this.runnable(origin), this.termOf(packed)], trial, false);
    const original = this.copyOf(origin);
    if (packed === original) return 'exact';
    if (trial.isData) return this.agree([[original, packed]], trial.isLossy) ? 'alike' : 'wrong';
    const isSmall = terms.sizes[origin]! <= SMALL_TREE && !trial.isCombinator;
    return this.tryFunction([this.termOf(original), this.termOf(packed)], trial, isSmall);
  }

  private tryFunction(functions: Pair<Term>, { sorts, arity, isLossy, stages }: Trial, isThorough: boolean): Outcome {
    const resultsFor = (count: number, rowCount = SAMPLE_ROWS, known = sorts) => {
      const calls = Array.from({ length: rowCount }, (_, row) => {
        const sample = (place: number) => this.termOf(sampleOf(this.terms, known[place] ?? 'unknown', row, place));
        const args = Array.from({ length: count }, (_, place) => sample(place));
        return [args.reduce(apply, functions[0]), args.reduce(apply, functions[1])] as const;
      });
      return this.resultsOf(calls);
    };
    const count = Math.max(1, arity);
    const trials = [resultsFor(count), ...stages.filter((stage) => stage < count).map((stage) => resultsFor(stage))];
    const awaitsMore = trials[0]!.every(
      ([expected]) => expected === undefined || judge(this.terms, expected) === 'code',
    );
    if (awaitsMore && sorts.length > count) trials.push(resultsFor(sorts.length));
    if (isThorough) for (const more of [0, 1, 2]) trials.push(resultsFor(count + more, THOROUGH_ROWS, []));
    const outcomes = trials.map((results) => this.agree(results, isLossy));
    return outcomes.includes(false) ? 'wrong' : outcomes.includes(true) ? 'alike' : 'untried';
  }

  /**
   * Undefined when there is no telling. Where results hold functions, a sample may have been applied to one and have
   * taken it apart, and a small one looks like data. Then only numbers, strings and booleans must all be the same, and
   * with `isLenient` not even those. One result must always agree.
   */
  private agree(all: readonly Pair<number | undefined>[], isLenient: boolean): boolean | undefined {
    const { terms } = this;
    const results = all.filter(([expected]) => expected !== undefined);
    const agreements = this.agreements(results, 0);
    // The samples that were meant may be just those that took too long.
    if (!agreements.includes(true))
      return results.length === 0 || (isLenient && results.length < all.length) ? undefined : false;
    if (isLenient || !agreements.includes(false)) return true;
    const isScalar = (tree: number) =>
      terms.is(tree, IS.boolean) || terms.is(tree, IS.bits) || terms.is(tree, IS.numbers);
    return (
      results.some(([expected]) => this.holdsCode(expected!)) &&
      results.every(([expected], i) => agreements[i]! || !isScalar(expected!))
    );
  }

  /** A side that reached the limit is undefined. */
  private agreements(results: readonly Pair<number | undefined>[], round: number): boolean[] {
    const inside = results.map(([expected, actual]) =>
      expected === undefined ? [] : actual === undefined ? undefined : this.functionsThatDiffer([expected, actual]),
    );
    const probed = inside.flatMap((pairs, row) => (pairs ?? []).slice(0, MOST_PROBED).map((pair) => ({ pair, row })));
    if (probed.length === 0 || round === PROBING_ROUNDS) return inside.map((pairs) => pairs !== undefined);
    // The leaf will do both as data and as a function.
    const probe = (fn: number) => apply(apply(this.termOf(fn), LEAF), LEAF);
    const deeper = this.agreements(
      this.resultsOf(probed.map(({ pair }) => [probe(pair[0]), probe(pair[1])])),
      round + 1,
    );
    return inside.map(
      (pairs, row) => pairs !== undefined && probed.every((found, i) => found.row !== row || deeper[i]),
    );
  }

  private holdsCode(tree: number): boolean {
    const parts = new Set([tree]);
    for (const part of parts) {
      const verdict = judge(this.terms, part);
      if (verdict === 'code') return true;
      if (verdict !== 'data') for (const child of this.terms.childrenOf(part)) parts.add(child);
    }
    return false;
  }

  /** A pair that starts with a function looks like one too, and would take that function apart if it were applied. */
  private areFunctions(expected: number, actual: number): boolean {
    const { terms } = this;
    const isCode = (tree: number) => judge(terms, tree) === 'code';
    const isPair =
      terms.kind(expected) === 'fork' && terms.right(expected) === terms.right(actual) && isCode(terms.left(expected));
    return isCode(expected) && !isPair;
  }

  /** Undefined when the two differ in their data. */
  private functionsThatDiffer(trees: Pair<number>): Pair<number>[] | undefined {
    const { terms } = this;
    const functions: Pair<number>[] = [];
    const pending = new Map([[trees.join(), trees]]);
    for (const [expected, actual] of pending.values()) {
      if (expected === actual) continue;
      this.catalogue.budget.spend();
      if (this.areFunctions(expected, actual)) functions.push([expected, actual]);
      else if (terms.kind(expected) !== terms.kind(actual)) return undefined;
      else {
        const others = terms.childrenOf(actual);
        terms.childrenOf(expected).forEach((child, i) => pending.set(`${child},${others[i]!}`, [child, others[i]!]));
      }
    }
    return functions;
  }

  private resultsOf(calls: readonly Pair<Term>[]): Pair<number | undefined>[] {
    const expected = this.normalForms(
      calls.map(([call]) => call),
      TRIAL_STEPS,
    );
    const ended = [...calls.keys()].filter((i) => expected[i] !== undefined);
    const actual = this.normalForms(
      ended.map((i) => calls[i]![1]),
      SLOWDOWN * TRIAL_STEPS,
    );
    return expected.map((result, i) => [result, actual[ended.indexOf(i)]]);
  }

  /** Starting the evaluator costs more than most trials, so they run as one list unless one of them does not end. */
  private normalForms(calls: readonly Term[], steps: number): (number | undefined)[] {
    if (calls.length === 0) return [];
    const list = this.normalForm(
      calls.reduceRight((rest, call) => apply(apply(LEAF, call), rest), LEAF),
      steps,
    );
    if (list === undefined) return calls.map((call) => this.normalForm(call, steps));
    return new DataReader(this.terms.dag, calls.length).list(list)!.value;
  }

  /** A closed term of the catalogue's. Applications may be held back anywhere in it, as in a knot that carries a call. */
  private runnable(closed: number): Term {
    const { terms } = this.catalogue;
    const partsOf = (term: number) => (terms.is(term, IS.tree) ? [] : terms.childrenOf(term));
    const parts = new Set([closed]);
    for (const part of parts) for (const inner of partsOf(part)) parts.add(inner);
    const made = new Map<number, Term>();
    for (const part of [...parts].sort((a, b) => a - b)) {
      const inner = partsOf(part).map((child) => made.get(child)!);
      if (inner.length === 0) made.set(part, this.termOf(this.copyOf(part)));
      else made.set(part, terms.kind(part) === 'stuck' ? inner.reduce(apply) : inner.reduce(apply, LEAF));
    }
    return made.get(closed)!;
  }

  private copyOf(tree: number): number {
    return this.terms.adopt({ dag: this.catalogue.terms.dag, root: tree }, Infinity, this.copies)!;
  }

  private pack(name: string, text: string): number | undefined {
    const { defined } = this;
    const term = catchFault(() =>
      parseExpression(new Lexer(text), {
        has: (other) => defined.has(other),
        isSelf: ({ value }) => value === name,
        named: (token) => {
          const tree = defined.get(token.value);
          if (!tree) throw new SyntaxFault(token, 'No definition has this name.');
          return this.termOf(tree());
        },
        hashed: () => LEAF,
      }),
    );
    return 'error' in term ? undefined : this.normalForm(term, MAX_PACKING_STEPS);
  }

  private termOf(tree: number): Term {
    return treeTerm({ dag: this.terms.dag, root: tree });
  }

  private normalForm(term: Term, maxSteps: number): number | undefined {
    const { terms } = this;
    const { budget } = this.catalogue;
    const outcome = normalize(term, { maxSteps, maxMemoryMiB: 256, timeoutSeconds: 0 });
    const nodes = outcome.kind === 'limit' ? 0 : outcome.tree.dag.left.length;
    budget.spend(START_STEPS + nodes / 4 + outcome.steps / 16);
    return outcome.kind === 'limit' ? undefined : terms.addTrees([outcome.tree])[0];
  }
}
