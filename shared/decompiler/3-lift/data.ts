/** Lifts a leaf, stem or fork as data: a boolean, number, string or list, text in front of a tail, or triangles. */
import { DataReader, looksLikeText } from '../../calculus/values/data-reader';
import type { Expr, Exprs } from './expr';
import { IS, LEAF, TRUE, type Terms } from '../1-evaluate/terms';

const LONGEST_TUPLE = 3;
/** After a variable, a number with no more nodes is likelier to be a few booleans, as in `[x, false, true]`. */
const LARGEST_FLAGS = 7;

/** Writes a leaf, stem or fork as data. `liftPart` reads a child, and a list ends early where `isBoundary` says. */
export function liftData(
  terms: Terms,
  exprs: Exprs,
  term: number,
  liftPart: (part: number) => Expr,
  isBoundary: (part: number) => boolean,
): Expr {
  if (term === LEAF) return exprs.leaf();
  if (terms.is(term, IS.boolean)) return exprs.literal('boolean', 'true');
  const items = terms.is(term, IS.list) ? itemsOf(terms, term, isBoundary) : undefined;
  if (!items) {
    const { text, tail } = textInFront(terms, term, isBoundary);
    if (text === '') return exprs.apply(exprs.leaf(), terms.childrenOf(term).map(liftPart));
    return exprs.apply(exprs.literal('prefix', text), [liftPart(tail)]);
  }
  const reader = new DataReader(terms.dag, Infinity);
  if (terms.is(term, IS.number)) return exprs.literal('number', String(reader.natural(term)));
  const text = terms.is(term, IS.numbers) ? reader.string(term)?.value : undefined;
  if (text && looksLikeText(text)) return exprs.literal('string', text);
  // Among options, `△ △` is one too.
  const hasOptions = items.some((item) => terms.kind(item) === 'stem' && item !== TRUE);
  const emptyOption = () => exprs.apply(exprs.leaf(), [exprs.literal('boolean', 'false')]);
  return exprs.make({
    kind: 'list',
    items: items.map((item) => (hasOptions && item === TRUE ? emptyOption() : liftPart(item))),
  });
}

/** The characters that a list starts with, if there are at least two and they look like text. */
function textInFront(
  terms: Terms,
  list: number,
  isBoundary: (part: number) => boolean,
): { text: string; tail: number } {
  const characters: string[] = [];
  let tail = list;
  for (; terms.kind(tail) === 'fork' && (tail === list || !isBoundary(tail)); tail = terms.right(tail)) {
    const character = characterOf(terms.smallNumber(terms.left(tail)));
    if (character === undefined) break;
    characters.push(character);
  }
  const text = characters.join('');
  const isText = characters.length > 1 && (looksLikeText(text) || looksLikeText(text.trim()));
  return isText ? { text, tail } : { text: '', tail: list };
}

/** The character that a number is, unless it is one that text seldom has. */
export function characterOf(code: number | undefined): string | undefined {
  if (code === undefined || code > 0x10ffff) return undefined;
  const character = String.fromCodePoint(code);
  return /[^\P{C}\n\r\t]/u.test(character) ? undefined : character;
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
  if (terms.is(rest, IS.number))
    return terms.isNeutral(before)
      ? terms.sizes[rest]! > LARGEST_FLAGS
      : terms.kind(before) === 'fork' && terms.is(before, IS.tree);
  if (!terms.is(rest, IS.numbers) || terms.is(before, IS.number) || !terms.is(before, IS.tree)) return false;
  return looksLikeText(new DataReader(terms.dag, 64).string(rest)?.value ?? '');
}
