import { liftCase } from './cases';
import type { Catalogue } from '../2-classify/catalogue';
import { liftData } from './data';
import { looksLikeCode } from '../2-classify/code-or-data';
import { callOf, parametersOf, within, type Expr, type Exprs, type Shape } from './expr';
import { liftVerbatim } from './verbatim';
import { Reducer } from '../1-evaluate/reducer';
import { IS, LEAF, SLOT, type Terms } from '../1-evaluate/terms';

/** For one function that has no variables from outside it. Past this it is shown as a plain tree. */
export const MAX_FUNCTION_STEPS = 300_000;
/** What a level of reading counts for in the budget's depth. */
const LEVEL = 5;
/** Data that is nested deeper goes on in a definition of its own. */
const DEEPEST_DATA = 24;
/** A closed combinator of this size may be applied to itself without tying a knot, as `B B` is. */
const LARGEST_GLUE = 60;

/** Reads terms as expressions: a function is applied to a variable, and what comes of that is read in turn. */
export class Lifter {
  readonly terms: Terms;
  readonly exprs: Exprs;
  readonly reducer: Reducer;
  /** The shape that each subject of an enclosing case has here. */
  readonly shapes = new Map<number, Shape>();
  /** Counts the times that `shapes` has decided something. What was read meanwhile holds only in that place. */
  shapesUsed = 0;
  private readonly readings = new Map<number, Expr>();
  private readonly knotBodies = new Map<number, Expr>();
  private dataDepth = 0;
  private isInTable = false;

  constructor(readonly catalogue: Catalogue) {
    this.terms = catalogue.terms;
    this.exprs = catalogue.exprs;
    this.reducer = new Reducer(this.terms, catalogue.budget, (fn, arg) => this.isCall(fn) || this.isKnot(fn, arg));
  }

  /** The body of the definition of a tree or a knot. */
  definition(term: number): Expr {
    this.isInTable = this.terms.kind(term) === 'variable';
    this.dataDepth = 0;
    this.shapes.clear();
    if (this.terms.kind(term) === 'stuck') return this.knot(term);
    const { catalogue, terms } = this;
    if (this.isInTable) return catalogue.tableDefinitions.get(term) ?? this.lambda(terms.right(term), 1);
    if (!this.isFunction(term)) return this.data(term);
    const partial = catalogue.partials.of(term);
    if (partial && !catalogue.helpers.has(partial.fn)) return this.call(partial.fn, partial.args);
    const own = catalogue.knotsByExport.get(term);
    return own === undefined
      ? this.unlessLonger(term, this.lambda(term, catalogue.combinators.arityOf(term)))
      : this.knotBody(own);
  }

  lift(term: number): Expr {
    // Elsewhere the same tree may be data, such as a tree of pairs.
    if (this.isInTable && this.catalogue.tableParts.has(term)) return this.call(term, []);
    let expr = this.readings.get(term);
    if (expr) return expr;
    const { budget } = this.catalogue;
    const { shapesUsed } = this;
    budget.depth += LEVEL;
    if (!this.terms.is(term, IS.tree)) budget.spend();
    expr = this.terms.isNeutral(term) ? this.neutral(term) : (this.reference(term) ?? this.value(term, 0));
    budget.depth -= LEVEL;
    if (shapesUsed === this.shapesUsed) this.readings.set(term, expr);
    return expr;
  }

  argument(term: number): Expr {
    return this.exprs.withoutParameters(this.lift(term));
  }

  /** A function, in which the knot stands for itself. */
  knotBody(knot: number): Expr {
    let body = this.knotBodies.get(knot);
    if (!body) {
      body = this.lambda(this.reducer.unfold(this.terms.left(knot), this.terms.right(knot)), 1);
      this.knotBodies.set(knot, body);
    }
    return body;
  }

  private isCall(fn: number): boolean {
    const { catalogue } = this;
    if (!this.terms.is(fn, IS.tree)) return false;
    return catalogue.tableParts.has(fn) || catalogue.isCalled(fn) || catalogue.partials.of(fn) !== undefined;
  }

  /** Every fixed-point combinator comes down to a function that is handed itself, at most thinly wrapped. */
  isKnot(fn: number, arg: number): boolean {
    const { terms } = this;
    const wrapped =
      terms.kind(arg) === 'stem' ? terms.left(arg) : terms.rule(arg) === 'discard' ? terms.right(arg) : arg;
    if (fn !== arg && fn !== wrapped) return false;
    const isGlue =
      terms.is(fn, IS.tree) && terms.sizes[fn]! < LARGEST_GLUE && this.catalogue.combinators.roleOf(fn) !== 'function';
    if (!isGlue) this.catalogue.selfApplied.add(fn).add(arg);
    return !isGlue;
  }

