/**
 * Finds values in the Scott encoding, which compilers use for algebraic data types: the second of four variants, with
 * the fields x and y, is `\_ f _ _. f x y`.
 */
import type { Reducer } from '../1-evaluate/reducer';
import { IS, SLOT, type Terms } from '../1-evaluate/terms';

/** With fewer variants, the function is as short as a name for it, and may well be meant as a function. */
const FEWEST_VARIANTS = 4;
const FEWEST_WITHOUT_FIELDS = 6;
const MOST_VARIANTS = 64;

export interface Variant {
  /** From 0. */
  readonly index: number;
  readonly count: number;
  readonly fields: readonly number[];
}

export function variantOf(terms: Terms, reducer: Reducer, term: number): Variant | undefined {
  let count = 1;
  const pastIgnored = (start: number) => {
    let rest = start;
    for (; terms.rule(rest) === 'discard' && count <= MOST_VARIANTS; rest = terms.right(rest)) count++;
    return rest;
  };
  const chooser = pastIgnored(term);
  const index = count - 1;
  if (terms.rule(chooser) !== 'distribute' && terms.kind(chooser) !== 'stem') return undefined;
  const handler = terms.variable(chooser, SLOT.parameter);
  const { head, args: fields } = terms.spine(pastIgnored(reducer.open(chooser)));
  if (head !== handler || count < (fields.length > 0 ? FEWEST_VARIANTS : FEWEST_WITHOUT_FIELDS)) return undefined;
  return fields.some((field) => terms.variablesOf(field).includes(handler)) ? undefined : { index, count, fields };
}

/**
 * `△ [] v` is also a variant, of a type with one constructor more than that of v. It is taken for the pair where v has
 * been met alone, or where its like has and the larger type has no first constructor.
 */
export function isPairWithVariant(terms: Terms, { index, count, fields }: Variant, met: readonly Variant[]): boolean {
  const inner = met.filter(
    (other) =>
      other.count < count && other.count - other.index === count - index && other.fields.length === fields.length,
  );
  const isConstant = fields.length > 0 && fields.every((field) => terms.is(field, IS.tree));
  if (isConstant && inner.some((other) => other.fields.join() === fields.join())) return true;
  return inner.length > 0 && !met.some((other) => other.count === count && other.index === 0);
}
