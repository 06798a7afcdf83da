import { NONE } from '../dag';
import { DataReader, looksLikeText } from '../values/data-reader';
import { stringLiteral } from '../values/expression-writer';
import type { Expr, Exprs } from './expr';
import { IS, LEAF, type Terms } from './terms';

/** Writes a leaf, stem or fork as data. `readPart` reads a child, and a list ends early where `isBoundary` says. */
export function readData(
  terms: Terms,
  exprs: Exprs,
  term: number,
  readPart: (part: number) => Expr,
  isBoundary: (part: number) => boolean,
): Expr {
  if (term === LEAF) return exprs.leaf();
  if (terms.is(term, IS.boolean)) return exprs.make({ kind: 'literal', type: 'boolean', text: 'true' });
  const items = terms.is(term, IS.list) ? itemsOf(terms, term, isBoundary) : undefined;
  if (!items) {
    const children = [terms.left(term), terms.right(term)].filter((child) => child !== NONE);
    return exprs.apply(exprs.leaf(), children.map(readPart));
  }
  const reader = new DataReader(terms.dag, Infinity);
  if (terms.is(term, IS.number))
    return exprs.make({ kind: 'literal', type: 'number', text: String(reader.natural(term)) });
  const text = terms.is(term, IS.numbers) ? reader.string(term)?.value : undefined;
  if (text && looksLikeText(text)) return exprs.make({ kind: 'literal', type: 'string', text: stringLiteral(text) });
  return exprs.make({ kind: 'list', items: items.map(readPart) });
}

function itemsOf(terms: Terms, list: number, isBoundary: (part: number) => boolean): number[] | undefined {
  const items: number[] = [];
  for (let rest = list; rest !== LEAF; rest = terms.right(rest)) {
    if (rest !== list && isBoundary(rest)) return undefined;
    items.push(terms.left(rest));
  }
  return items;
}
