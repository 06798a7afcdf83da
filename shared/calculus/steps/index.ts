import type { Library } from '../library';
import type { Term } from '../term';
import { load } from './load';
import { picture, type Picture } from './picture';
import { Reduction, type Rule } from './reduction';

/** The highest index of a step. Each page of a trace replays all the steps before it. */
export const MAX_TRACE_STEPS = 100_000;

/** The term after `index` reductions, with the redex and the rule of the next. The normal form has neither. */
export interface TraceStep extends Picture {
  index: number;
  rule?: Rule;
}

export interface TracePage {
  steps: TraceStep[];
  /** Present when the range reaches the last step. */
  ended?: 'normal-form' | 'limit';
}

/** The steps from index `from`, up to the normal form or the limit. When that comes before `from`, just the last. */
export function* traceSteps(term: Term, library: Library, from = 0): Generator<TraceStep> {
  const loaded = load(term, library);
  const reduction = new Reduction(loaded.builder, loaded.root);
  for (let index = 0; ; index++) {
    const next = reduction.next();
    const isLast = !next || index === MAX_TRACE_STEPS;
    if (index >= from || isLast) {
      yield { index, ...picture(loaded, reduction.root, reduction.path), ...(next && { rule: next.rule }) };
    }
    if (isLast) return;
    next.reduce();
  }
}

/** A range that starts past the end gives the last step, so `from: Infinity` finds it. */
export function trace(term: Term, library: Library, range: { from: number; count: number }): TracePage {
  const steps: TraceStep[] = [];
  if (range.count < 1) return { steps };
  for (const step of traceSteps(term, library, range.from)) if (steps.push(step) >= range.count) break;
  const last = steps.at(-1)!;
  if (!last.rule) return { steps, ended: 'normal-form' };
  return last.index === MAX_TRACE_STEPS ? { steps, ended: 'limit' } : { steps };
}
