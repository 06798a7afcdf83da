import type { Catalogue } from '../2-classify/catalogue';
import { readAll } from './call-graph';
import { largeParts, paysOff, sharedFunctions } from './helpers';
import { Reader } from '../3-lift/lifter';
import { looksLikeCode } from '../2-classify/code-or-data';
import { makeTemplates } from './templates';
import { IS, SLOT } from '../1-evaluate/terms';

/** Teaches the catalogue the exports that are worth recognising when they have been given arguments, or recur. */
export function learnExports(catalogue: Catalogue): void {
  const { terms, budget } = catalogue;
  const reader = new Reader(catalogue);
  const { reducer } = reader;
  const functions = [...catalogue.exported].filter((tree) => looksLikeCode(terms, tree) && catalogue.isCalled(tree));
  for (const tree of functions) {
    budget.attempt(2000, () => {
      const variables: number[] = [];
      let result = tree;
      while (terms.rule(result) && variables.length < 12) {
        variables.push(terms.variable(result, SLOT.parameter));
        result = reducer.open(result);
      }
      while (terms.kind(result) === 'stuck' && terms.right(result) === variables.at(-1)) {
        variables.pop();
        result = terms.left(result);
      }
      const isKnot = variables.length === 0 && terms.kind(result) === 'stuck' && terms.is(result, IS.closed);
      if (!isKnot || !reader.isKnot(terms.left(result), terms.right(result)) || catalogue.knotNames.has(result)) return;
      catalogue.knotNames.set(result, tree);
      catalogue.knotsByExport.set(tree, result);
    });
  }
  for (const tree of functions) catalogue.folds.learn(tree);
}

/**
 * Reads everything that `roots` need, and settles which functions deserve a name, which parts of tables are alike, and
 * how each function uses its parameters. Gives a reader that knows all that.
 */
export function survey(catalogue: Catalogue, roots: readonly number[]): Reader {
  const { terms } = catalogue;
  const judge = new Reader(catalogue);
  const unaided = readAll(judge, roots);
  const shared = sharedFunctions(judge, unaided);
  catalogue.helpers = shared;
  const aided = readAll(new Reader(catalogue), roots);
  const kept = [...shared].filter((helper) => paysOff(helper, aided, unaided));
  catalogue.helpers = new Set(kept);
  const large = largeParts(new Reader(catalogue), aided);
  catalogue.helpers = new Set([...kept, ...large]);
  for (const helper of kept) catalogue.folds.learn(helper);

  const { bodies, mentions } = large.length > 0 ? readAll(new Reader(catalogue), roots) : aided;
  const parts = [...bodies]
    .filter(([term]) => terms.kind(term) === 'variable')
    .sort(([a], [b]) => terms.right(a) - terms.right(b));
  catalogue.tableDefinitions = makeTemplates(catalogue, new Map(parts), (part) => mentions.get(part)?.length === 1);
  return new Reader(catalogue);
}
