/**
 * Whether a function would pack to the very tree that it was read from. Where a tree may be data, only such a function
 * is safe to show: any other gives the same when applied, but is another value.
 */
import type { Reducer } from '../1-evaluate/reducer';
import { LEAF, TRUE, type Terms } from '../1-evaluate/terms';

/** A function that needs more parts looked at has the evidence to be taken for code, or is data. */
const MOST_PARTS = 400;

/** Abstracts what `fn` gives for a variable, as the language does, and compares the two without building the result. */
export function survivesRoundTrip(terms: Terms, reducer: Reducer, fn: number): boolean {
  const identity = terms.node(terms.stem(TRUE), LEAF);
  // A stem that is written as a function takes in the parameters of what it makes, and that is another tree.
  if (terms.kind(fn) === 'stem') return false;
  const pending = [fn];
  for (const part of pending) {
    if (pending.length > MOST_PARTS) return false;
    const rule = terms.rule(part);
    if (part === identity || rule === undefined || rule === 'discard') continue;
    const [left, right] = [terms.left(part), terms.right(part)];
    if (rule === 'triage') {
      pending.push(terms.right(left), right, reducer.open(right));
      continue;
    }
    const first = terms.left(left);
    // `\x. f x` packs to f, and `\_. f y` to a constant.
    if (terms.rule(first) === 'discard' && (right === identity || terms.rule(right) === 'discard')) return false;
    // The application must still be there when both sides have been given the variable.
    const [callee, argument] = [reducer.open(first), reducer.open(right)];
    const step = terms.rule(callee);
    if (step !== undefined && terms.kind(reducer.apply(callee, argument)) !== 'stuck') return false;
    if (step === 'distribute' && terms.left(reducer.apply(callee, argument)) !== callee) return false;
    pending.push(first, right, ...(step === 'triage' ? [callee] : []));
  }
  return true;
}
