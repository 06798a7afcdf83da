/** Runs the lifter over the whole program a few times, to learn what deserves a definition of its own. */
import type { Catalogue } from '../2-classify/catalogue';
import { liftAll } from './call-graph';
import { largeParts, paysOff, sharedFunctions } from './helpers';
import { Lifter } from '../3-lift/lifter';
import { judge, mayBeCode } from '../2-classify/code-or-data';
import { makeTemplates } from './templates';
import { IS, SLOT } from '../1-evaluate/terms';

/** A program that names this many recursive functions is a library of functions. */
const RECURSIONS_OF_A_LIBRARY = 3;
/** Each later variant is compared with all of these. */
const MOST_VARIANTS_KEPT = 1000;

/** Teaches the catalogue the exports that are worth recognising when they have been given arguments, or recur. */
export function learnExports(catalogue: Catalogue): void {
  const { terms, budget } = catalogue;
  const lifter = new Lifter(catalogue);
  const { reducer } = lifter;
  const functions = [...catalogue.named].filter((tree) => mayBeCode(judge(terms, tree)) && catalogue.isCalled(tree));
  for (const tree of functions) {
    budget.attempt(2000, () => {
      const variables: number[] = [];
      let result = tree;
      while (terms.rule(result) && variables.length < 12) {
        variables.push(terms.variable(result, SLOT.parameter));
        result = reducer.open(result);
      }
      const arity = variables.length;
      while (terms.kind(result) === 'stuck' && terms.right(result) === variables.at(-1)) {
        variables.pop();
        result = terms.left(result);
      }
      const isKnot = variables.length === 0 && terms.kind(result) === 'stuck' && terms.is(result, IS.closed);
      if (!isKnot || !catalogue.isKnot(terms.left(result), terms.right(result)) || catalogue.knotNames.has(result))
        return;
      catalogue.noteKnot(result, arity);
      catalogue.knotNames.set(result, tree);
      catalogue.knotsByExport.set(tree, result);
    });
  }
  const support = new Set(Object.values(catalogue.support ?? {}));
  catalogue.isLibrary =
    [...catalogue.knotsByExport.keys()].filter((tree) => !support.has(tree)).length >= RECURSIONS_OF_A_LIBRARY;
  for (const tree of functions) catalogue.partials.learn(tree);
}

/**
 * Reads everything that `roots` need, and settles which functions deserve a name, which parts of tables are alike, and
 * how each function uses its parameters. Gives a lifter that knows all that.
 */
export function extractHelpers(catalogue: Catalogue, roots: readonly number[]): Lifter {
  const { terms } = catalogue;
  // The first pass finds the recursive functions and the variants, which the second can then recognise.
  const scout = new Lifter(catalogue);
  liftAll(scout, roots);
  catalogue.variants = scout.variants.slice(0, MOST_VARIANTS_KEPT);
  const lifter = new Lifter(catalogue);
  const unaided = liftAll(lifter, roots);
  const shared = sharedFunctions(lifter, unaided);
  catalogue.helpers = shared;
  const aided = liftAll(new Lifter(catalogue), roots);
  const kept = [...shared].filter((helper) => paysOff(helper, aided, unaided));
  catalogue.helpers = new Set(kept);
  const large = largeParts(new Lifter(catalogue), aided);
  catalogue.helpers = new Set([...kept, ...large]);
  for (const helper of kept) catalogue.partials.learn(helper);

  const { bodies, mentions } = large.length > 0 ? liftAll(new Lifter(catalogue), roots) : aided;
  const parts = [...bodies]
    .filter(([term]) => terms.kind(term) === 'variable' && !catalogue.constructors.has(term))
    .sort(([a], [b]) => terms.right(a) - terms.right(b));
  catalogue.tableDefinitions = makeTemplates(catalogue, new Map(parts), (part) => mentions.get(part)?.length === 1);
  catalogue.inlinedParts = new Map(
    [...catalogue.tableDefinitions].filter(([part, { kind }]) => kind === 'apply' && mentions.get(part)?.length === 1),
  );
  return new Lifter(catalogue);
}
