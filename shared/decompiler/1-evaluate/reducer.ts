/** Symbolic evaluation. Applying a compiled function to a variable undoes its bracket abstraction. */
import type { Budget } from './budget';
import { PairMap } from './pair-map';
import { LEAF, SLOT, type Terms } from './terms';

/** Applies terms that have variables in them, as far as the five rules go without knowing the variables. */
export class Reducer {
  private readonly results = new PairMap();

  constructor(
    private readonly terms: Terms,
    private readonly budget: Budget,
    /** Whether to leave this application of a fork as it is. */
    private readonly holds: (fn: number, arg: number) => boolean = () => false,
  ) {}

  apply(fn: number, arg: number): number {
    const rule = this.terms.rule(fn);
    if (!rule || rule === 'discard') return this.unfold(fn, arg);
    let result = this.results.get(fn, arg);
    if (result === undefined) {
      result = this.holds(fn, arg) ? this.terms.stuck(fn, arg) : this.unfold(fn, arg);
      this.results.set(fn, arg, result);
    }
    return result;
  }

  applyAll(fn: number, args: readonly number[]): number {
    return args.reduce((result, arg) => this.apply(result, arg), fn);
  }

  /** Takes the first step even of an application that is held. */
  unfold(fn: number, arg: number): number {
    const { terms, budget } = this;
    budget.spend();
    if (fn === LEAF) return terms.stem(arg);
    const left = terms.left(fn);
    if (terms.kind(fn) === 'stem') return terms.node(left, arg);
    const rule = terms.rule(fn);
    if (rule === 'discard') return terms.right(fn);
    if (!rule || (rule === 'triage' && terms.isNeutral(arg))) return terms.stuck(fn, arg);
    if (this.prependedBy(fn) !== undefined) return this.prepend(fn, arg);
    budget.depth++;
    let result;
    if (rule === 'distribute') {
      const first = this.apply(terms.left(left), arg);
      const isIgnored = terms.rule(first) === 'discard';
      result = isIgnored ? terms.right(first) : this.apply(first, this.apply(terms.right(fn), arg));
    } else if (arg === LEAF) result = terms.left(left);
    else if (terms.kind(arg) === 'stem') result = this.apply(terms.right(left), terms.left(arg));
    else result = this.apply(this.apply(terms.right(fn), terms.left(arg)), terms.right(arg));
    budget.depth--;
    return result;
  }

  /** The constant `c`, if `fn` is `\x. △ c (g x)`. */
  private prependedBy(fn: number): number | undefined {
    const { terms } = this;
    if (terms.rule(fn) !== 'distribute') return undefined;
    const first = terms.left(terms.left(fn));
    const isPrepender = terms.rule(first) === 'discard' && terms.kind(terms.right(first)) === 'stem';
    return isPrepender ? terms.left(terms.right(first)) : undefined;
  }

  /** Text in front of an argument is a chain as deep as it is long, so it is followed in a loop. */
  private prepend(fn: number, arg: number): number {
    const { terms, budget } = this;
    const items: number[] = [];
    let rest = fn;
    for (let item; (item = this.prependedBy(rest)) !== undefined; rest = terms.right(rest)) {
      if (rest !== fn && this.holds(rest, arg)) break;
      items.push(item);
    }
    budget.spend(items.length);
    budget.depth++;
    const tail = this.apply(rest, arg);
    budget.depth--;
    return items.reduceRight((list, item) => terms.node(item, list), tail);
  }

  /** What a function gives for its own variable. */
  open(fn: number): number {
    return this.unfold(fn, this.terms.variable(fn, SLOT.parameter));
  }
}
