/** Arguments to try a function on. */
import { buildNatural, buildString } from '../../languages/tree/syntax/literals';
import type { Sort } from '../5-name/types';
import { LEAF, TRUE, type Terms } from '../1-evaluate/terms';

const NUMBERS = [5, 3, 2, 6, 1, 4, 7];
const TEXTS = ['ab', 'c', '12'];

/** Where its sort is in doubt, the rows try different ones. */
export function sampleOf(terms: Terms, sort: Sort, row: number, place: number): number {
  const number = (shift: number) => buildNatural(terms, NUMBERS[(2 * row + place + shift) % NUMBERS.length]!);
  // These look into none of their arguments, which may be functions that have been packed anew.
  if (sort === 'function') return [LEAF, terms.node(LEAF, TRUE), TRUE, terms.node(LEAF, LEAF)][(row + place) % 4]!;
  if (sort === 'character') return terms.left(sampleOf(terms, 'text', row, place));
  if (sort === 'boolean') return (row >> (place % 2)) % 2 === 0 ? TRUE : LEAF;
  if (sort === 'text') return buildString(terms, TEXTS[(row + place) % TEXTS.length]!);
  // From the fifth row on, the places take their shapes apart from one another.
  const shape = row < 4 ? row : (Math.floor(row / (1 + 2 * place)) + place) % 6;
  if (sort === 'number' || shape === 0) return number(0);
  if (shape === 1) return terms.node(number(0), terms.node(number(1), LEAF));
  if (sort === 'pair') return terms.node(number(0), number(1));
  if (sort === 'list') return terms.node(number(0), LEAF);
  return shape === 5 ? LEAF : terms.stem(shape === 2 ? number(0) : shape === 3 ? LEAF : TRUE);
}
