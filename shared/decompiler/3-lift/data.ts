import { NONE } from '../../calculus/dag';
import { DataReader, looksLikeText } from '../../calculus/values/data-reader';
import { stringLiteral } from '../../calculus/values/expression-writer';
import type { Expr, Exprs } from './expr';
import { IS, LEAF, type Terms } from '../1-evaluate/terms';

const LONGEST_TUPLE = 3;

/** Writes a leaf, stem or fork as data. `liftPart` reads a child, and a list ends early where `isBoundary` says. */
export function liftData(
  terms: Terms,
  exprs: Exprs,
  term: number,
  liftPart: (part: number) => Expr,
  isBoundary: (part: number) => boolean,
): Expr {
  if (term === LEAF) return exprs.leaf();
  if (terms.is(term, IS.boolean)) return exprs.make({ kind: 'literal', type: 'boolean', text: 'true' });
  const items = terms.is(term, IS.list) ? itemsOf(terms, term, isBoundary) : undefined;
  if (!items) {
    const children = [terms.left(term), terms.right(term)].filter((child) => child !== NONE);
    return exprs.apply(exprs.leaf(), children.map(liftPart));
  }
  const reader = new DataReader(terms.dag, Infinity);
  if (terms.is(term, IS.number))
    return exprs.make({ kind: 'literal', type: 'number', text: String(reader.natural(term)) });
  const text = terms.is(term, IS.numbers) ? reader.string(term)?.value : undefined;
  if (text && looksLikeText(text)) return exprs.make({ kind: 'literal', type: 'string', text: stringLiteral(text) });
  return exprs.make({ kind: 'list', items: items.map(liftPart) });
}

function itemsOf(terms: Terms, list: number, isBoundary: (part: number) => boolean): number[] | undefined {
  const items: number[] = [];
  for (let rest = list; rest !== LEAF; rest = terms.right(rest)) {
    if (rest !== list && isBoundary(rest)) return undefined;
    if (items.length <= LONGEST_TUPLE && rest !== list && isLastOfTuple(terms, items.at(-1)!, rest)) return undefined;
    items.push(terms.left(rest));
  }
  return items;
}

/** `△ 8 2` and `△ "key" "value"` are lists too, but ones whose items suddenly change their kind. */
function isLastOfTuple(terms: Terms, before: number, rest: number): boolean {
  if (terms.is(rest, IS.number)) return !terms.is(before, IS.boolean) && terms.is(before, IS.tree);
  if (!terms.is(rest, IS.numbers) || terms.is(before, IS.number) || !terms.is(before, IS.tree)) return false;
  return looksLikeText(new DataReader(terms.dag, 64).string(rest)?.value ?? '');
}
