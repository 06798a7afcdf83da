/** Tells the combinators that a compiler uses as glue from functions that do something, by applying each to variables. */
import type { Budget } from '../1-evaluate/budget';
import { Reducer } from '../1-evaluate/reducer';
import { judge, mayBeCode } from './code-or-data';
import { IS, LEAF, SLOT, TRUE, type Terms } from '../1-evaluate/terms';

/** A function this small turns up by chance in the translation of others. */
const TINY_NODES = 16;
const LARGEST_COMBINATOR = 600;
const MOST_PARAMETERS = 8;
const PROBE_STEPS = 2000;

/**
 * `combinator` only hands its arguments to one another, and `eliminator` only picks one of them by the shape of
 * another. `selector` is an eliminator that the language has no better words for than a call.
 */
type Role = 'combinator' | 'eliminator' | 'selector' | 'function';

export class Combinators {
  private readonly roles = new Map<number, Role>();
  private readonly arities = new Map<number, number>();
  private readonly pure = new Set<number>();
  private readonly reducer: Reducer;

  constructor(
    private readonly terms: Terms,
    private readonly budget: Budget,
  ) {
    this.reducer = new Reducer(terms, budget);
  }

  roleOf(fn: number): Role {
    let role = this.roles.get(fn);
    if (!role) {
      const size = this.terms.sizes[fn]!;
      if (size <= LARGEST_COMBINATOR) role = this.budget.attempt(PROBE_STEPS, () => this.probe(fn));
      if (size < TINY_NODES && this.terms.rule(fn) !== 'triage') role = 'combinator';
      this.roles.set(fn, (role ??= 'function'));
    }
    return role;
  }

  /** How many arguments a combinator or an eliminator takes before it does its job. 0 for any other function. */
  arityOf(fn: number): number {
    return this.roleOf(fn) === 'function' ? 0 : (this.arities.get(fn) ?? 0);
  }

  /** Whether it is a combinator or an eliminator that has no constant in it and uses its first argument. */
  isPure(fn: number): boolean {
    return this.arityOf(fn) > 0 && this.pure.has(fn);
  }

  private probe(fn: number): Role {
    const { terms, reducer } = this;
    const parameters = new Set<number>();
    let result = fn;
    while (!terms.isNeutral(result)) {
      if (parameters.size === MOST_PARAMETERS || this.isTaggedData(result)) return 'function';
      parameters.add(terms.variable(result, SLOT.parameter));
      result = reducer.open(result);
    }
    const { head, args } = terms.spine(result);
    const isConstructor = terms.kind(head) === 'fork' && !terms.rule(head);
    this.arities.set(fn, parameters.size - Number(isConstructor));
    if (terms.variablesOf(result).includes([...parameters][0]!) && !this.holdsConstant(result)) this.pure.add(fn);
    if (parameters.has(head) || (isConstructor && terms.sizes[fn]! < 4 * TINY_NODES)) return 'combinator';
    if (terms.rule(head) !== 'triage' || args.length > 1 || !parameters.has(args[0]!)) return 'function';
    const [child, left, right] = [SLOT.child, SLOT.left, SLOT.right].map((slot) => terms.variable(args[0]!, slot));
    const branches = terms.left(head);
    const arms = [[terms.left(branches)], [terms.right(branches), child!], [terms.right(head), left!, right!]]
      .filter(([handler]) => handler !== LEAF)
      .map(([handler, ...children]) => terms.spine(reducer.applyAll(handler!, children)));
    const handsOn = (arm: { head: number; args: number[] }) =>
      parameters.has(arm.head) && arm.head !== args[0] && arm.args.every((arg) => terms.kind(arg) === 'variable');
    if (arms.length === 0 || !arms.every(handsOn)) return 'function';
    return arms.length === 3 && arms.every((arm) => arm.args.length === 0) ? 'selector' : 'eliminator';
  }

  private holdsConstant(result: number): boolean {
    const { terms } = this;
    const parts = new Set([result]);
    for (const part of parts) {
      if (terms.is(part, IS.tree) && terms.sizes[part]! > 2) return true;
      if (terms.kind(part) === 'stuck') parts.add(terms.left(part)).add(terms.right(part));
      else if (terms.kind(part) !== 'variable') for (const child of terms.childrenOf(part)) parts.add(child);
    }
    return false;
  }

  /** `△ true rest` and `△ false (△ x y)` could be given another argument, but are far likelier to be the result. */
  private isTaggedData(term: number): boolean {
    const { terms } = this;
    if (terms.kind(term) !== 'fork' || terms.is(term, IS.closed) || mayBeCode(judge(terms, term))) return false;
    const [tag, rest] = [terms.left(term), terms.right(term)];
    // `\x y. △ y x` is the same tree as `\x. △ true (△ false x)`.
    return tag === TRUE
      ? terms.rule(rest) !== 'discard'
      : tag === LEAF && terms.kind(rest) === 'fork' && !terms.rule(rest);
  }
}
