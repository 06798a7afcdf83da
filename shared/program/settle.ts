// Evaluates many definitions, each to its value.
//
// A run loads all that its term uses, so with a run for each definition, a chain in which each uses the one before takes
// quadratic time. Definitions therefore run in batches, as one list. A batch may take about as long as loading it does.
// One that takes longer is halved, and only a definition on its own gets the whole limits.
import type { Tree } from '../calculus/dag';
import { DagBuilder } from '../calculus/dag-builder';
import type { LimitName } from '../calculus/limits';
import { nextTurn } from '../calculus/next-turn';
import { apply, LEAF, type Term } from '../calculus/term';
import { evaluate, type RunOptions } from './evaluate';
import type { Entry } from './file';
import type { Fault, Linker } from './link';

const BATCH_STEPS = { least: 100_000, perDefinition: 200, perNode: 20 };

type Failure = { readonly limit: LimitName; readonly steps: number } | { readonly fault: Fault };

interface SettleOptions<T> extends Omit<RunOptions, 'onProgress'> {
  /** For all of them together. Once they are spent, the rest are left as they are. */
  readonly totalSteps?: number;
  /** Told the steps so far, of a batch that starts with this one. `done` others came before. */
  readonly onProgress?: ((steps: number, entry: T, done: number) => void) | undefined;
  /** It may throw. Otherwise the others go on. */
  readonly onFailure?: (entry: T, failure: Failure) => void | Promise<void>;
}

/** The values of those that have one. The linker uses them from then on. The limits hold for each on its own. */
export async function settleAll<T extends Entry>(
  linker: Linker,
  entries: readonly T[],
  { limits, signal, totalSteps = Infinity, onProgress, onFailure }: SettleOptions<T>,
): Promise<Map<T, Tree>> {
  const pending = linker.inOrder(entries);
  const values = new Map<T, Tree>();
  // Each result has its own copy of all that it uses; gathered in one dag, they share it again.
  const results = new DagBuilder();
  const keep = (entry: T, tree: Tree) => {
    values.set(entry, tree);
    linker.settle(entry, tree);
  };

  let stepsLeft = totalSteps;
  /** Undefined once each has its value. */
  async function attempt(batch: readonly T[], done: number): Promise<Failure | undefined> {
    const unevaluated: { entry: T; term: Term }[] = [];
    for (const entry of batch) {
      const linked = linker.termOf(entry);
      if ('fault' in linked) return linked;
      if (linked.term.kind === 'tree') keep(entry, linked.term.tree);
      else unevaluated.push({ entry, term: linked.term });
    }
    if (!unevaluated[0] || stepsLeft <= 0) return undefined;
    const { least, perDefinition, perNode } = BATCH_STEPS;
    const budget = batch.length === 1 ? Infinity : least + perDefinition * batch.length + perNode * results.size;
    const report = onProgress && ((steps: number) => onProgress(steps, batch[0]!, done));
    report?.(0);
    const list = unevaluated.reduceRight<Term>((rest, { term }) => apply(apply(LEAF, term), rest), LEAF);
    const maxSteps = Math.min(limits.maxSteps, budget);
    const outcome = await evaluate(list, { limits: { ...limits, maxSteps }, signal, onProgress: report });
    stepsLeft -= outcome.steps;
    if (outcome.kind === 'limit') return outcome;
    const { dag } = results;
    let link = results.addTrees([outcome.tree])[0]!;
    for (const { entry } of unevaluated) {
      keep(entry, { dag, root: dag.left[link]! });
      link = dag.right[link]!;
    }
    linker.forgetTerms();
    return undefined;
  }

  for (let done = 0, size = pending.length; done < pending.length;) {
    const batch = pending.slice(done, done + size);
    const failure = await attempt(batch, done);
    if (failure && batch.length > 1) size = batch.length >> 1;
    else {
      if (failure) await onFailure?.(batch[0]!, failure);
      done += batch.length;
      size = failure ? 1 : 2 * size;
    }
    if (signal) await nextTurn();
  }
  return values;
}