  private reference(term: number): Expr | undefined {
    const { catalogue, terms, exprs } = this;
    if (!terms.is(term, IS.tree)) {
      // The children of a case's subject, put together again.
      const first = terms.left(term);
      const subject = terms.right(first);
      if (terms.kind(first) !== 'variable') return undefined;
      const isStem = terms.kind(term) === 'stem' && first === terms.variable(subject, SLOT.child);
      const isFork =
        first === terms.variable(subject, SLOT.left) && terms.right(term) === terms.variable(subject, SLOT.right);
      return isStem || isFork ? this.lift(subject) : undefined;
    }
    if (catalogue.isNamed(term)) return exprs.global(term);
    const isData = !looksLikeCode(terms, term);
    const isTooDeep = this.dataDepth > DEEPEST_DATA && terms.words[term]! > DEEPEST_DATA;
    return isData && (catalogue.isShared(term) || isTooDeep) ? exprs.global(term) : undefined;
  }

  /** A leaf, stem or fork that is known to be given `arity` arguments. */
  private value(term: number, arity: number): Expr {
    const { terms, catalogue } = this;
    if (arity === 0 && !this.isFunction(term)) return this.data(term);
    if (!terms.is(term, IS.tree)) return this.lambda(term, arity);
    if (catalogue.tableParts.has(term)) return this.call(term, []);
    const { dataDepth } = this;
    const shapes = [...this.shapes];
    const expr = catalogue.budget.attempt(MAX_FUNCTION_STEPS, () => this.asPartial(term) ?? this.lambda(term, arity));
    if (expr) return arity > 0 ? expr : this.unlessLonger(term, expr);
    this.dataDepth = dataDepth;
    this.shapes.clear();
    for (const [subject, shape] of shapes) this.shapes.set(subject, shape);
    return liftVerbatim(catalogue, this.exprs, term);
  }

  /** Compiled code shrinks when it is read. A tree that grows instead, and has numbers or text in it, was data. */
  private unlessLonger(tree: number, reading: Expr): Expr {
    const { terms } = this;
    if (reading.words <= terms.words[tree]! || terms.is(tree, IS.listsOnly)) return reading;
    const parts = [...within(reading)];
    const hasLiteral = parts.some((expr) => expr.kind === 'literal' && expr.type !== 'boolean');
    return hasLiteral && parts.length > terms.words[tree]! / 2 ? this.data(tree) : reading;
  }

  private isFunction(term: number): boolean {
    const { terms } = this;
    if (!looksLikeCode(terms, term) && !this.holdsFunction(term)) return false;
    // A pair that starts with a triage is a triage too, but one whose arms do not agree on giving a function.
    const branches = terms.left(term);
    if (terms.rule(term) !== 'triage' || terms.rule(branches) !== 'triage') return true;
    const [onLeaf, onStem] = [terms.left(branches), terms.right(branches)];
    if (terms.right(term) === LEAF || !terms.rule(onStem) || looksLikeCode(terms, onLeaf)) return true;
    return !looksLikeCode(terms, this.reducer.open(onStem));
  }

  /** Whether a fork that waits for a variable has a function where only code would have one. */
  private holdsFunction(term: number): boolean {
    const { terms } = this;
    const rule = terms.rule(term);
    if (!rule || terms.is(term, IS.tree)) return false;
    const left = terms.left(term);
    const parts = [
      terms.right(term),
      ...(rule === 'discard' ? [] : [rule === 'triage' ? terms.right(left) : terms.left(left)]),
    ];
    const isTableCall = (part: number) => this.catalogue.tableParts.has(terms.spine(part).head);
    return parts.some(
      (part) =>
        terms.isNeutral(part) && ((rule === 'distribute' && isTableCall(part)) || this.arityOf(this.lift(part)) > 0),
    );
  }

  /** How many more arguments an expression is known to take. */
  arityOf(expr: Expr): number {
    if (expr.kind === 'lambda') return parametersOf(expr).variables.length;
    if (expr.kind === 'case')
      return this.arityOf(expr.arms.find(({ body }) => body.kind === 'lambda')?.body ?? this.exprs.leaf());
    const { fn, args } = callOf(expr);
    const usages = fn.kind === 'global' || fn.kind === 'knot' ? this.catalogue.usages.get(fn.term) : undefined;
    return Math.max(0, (usages?.length ?? 0) - args.length);
  }

