/** Lifts a tree as it is: triangles, literals, and the names of definitions that pack to their very trees. */
import { IS, LEAF } from '../1-evaluate/terms';
import type { Catalogue } from '../2-classify/catalogue';
import { judge, mayBeCode } from '../2-classify/code-or-data';
import { liftData } from './data';
import type { Expr } from './expr';

/** A tree that is nested deeper goes on in a definition of its own. */
const DEEPEST = 24;
/** In a program, a tree with fewer nodes is seldom meant as the number or list that it also is. */
const SMALLEST_LITERAL = 12;

export function liftVerbatim(catalogue: Catalogue, root: number): Expr {
  const { terms, exprs } = catalogue;
  catalogue.countParents(root);
  const triangle = exprs.literal('triangle', '△');
  const isBoundary = (part: number) =>
    catalogue.isShared(part) || (catalogue.named.has(part) && catalogue.isNamed(part));
  const spell = (node: number, depth: number, isInCode: boolean): Expr => {
    const liftPart = (part: number) => {
      const isTooDeep = depth > DEEPEST && terms.words[part]! > DEEPEST;
      return isBoundary(part) || isTooDeep ? exprs.global(part, true) : spell(part, depth + 1, isCode);
    };
    const isCode = isInCode
      ? !terms.is(node, IS.listsOnly) || terms.sizes[node]! < SMALLEST_LITERAL
      : mayBeCode(judge(terms, node));
    if (!isCode || node === LEAF) return liftData(terms, exprs, node, liftPart, isBoundary);
    return exprs.apply(
      triangle,
      terms.childrenOf(node).map((child) => (child === LEAF ? triangle : liftPart(child))),
    );
  };
  return spell(root, 0, false);
}
