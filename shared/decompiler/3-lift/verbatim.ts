import type { Catalogue } from '../2-classify/catalogue';
import { liftData } from './data';
import { looksLikeCode } from '../2-classify/code-or-data';
import type { Expr, Exprs } from './expr';
import { IS, LEAF } from '../1-evaluate/terms';

/** A tree that is nested deeper goes on in a definition of its own. */
const DEEPEST = 24;

/** A tree as it is: triangles, literals, and the names of definitions that pack to their very trees. */
export function liftVerbatim(catalogue: Catalogue, exprs: Exprs, root: number): Expr {
  const { terms } = catalogue;
  catalogue.countParents(root);
  const isBoundary = (part: number) =>
    catalogue.isShared(part) || (catalogue.exported.has(part) && catalogue.isNamed(part));
  const spell = (node: number, depth: number, isInCode: boolean): Expr => {
    const liftPart = (part: number) => {
      const isTooDeep = depth > DEEPEST && terms.words[part]! > DEEPEST;
      return isBoundary(part) || isTooDeep ? exprs.global(part, true) : spell(part, depth + 1, isCode);
    };
    // In a program, a small tree is seldom meant as the number or list that it also is.
    const isCode = isInCode ? !terms.is(node, IS.listsOnly) || terms.sizes[node]! < 12 : looksLikeCode(terms, node);
    if (!isCode || node === LEAF) return liftData(terms, exprs, node, liftPart, isBoundary);
    const children = terms.kind(node) === 'stem' ? [terms.left(node)] : [terms.left(node), terms.right(node)];
    return exprs.apply(
      exprs.make({ kind: 'literal', type: 'triangle', text: '△' }),
      children.map((child) =>
        child === LEAF ? exprs.make({ kind: 'literal', type: 'triangle', text: '△' }) : liftPart(child),
      ),
    );
  };
  return spell(root, 0, false);
}
