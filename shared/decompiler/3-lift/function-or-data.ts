/** Acts on the verdict of `2-classify/code-or-data.ts`, with what only the place of a value can add to it. */
import type { Reducer } from '../1-evaluate/reducer';
import { IS, LEAF, type Terms } from '../1-evaluate/terms';
import type { Catalogue } from '../2-classify/catalogue';
import { judge, mayBeCode } from '../2-classify/code-or-data';
import { survivesRoundTrip } from '../2-classify/round-trip';
import { variantOf } from '../2-classify/variants';
import { within, type Expr } from './expr';

const ROUND_TRIP_STEPS = 20_000;
/** A handler that picks one of more parameters is a variant in a pair. */
const MOST_HANDLER_PARAMETERS = 8;

/** The part of a lifter that this needs. */
interface Context {
  readonly catalogue: Catalogue;
  readonly terms: Terms;
  readonly reducer: Reducer;
  readonly restrictions: { readonly prefersData?: boolean };
  lift(term: number): Expr;
  arityOf(expr: Expr): number;
}

/**
 * Whether to write a value as a function. Data is never wrong, since it packs to the same tree. A function may pack
 * to another, so unless the tree is code beyond doubt, the function has to survive the round trip.
 */
export function isFunction(lifter: Context, term: number, arity: number): boolean {
  const { terms, catalogue } = lifter;
  const verdict = judge(terms, term);
  if (arity === 0 && ((!mayBeCode(verdict) && !holdsFunction(lifter, term)) || isPair(lifter, term))) return false;
  if (verdict === 'code') return true;
  if (lifter.restrictions.prefersData) return false;
  if (
    catalogue.isMeantAsComposer(term) ||
    (verdict === 'ambiguous' && terms.is(term, IS.tree) && catalogue.isMeantAsCombinator(term))
  )
    return true;
  return catalogue.budget.attempt(ROUND_TRIP_STEPS, () => survivesRoundTrip(terms, lifter.reducer, term)) ?? false;
}

/** A pair whose first item is a fork is a triage too, but its handlers make no sense. */
function isPair(lifter: Context, term: number): boolean {
  const { terms, reducer } = lifter;
  if (terms.rule(term) !== 'triage') return false;
  const [first, second] = [terms.left(term), terms.right(term)];
  const variantIn = (part: number) => variantOf(terms, reducer, part);
  if (
    variantIn(first) ||
    variantIn(second)?.fields.length ||
    (variantIn(terms.right(first))?.count ?? 0) > MOST_HANDLER_PARAMETERS
  )
    return true;
  if (terms.rule(first) !== 'triage') return false;
  // The first item is a triage. As handlers, its own do not agree on giving a function.
  const [onLeaf, onStem] = [terms.left(first), terms.right(first)];
  if (second === LEAF || !terms.rule(onStem) || mayBeCode(judge(terms, onLeaf))) return false;
  return mayBeCode(judge(terms, reducer.open(onStem)));
}

/** Whether a fork that waits for a variable has a function where only code would have one. */
function holdsFunction(lifter: Context, term: number): boolean {
  const { terms } = lifter;
  const rule = terms.rule(term);
  if (!rule || terms.is(term, IS.tree)) return false;
  const left = terms.left(term);
  const parts = [
    terms.right(term),
    ...(rule === 'discard' ? [] : [rule === 'triage' ? terms.right(left) : terms.left(left)]),
  ];
  const isTableCall = (part: number) => lifter.catalogue.tableParts.has(terms.spine(part).head);
  return parts.some(
    (part) =>
      terms.isNeutral(part) && ((rule === 'distribute' && isTableCall(part)) || lifter.arityOf(lifter.lift(part)) > 0),
  );
}

/** Compiled code shrinks when it is lifted. A tree that grows instead, and has numbers or text in it, was data. */
export function isLongerThanData(lifter: Context, tree: number, lifted: Expr): boolean {
  const { terms } = lifter;
  if (lifted.words <= terms.words[tree]! || terms.is(tree, IS.listsOnly)) return false;
  const parts = [...within(lifted)];
  const hasLiteral = parts.some((expr) => expr.kind === 'literal' && expr.type !== 'boolean');
  return hasLiteral && parts.length > terms.words[tree]! / 2;
}
