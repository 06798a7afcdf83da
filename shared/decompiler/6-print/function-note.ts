/** Where an export is written as data but would do as well as a function, says which function. */
import { judge } from '../2-classify/code-or-data';
import { within } from '../3-lift/expr';
import type { Lifter } from '../3-lift/lifter';
import { placeLets } from '../5-name/lets';
import { Types } from '../5-name/types';
import { layOut } from './layout';
import { toSyntax } from './syntax';

const MOST_STEPS = 2000;
const LONGEST_NOTE = 60;

export function functionNote(lifter: Lifter, tree: number): string | undefined {
  const { terms, budget } = lifter.catalogue;
  if (judge(terms, tree) !== 'ambiguous') return undefined;
  const text = budget.attempt(MOST_STEPS, () => {
    const lifted = lifter.asFunction(tree, true);
    if (
      lifted.words > terms.words[tree]! ||
      [...within(lifted)].some(({ kind }) => kind === 'global' || kind === 'knot')
    )
      return undefined;
    const body = placeLets(lifted, { budget, self: undefined, knotBody: () => lifted, localBody: () => undefined });
    return layOut(
      toSyntax(body, new Types(body, undefined, new Map()), { nameOf: () => '', has: () => false }),
      '',
      Infinity,
    );
  });
  return text !== undefined && text.length <= LONGEST_NOTE ? `Applied, it acts as ${text}` : undefined;
}