  private data(term: number): Expr {
    const { catalogue } = this;
    // A tree that only reading has made may be shared within itself too.
    if (this.terms.is(term, IS.tree) && this.terms.words[term]! > DEEPEST_DATA) catalogue.countParents(term);
    this.dataDepth++;
    const isBoundary = (part: number) => catalogue.isShared(part) || catalogue.isNamed(part);
    // Inside plain data, a part that happens to be a small function too is data as well.
    const isPlain = this.terms.is(term, IS.listsOnly);
    const liftPart = (part: number) =>
      isPlain && looksLikeCode(this.terms, part) && !isBoundary(part) ? this.data(part) : this.argument(part);
    const expr = liftData(this.terms, this.exprs, term, liftPart, (tail) => catalogue.endsList(tail));
    this.dataDepth--;
    return expr;
  }

  private lambda(fn: number, arity: number): Expr {
    const { terms, catalogue } = this;
    const variable = terms.variable(fn, SLOT.parameter);
    catalogue.budget.depth += LEVEL;
    const isCase = terms.rule(fn) === 'triage';
    const body = isCase ? liftCase(this, fn, variable, []) : this.applied(this.reducer.open(fn), arity - 1);
    catalogue.budget.depth -= LEVEL;
    return this.exprs.lambda([variable], body);
  }

  /** A term that is known to be given `arity` arguments. */
  applied(term: number, arity: number): Expr {
    const { terms } = this;
    if (arity <= 0 || terms.isNeutral(term) || term === LEAF || this.catalogue.isNamed(term)) return this.lift(term);
    const isConstructor = terms.kind(term) === 'stem' ? arity === 1 && !looksLikeCode(terms, term) : !terms.rule(term);
    return isConstructor ? this.data(term) : this.value(term, arity);
  }

  private asPartial(tree: number): Expr | undefined {
    const partial = this.catalogue.partials.of(tree);
    return partial && this.call(partial.fn, partial.args);
  }

  private call(fn: number, args: readonly number[]): Expr {
    const { terms, catalogue, exprs } = this;
    const isPart = catalogue.tableParts.has(fn);
    const partial = terms.is(fn, IS.tree) && !isPart && !catalogue.isCalled(fn) ? catalogue.partials.of(fn) : undefined;
    if (partial) return this.call(partial.fn, [...partial.args, ...args]);
    const callee = isPart ? terms.variable(fn, SLOT.definition) : (catalogue.knotNames.get(fn) ?? fn);
    const usages = catalogue.usages.get(callee);
    const read = args.map((arg, i) => {
      const { applied = 0, isInspected = false } = usages?.[i] ?? {};
      if (isInspected && terms.is(arg, IS.tree) && looksLikeCode(terms, arg)) return exprs.global(arg, true);
      return exprs.withoutParameters(this.applied(arg, isInspected ? 0 : applied));
    });
    return exprs.apply(terms.kind(callee) === 'stuck' ? this.knot(callee) : exprs.global(callee), read);
  }

  private knot(term: number): Expr {
    return this.exprs.make({ kind: 'knot', term }, this.terms.variablesOf(term));
  }

  private neutral(term: number): Expr {
    const { terms, exprs } = this;
    const { head, args } = terms.spine(term);
    // Arguments that have been read before cost no step, and a runaway program heaps up thousands.
    this.catalogue.budget.spend(args.length >> 3);
    const asWritten = (fn: Expr) =>
      exprs.apply(
        fn,
        args.map((arg) => this.argument(arg)),
      );
    if (terms.kind(head) === 'variable') return asWritten(exprs.variable(head));
    if (!terms.rule(head))
      return asWritten(
        exprs.apply(
          exprs.leaf(),
          [terms.left(head), terms.right(head)].map((child) => this.argument(child)),
        ),
      );
    if (this.isCall(head)) return this.call(head, args);
    const [first, ...rest] = args as [number, ...number[]];
    if (!this.isKnot(head, first)) return liftCase(this, head, first, rest);
    const unfolded = this.reducer.unfold(head, first);
    if (this.catalogue.isCalled(unfolded)) return this.call(unfolded, rest);
    // What is not known to be a function may be endless data, which a recursive function could not stand for.
    if (rest.length === 0 && !looksLikeCode(terms, unfolded)) return asWritten(this.applied(head, 1));
    return this.call(terms.stuck(head, first), rest);
  }
}
