import type { Tree } from './dag';

/** A computation that has not run yet. A subterm that occurs twice as the same object is evaluated once. */
export type Term = (
  | { readonly kind: 'leaf'; readonly isMissingArm?: true }
  | { readonly kind: 'tree'; readonly tree: Tree }
  | { readonly kind: 'apply'; readonly fn: Term; readonly arg: Term }
) & {
  /** The term that it is a copy of, and shares its evaluation with. */
  readonly original?: Term;
};

export const LEAF: Term = { kind: 'leaf' };
/** The leaf that stands where a case has no arm. Only what watches a run tells it from any other. */
export const MISSING_ARM: Term = { kind: 'leaf', isMissingArm: true };

export function treeTerm(tree: Tree): Term {
  return { kind: 'tree', tree };
}

/** The same term as another object, so that uses of one name can be told from those of another. */
export function alias(original: Term): Term {
  return { ...original, original };
}

/** Its parts, which are evaluated before it is. */
export function partsOf(term: Term): Term[] {
  return term.original ? [term.original] : term.kind === 'apply' ? [term.fn, term.arg] : [];
}

export function apply(fn: Term, arg: Term): Term {
  return { kind: 'apply', fn, arg };
}
