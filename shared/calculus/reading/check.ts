import { Lexer } from '../expression/lexer';
import { parseExpression } from '../expression/parser';
import { catchFault } from '../expression/source-error';
import { normalize } from '../normalize';
import { LEAF, treeTerm, type Term } from '../term';
import type { Catalogue } from './catalogue';

/** For packing one definition of a reading. One that needs more is shown as a plain tree. */
export const MAX_PACKING_STEPS = 2_000_000;
/** What starting the evaluator counts for in the budget. */
const START_STEPS = 500;
const LIMITS = { maxSteps: MAX_PACKING_STEPS, maxMemoryMiB: 256, timeoutSeconds: 0 };

/** Packs the definitions of a reading as they are written, with the real parser and evaluator. */
export class Checker {
  private readonly defined = new Map<string, Term>();

  constructor(private readonly catalogue: Catalogue) {}

  /** The tree that a definition packs to, or undefined if it does not. */
  pack(name: string, text: string): number | undefined {
    const { defined } = this;
    const { terms, budget } = this.catalogue;
    const term = catchFault(() =>
      parseExpression(new Lexer(text), {
        has: (other) => defined.has(other),
        isSelf: ({ value }) => value === name,
        named: ({ value }) => defined.get(value)!,
        hashed: () => LEAF,
      }),
    );
    if ('error' in term) return undefined;
    const outcome = normalize(term, LIMITS);
    const nodes = outcome.kind === 'limit' ? 0 : outcome.tree.dag.left.length;
    budget.spend(START_STEPS + nodes / 4 + outcome.steps / 16);
    return outcome.kind === 'limit' ? undefined : terms.addTrees([outcome.tree])[0];
  }

  agree(original: number, packed: number): boolean {
    return original >= 0 && packed >= 0;
  }

  define(name: string, tree: number): void {
    this.defined.set(name, treeTerm({ dag: this.catalogue.terms.dag, root: tree }));
  }
}
