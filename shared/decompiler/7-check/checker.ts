import { Lexer } from '../../languages/tree/syntax/lexer';
import { parseExpression } from '../../languages/tree/syntax/parser';
import { catchFault, SyntaxFault } from '../../languages/tree/syntax/source-error';
import { normalize } from '../../calculus/normalize';
import { apply, LEAF, treeTerm, type Term } from '../../calculus/term';
import { DataReader } from '../../calculus/values/data-reader';
import type { Catalogue } from '../2-classify/catalogue';
import { Copies } from '../1-evaluate/copies';
import type { Sort } from '../5-name/types';
import { sampleOf } from './samples';
import { holdsCode, looksLikeCode } from '../2-classify/code-or-data';
import { Terms } from '../1-evaluate/terms';

/** For packing one definition of a reading. One that needs more is shown as a plain tree. */
const MAX_PACKING_STEPS = 2_000_000;
/** What starting the evaluator counts for in the budget. */
const START_STEPS = 500;
const SAMPLE_ROWS = 4;
/** The shape of so small a tree says little about how it is meant. It is tried on more, and data must be exact. */
const SMALL_TREE = 64;
const THOROUGH_ROWS = 24;
const TRIAL_STEPS = 20_000;
/** How many times as many steps a reading may take as its tree. */
const SLOWDOWN = 20;

/** How to try a function out. */
interface Trial {
  /** Of the arguments that it is known to take. */
  readonly sorts: readonly Sort[];
  /** How many of them are written as its parameters. */
  readonly arity: number;
  /** If so, one agreement is enough, since some arguments may have shapes that are not meant. */
  readonly isLossy: boolean;
  /** Whether it only hands its arguments around, so that data for a function would prove nothing. */
  readonly isCombinator: boolean;
}

/** Packs the definitions of a reading as they are written, with the real parser and evaluator. */
export class Checker {
  private readonly defined = new Map<string, () => number>();
  /** Apart from the lifter's terms, since starting the evaluator takes time by the size of the dag. */
  private readonly terms = new Terms();
  private readonly copies = new Copies();

  constructor(private readonly catalogue: Catalogue) {}

  /** Notes a definition that is known to be this tree of the lifter's. */
  defineAs(name: string, tree: number): void {
    this.defined.set(name, () => this.copyOf(tree));
  }

  /**
   * Packs a definition, and compares it with the tree that it was read from, if any. A reading can be wrong where a
   * program takes its own functions apart, so the two are tried on a few arguments.
   */
  define(
    name: string,
    text: string,
    tree: number | undefined,
    { sorts, arity, isLossy, isCombinator }: Trial,
  ): 'exact' | 'alike' | 'wrong' {
    const packed = this.pack(name, text);
    if (packed === undefined) return 'wrong';
    this.defined.set(name, () => packed);
    const original = tree === undefined ? undefined : this.copyOf(tree);
    if (packed === original) return 'exact';
    if (original === undefined) return 'alike';
    const isSmall = this.terms.sizes[original]! <= SMALL_TREE;
    if (!looksLikeCode(this.terms, original)) return isSmall ? 'wrong' : 'alike';
    const count = Math.max(1, arity);
    const compare = (some: readonly Sort[], rows = SAMPLE_ROWS) => this.compare(original, packed, some, rows, isLossy);
    const written = Array.from({ length: count }, (_, i) => sorts[i] ?? 'unknown');
    if ((compare(written) ?? (sorts.length > count ? compare(sorts) : undefined)) === false) return 'wrong';
    if (!isSmall || isCombinator) return 'alike';
    const anything = [0, 1, 2].map((more) => Array<Sort>(count + more).fill('unknown'));
    return anything.some((some) => compare(some, THOROUGH_ROWS) === false) ? 'wrong' : 'alike';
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

  /** Undefined when there is no data to compare. */
  private compare(
    original: number,
    packed: number,
    sorts: readonly Sort[],
    rowCount: number,
    isLenient: boolean,
  ): boolean | undefined {
    const { terms } = this;
    const rows = Array.from({ length: rowCount }, (_, row) =>
      sorts.map((sort, place) => sampleOf(terms, sort, row, place)),
    );
    const expected = this.resultsOf(original, rows, TRIAL_STEPS);
    const comparable = [...rows.keys()].filter(
      (row) => expected[row] !== undefined && !holdsCode(terms, expected[row]),
    );
    if (comparable.length === 0) return undefined;
    const actual = this.resultsOf(
      packed,
      comparable.map((row) => rows[row]!),
      SLOWDOWN * TRIAL_STEPS,
    );
    const isSame = (row: number, i: number) => actual[i] === expected[row];
    return isLenient ? comparable.some(isSame) : comparable.every(isSame);
  }

  /** Starting the evaluator costs more than most trials, so they run as one list unless one of them does not end. */
  private resultsOf(fn: number, rows: readonly number[][], steps: number): (number | undefined)[] {
    const calls = rows.map((row) => row.reduce((call, arg) => apply(call, this.termOf(arg)), this.termOf(fn)));
    const list = this.normalForm(
      calls.reduceRight((rest, call) => apply(apply(LEAF, call), rest), LEAF),
      steps,
    );
    if (list === undefined) return calls.map((call) => this.normalForm(call, steps));
    return new DataReader(this.terms.dag, rows.length).list(list)!.value;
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
