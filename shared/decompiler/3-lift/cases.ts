/** Lifts a triage that waits for a variable as a case expression. */
import type { Catalogue } from '../2-classify/catalogue';
import { judge } from '../2-classify/code-or-data';
import { type Arm, type Expr, type Exprs, type Shape } from './expr';
import type { Reducer } from '../1-evaluate/reducer';
import { LEAF, SLOT, type Terms } from '../1-evaluate/terms';

/** A larger case is not searched for what it can give. */
const LARGEST_TEST = 100;

/** The part of a lifter that cases need. */
interface CaseLifter {
  readonly catalogue: Catalogue;
  readonly terms: Terms;
  readonly exprs: Exprs;
  readonly reducer: Reducer;
  readonly shapes: Map<number, Shape>;
  shapesUsed: number;
  lift(term: number): Expr;
  argument(term: number): Expr;
  applied(term: number, arity: number): Expr;
  arityOf(expr: Expr): number;
}

interface Handler {
  readonly shape: Shape;
  readonly term: number;
  readonly variables: readonly number[];
}

/** Reads `triage subject extra…`. */
export function liftCase(lifter: CaseLifter, triage: number, subject: number, extra: readonly number[]): Expr {
  return new Case(lifter, triage, subject).lift(extra);
}

class Case {
  private readonly handlers: readonly Handler[];
  /** Whether no handler is the leaf, which compilers put where a shape is not expected. */
  private readonly isTotal: boolean;

  constructor(
    private readonly lifter: CaseLifter,
    private readonly triage: number,
    private readonly subject: number,
  ) {
    const { terms } = lifter;
    const branches = terms.left(triage);
    const variable = (slot: keyof typeof SLOT) => terms.variable(subject, SLOT[slot]);
    this.handlers = [
      { shape: 'leaf', term: terms.left(branches), variables: [] },
      { shape: 'stem', term: terms.right(branches), variables: [variable('child')] },
      { shape: 'fork', term: terms.right(triage), variables: [variable('left'), variable('right')] },
    ];
    this.isTotal = this.handlers.every(({ term }) => term !== LEAF);
  }

  lift(extra: readonly number[]): Expr {
    const { lifter, subject } = this;
    const { terms, exprs } = lifter;
    const known = this.handlers.find(({ shape }) => shape === lifter.shapes.get(subject));
    if (known) {
      lifter.shapesUsed++;
      return this.bodyOf(known, extra, 0);
    }
    // These are read while nothing is known of the subject, so that all arms share them.
    for (const term of [subject, ...extra]) if (terms.isNeutral(term)) lifter.lift(term);
    // Arguments that no arm waits for with a lambda are better left outside than repeated in each.
    const waits = (handler: Handler) => {
      const body = lifter.reducer.applyAll(handler.term, handler.variables);
      return (
        handler.term !== LEAF &&
        (terms.rule(body) === 'discard' ||
          lifter.argument(body).kind === 'lambda' ||
          lifter.argument(body).kind === 'case')
      );
    };
    if (extra.length > 0 && !this.isTotal && extra.every((arg) => terms.isNeutral(arg)) && !this.handlers.some(waits)) {
      return exprs.apply(
        this.withArguments([]),
        extra.map((arg) => lifter.argument(arg)),
      );
    }
    return this.withArguments(extra);
  }

  /** The arguments go into each arm, where they meet the lambdas that wait for them. */
  private withArguments(extra: readonly number[]): Expr {
    const { lifter, subject, isTotal } = this;
    const { terms, exprs } = lifter;
    let arms = this.arms(extra, 0);
    const arities = arms.map(({ body }) => lifter.arityOf(body));
    const arity = Math.max(0, ...arities);
    // Where one arm gives a function, `△ △ x` in another is one too.
    if (arities.some((own) => own < arity)) arms = this.arms(extra, arity);
    const lambdas = arms.filter(({ body }) => body.kind === 'lambda').length;
    // A shared parameter changes the tree that each arm gives, so arms that may all be data keep their own.
    const isCode = ({ term, variables }: Handler) =>
      judge(terms, lifter.reducer.applyAll(term, [...variables, ...extra])) === 'code';
    const givesCode = () => arities.filter((own) => own > 0).length > 1 || this.handlers.some(isCode);
    if (isTotal && lambdas > 1 && givesCode() && arms.every(({ body }) => lifter.arityOf(body) > 0)) {
      const whole = [subject, ...extra].reduce((fn, arg) => terms.stuck(fn, arg), this.triage);
      const variable = terms.variable(whole, SLOT.parameter);
      return exprs.lambda([variable], this.withArguments([...extra, variable]));
    }
    const whole = terms.variable(subject, SLOT.whole);
    // What a tree of an unexpected shape does to the innards of a fixed-point combinator cannot be kept.
    const isLossy = !isTotal && arms.length > 0 && extra.some((arg) => lifter.catalogue.selfApplied.has(arg));
    const subjectExpr = lifter.lift(subject);
    const isCovered =
      this.handlers.every(({ shape, term }) => term !== LEAF || shape === 'fork') && isBoolean(subjectExpr);
    if (!isTotal && extra.length > 0 && !isLossy && !isCovered) {
      const body = exprs.apply(
        exprs.variable(whole),
        extra.map((arg) => lifter.argument(arg)),
      );
      arms.push({ shape: 'other', variables: [whole], body });
    }
    return exprs.make({ kind: 'case', subject: subjectExpr, arms: merged(arms, subjectExpr, whole), isLossy });
  }

  /** The leaf as a handler gives the subject back. For the leaf itself that may well be meant, as in `[] -> []`. */
  private arms(extra: readonly number[], arity: number): Arm[] {
    const { shapes } = this.lifter;
    return this.handlers
      .filter(({ term, shape }) => term !== LEAF || (shape === 'leaf' && extra.length === 0))
      .map((handler) => {
        shapes.set(this.subject, handler.shape);
        const body = this.bodyOf(handler, extra, arity);
        shapes.delete(this.subject);
        return { shape: handler.shape, variables: handler.variables, body };
      });
  }

  private bodyOf({ term, variables }: Handler, extra: readonly number[], arity: number): Expr {
    return this.lifter.applied(this.lifter.reducer.applyAll(term, [...variables, ...extra]), arity);
  }
}

/** Whether it gives no fork, whatever its variables are. */
function isBoolean(expr: Expr): boolean {
  if (expr.kind !== 'case') return expr.kind === 'leaf' || (expr.kind === 'literal' && expr.type === 'boolean');
  const coversForks = expr.arms.some(({ shape }) => shape === 'fork' || shape === 'other') || isBoolean(expr.subject);
  return coversForks && expr.words < LARGEST_TEST && expr.arms.every(({ body }) => isBoolean(body));
}

/** Arms that ignore the children and do the same become one. */
function merged(arms: readonly Arm[], subject: Expr, whole: number): readonly Arm[] {
  if (arms.length < 3 || arms.at(-1)!.shape === 'other') return arms;
  const plain = arms.filter(({ variables, body }) => !variables.some((variable) => body.free.has(variable)));
  const body = plain.find((arm) => plain.some((other) => other !== arm && other.body === arm.body))?.body;
  if (!body) return arms.filter((arm) => arm.body !== subject || arm.shape === 'leaf');
  return [...arms.filter((arm) => arm.body !== body), { shape: 'other', variables: [whole], body }];
}
