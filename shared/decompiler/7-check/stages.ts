/** A function of one argument that gives data may have been taken for a function of two. This says where to look. */
import { judge } from '../2-classify/code-or-data';
import type { Lifter } from '../3-lift/lifter';

const MOST_PARAMETERS = 4;
const MOST_STEPS = 20_000;

/** The numbers of arguments after which what `fn` gives is not code beyond doubt. */
export function ambiguousStages({ catalogue, reducer, terms }: Lifter, fn: number): number[] {
  const stages: number[] = [];
  // The first round of a recursion has been seen with all its arguments.
  if (catalogue.isMeantAsCombinator(fn) || catalogue.partials.of(fn)?.args.length === 0) return stages;
  catalogue.budget.attempt(MOST_STEPS, () => {
    for (let count = 1, result = fn; count <= MOST_PARAMETERS && terms.rule(result); count++) {
      const isCase = terms.rule(result) === 'triage';
      result = reducer.open(result);
      if (isCase || judge(terms, result) !== 'code') stages.push(count);
    }
  });
  return stages;
}
