import { Lexer } from '../expression/lexer';
import { parseExpression } from '../expression/parser';
import { catchFault } from '../expression/source-error';
import { normalize } from '../normalize';
import { apply, LEAF, treeTerm, type Term } from '../term';
import { DataReader } from '../values/data-reader';
import type { Catalogue } from './catalogue';
import type { Sort } from './kinds';
import { SAMPLE_ROWS, sampleOf } from './samples';
import { holdsCode } from './shapes';

/** For packing one definition of a reading. One that needs more is shown as a plain tree. */
export const MAX_PACKING_STEPS = 2_000_000;
/** What starting the evaluator counts for in the budget. */
const START_STEPS = 500;
const TRIAL_STEPS = 20_000;
/** How many times as many steps a reading may take as its tree. */
const SLOWDOWN = 20;

/** Packs the definitions of a reading as they are written, with the real parser and evaluator. */
export class Checker {
  private readonly defined = new Map<string, Term>();

  constructor(private readonly catalogue: Catalogue) {}

  /** The tree that a definition packs to, or undefined if it does not. */
  pack(name: string, text: string): number | undefined {
    const { defined } = this;
    const term = catchFault(() =>
      parseExpression(new Lexer(text), {
        has: (other) => defined.has(other),
        isSelf: ({ value }) => value === name,
        named: ({ value }) => defined.get(value)!,
        hashed: () => LEAF,
      }),
    );
    if ('error' in term) return undefined;
    return this.normalForm(term, MAX_PACKING_STEPS);
  }

  /**
   * Whether two functions give the same data for a few arguments. A reading can be wrong where a program takes its own
   * functions apart. With `isLenient`, one agreement is enough, since some rows may have shapes that are not meant.
   * Undefined when there is no data to compare.
   */
  agree(original: number, packed: number, sorts: readonly Sort[], isLenient: boolean): boolean | undefined {
    const { terms } = this.catalogue;
    const rows = Array.from({ length: SAMPLE_ROWS }, (_, row) =>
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
    return new DataReader(this.catalogue.terms.dag, SAMPLE_ROWS).list(list)!.value;
  }

  private termOf(tree: number): Term {
    return treeTerm({ dag: this.catalogue.terms.dag, root: tree });
  }

  private normalForm(term: Term, maxSteps: number): number | undefined {
    const { terms, budget } = this.catalogue;
    const outcome = normalize(term, { maxSteps, maxMemoryMiB: 256, timeoutSeconds: 0 });
    const nodes = outcome.kind === 'limit' ? 0 : outcome.tree.dag.left.length;
    budget.spend(START_STEPS + nodes / 4 + outcome.steps / 16);
    return outcome.kind === 'limit' ? undefined : terms.addTrees([outcome.tree])[0];
  }

  define(name: string, tree: number): void {
    this.defined.set(name, this.termOf(tree));
  }
}
