/** Lifts terms to expressions: a function is applied to a variable, and what comes of that is lifted in turn. */
import { Reducer } from '../1-evaluate/reducer';
import { IS, LEAF, SLOT, type Terms } from '../1-evaluate/terms';
import type { Catalogue } from '../2-classify/catalogue';
import { judge, mayBeCode } from '../2-classify/code-or-data';
import { isComparison } from '../2-classify/lookups';
import type { PartialApplication } from '../2-classify/partial-applications';
import { isPairWithVariant, variantOf, type Variant } from '../2-classify/variants';
import { liftCase } from './cases';
import { constructorOf } from './constructors';
import { liftData } from './data';
import { callOf, parametersOf, type Expr, type Exprs, type Shape } from './expr';
import { isFunction, isLongerThanData } from './function-or-data';
import { liftLookup } from './lookups';
import { liftVerbatim } from './verbatim';

/** For one function that has no variables from outside it. Past this it is shown verbatim. */
export const MAX_FUNCTION_STEPS = 300_000;
/** What a level of lifting counts for in the budget's depth. */
const LEVEL = 5;
/** Data that is nested deeper goes on in a definition of its own. */
const DEEPEST_DATA = 24;

/** How a definition is lifted again when its first form would not do. */
interface Restrictions {
  /** Trees that are not to be mentioned by name, since they mention this definition. */
  readonly unnamed?: ReadonlySet<number>;
  /** Makes data of every ambiguous tree that is not seen to be applied. */
  readonly prefersData?: boolean;
}

export class Lifter {
  readonly terms: Terms;
  readonly exprs: Exprs;
  readonly reducer: Reducer;
  /** The shape that each subject of an enclosing case has here. */
  readonly shapes = new Map<number, Shape>();
  /** Counts the times that `shapes` has decided something. What was lifted meanwhile holds only in that place. */
  shapesUsed = 0;
  /** Each variant that has been met. */
  readonly variants: Variant[] = [];
  private readonly lifted = new Map<number, Expr>();
  private readonly knotBodies = new Map<number, Expr>();
  private dataDepth = 0;
  private isInTable = false;

  constructor(
    readonly catalogue: Catalogue,
    readonly restrictions: Restrictions = {},
  ) {
    this.terms = catalogue.terms;
    this.exprs = catalogue.exprs;
    this.reducer = new Reducer(this.terms, catalogue.budget, (fn, arg) => this.isCall(fn) || catalogue.isKnot(fn, arg));
  }

  /** The body of the definition of a tree, a knot, a part of a table or a constructor. */
  definition(term: number): Expr {
    const { catalogue, terms } = this;
    this.isInTable = terms.kind(term) === 'variable';
    this.dataDepth = 0;
    this.shapes.clear();
    if (terms.kind(term) === 'stuck') return this.knot(term);
    if (this.isInTable) {
      const made = catalogue.constructors.get(term)?.body ?? catalogue.tableDefinitions.get(term);
      return made ?? this.lambda(terms.right(term), 1);
    }
    const lookup = catalogue.lookupOf(term);
    const isCombinator =
      !this.restrictions.prefersData && catalogue.isMeantAsCombinator(term) && judge(terms, term) !== 'data';
    if (!lookup && !isCombinator && !isFunction(this, term, 0)) return this.data(term);
    const partial = this.partialOf(term);
    if (partial && partial.args.length > 0 && !catalogue.helpers.has(partial.fn))
      return this.call(partial.fn, partial.args);
    if (lookup) {
      this.isInTable = true;
      return liftLookup(catalogue, term, lookup, (value) => this.argument(value));
    }
    const own = catalogue.knotsByExport.get(term);
    if (own !== undefined) return this.knotBody(own);
    return this.variant(term) ?? this.unlessLonger(term, this.asFunction(term, isCombinator));
  }

  /** A tree as a function, whatever it looks like. */
  asFunction(tree: number, isCombinator: boolean): Expr {
    return this.lambda(tree, this.catalogue.combinators.arityOf(tree), isCombinator);
  }

  lift(term: number): Expr {
    // Elsewhere the same tree may be data, such as a tree of pairs.
    if (this.isInTable && this.catalogue.tableParts.has(term) && !this.variant(term)) return this.call(term, []);
    let expr = this.lifted.get(term);
    if (expr) return expr;
    const { budget } = this.catalogue;
    const { shapesUsed } = this;
    budget.depth += LEVEL;
    if (!this.terms.is(term, IS.tree)) budget.spend();
    expr = this.terms.isNeutral(term) ? this.neutral(term) : (this.reference(term) ?? this.value(term, 0));
    budget.depth -= LEVEL;
    if (shapesUsed === this.shapesUsed) this.lifted.set(term, expr);
    return expr;
  }

  argument(term: number): Expr {
    return this.exprs.withoutParameters(this.lift(term));
  }

  /** A term that seems to be given `arity` arguments. With `isSeen`, it has been seen to be. */
  applied(term: number, arity: number, isSeen = false): Expr {
    const { terms } = this;
    if (arity <= 0 || terms.isNeutral(term) || term === LEAF || this.isNamed(term)) return this.lift(term);
    const isConstructor =
      terms.kind(term) === 'stem' ? arity === 1 && !mayBeCode(judge(terms, term)) : !terms.rule(term);
    return isConstructor ? this.data(term) : this.value(term, arity, isSeen);
  }

  /** A function, in which the knot stands for itself. */
  knotBody(knot: number): Expr {
    let body = this.knotBodies.get(knot);
    if (!body) {
      const unfolded = this.reducer.unfold(this.terms.left(knot), this.terms.right(knot));
      body = this.lambda(unfolded, this.catalogue.knotArities.get(knot) ?? 1, true);
      this.knotBodies.set(knot, body);
    }
    return body;
  }

  /** How many more arguments an expression is known to take. */
  arityOf(expr: Expr): number {
    if (expr.kind === 'lambda') return parametersOf(expr).variables.length;
    if (expr.kind === 'case')
      return this.arityOf(expr.arms.find(({ body }) => body.kind === 'lambda')?.body ?? this.exprs.leaf());
    const { fn, args } = callOf(expr);
    if (fn.kind !== 'global' && fn.kind !== 'knot') return 0;
    // A variant is a value, although it is applied to be taken apart.
    if (this.catalogue.constructors.has(fn.term)) return 0;
    return Math.max(0, (this.catalogue.usages.get(fn.term)?.length ?? 0) - args.length);
  }

  private isNamed(term: number): boolean {
    return this.catalogue.isNamed(term) && !this.restrictions.unnamed?.has(term);
  }

  private isCalled(term: number): boolean {
    return this.isNamed(term) && this.catalogue.isCalled(term);
  }

  private partialOf(tree: number): PartialApplication | undefined {
    const partial = this.catalogue.partials.of(tree);
    return partial && this.restrictions.unnamed?.has(partial.fn) ? undefined : partial;
  }

  /** Whether applying this tree is held back, to be written as a call. */
  private isCall(fn: number): boolean {
    const { catalogue } = this;
    if (!this.terms.is(fn, IS.tree)) return false;
    return (
      catalogue.tableParts.has(fn) || this.isCalled(fn) || (this.partialOf(fn) ?? catalogue.lookupOf(fn)) !== undefined
    );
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
    if (this.isNamed(term)) return exprs.global(term);
    const isTooDeep = this.dataDepth > DEEPEST_DATA && terms.words[term]! > DEEPEST_DATA;
    if (!catalogue.isShared(term) && !isTooDeep) return undefined;
    return isFunction(this, term, 0) || catalogue.lookupOf(term) ? undefined : exprs.global(term);
  }

  /** A leaf, stem or fork. */
  private value(term: number, arity: number, isSeen = false): Expr {
    const { terms, catalogue } = this;
    const bareVariant =
      judge(terms, term) === 'data' && terms.rule(term) === 'discard' && !terms.is(term, IS.list)
        ? this.variant(term)
        : undefined;
    if (!isSeen && !isFunction(this, term, arity) && !catalogue.lookupOf(term)) return bareVariant ?? this.data(term);
    if (!terms.is(term, IS.tree)) {
      const lifted = this.variant(term) ?? this.lambda(term, arity, isSeen);
      return arity > 0 || judge(terms, term) === 'code' ? lifted : this.unlessLonger(term, lifted);
    }
    const { dataDepth } = this;
    const shapes = [...this.shapes];
    const expr = catalogue.budget.attempt(
      MAX_FUNCTION_STEPS,
      () => this.variant(term) ?? (this.isCall(term) ? this.call(term, []) : this.lambda(term, arity, isSeen)),
    );
    if (expr) return arity > 0 || expr.kind !== 'lambda' ? expr : this.unlessLonger(term, expr);
    this.dataDepth = dataDepth;
    this.shapes.clear();
    for (const [subject, shape] of shapes) this.shapes.set(subject, shape);
    return liftVerbatim(catalogue, term);
  }

  private unlessLonger(term: number, lifted: Expr): Expr {
    return isLongerThanData(this, term, lifted) ? this.data(term) : lifted;
  }

  private variant(term: number): Expr | undefined {
    const { catalogue, terms } = this;
    const variant = catalogue.support && variantOf(terms, this.reducer, term);
    if (variant && isPairWithVariant(terms, variant, catalogue.variants)) return this.data(term);
    if (variant) this.variants.push(variant);
    return (
      variant &&
      this.exprs.apply(
        constructorOf(catalogue, variant),
        variant.fields.map((field) => this.argument(field)),
      )
    );
  }

  private data(term: number): Expr {
    const { catalogue, terms } = this;
    // A tree that only reduction has made may be shared within itself too.
    if (terms.is(term, IS.tree) && terms.words[term]! > DEEPEST_DATA) catalogue.countParents(term);
    this.dataDepth++;
    const isBoundary = (part: number) => catalogue.isShared(part) || this.isNamed(part);
    // Inside plain data, a part that happens to be a small function too is data as well.
    const isPlain = terms.is(term, IS.listsOnly);
    const liftPart = (part: number) =>
      isPlain && mayBeCode(judge(terms, part)) && !isBoundary(part) && !catalogue.lookupOf(part)
        ? this.data(part)
        : this.argument(part);
    const expr = liftData(
      terms,
      this.exprs,
      term,
      liftPart,
      (tail) =>
        catalogue.endsList(tail) ||
        (judge(terms, tail) === 'code' && variantOf(terms, this.reducer, tail) !== undefined),
    );
    this.dataDepth--;
    return expr;
  }

  private lambda(fn: number, arity: number, isSeen = false): Expr {
    const { terms, catalogue } = this;
    const variable = terms.variable(fn, SLOT.parameter);
    catalogue.budget.depth += LEVEL;
    const isCase = terms.rule(fn) === 'triage';
    const body = isCase ? liftCase(this, fn, variable, []) : this.applied(this.reducer.open(fn), arity - 1, isSeen);
    catalogue.budget.depth -= LEVEL;
    return this.exprs.lambda([variable], body);
  }

  private call(fn: number, args: readonly number[]): Expr {
    const { terms, catalogue, exprs } = this;
    const isAnonymous = terms.is(fn, IS.tree) && !this.isCalled(fn);
    const lookup = isAnonymous ? catalogue.lookupOf(fn) : undefined;
    const isPart = catalogue.tableParts.has(fn) && !lookup;
    const partial = isAnonymous && !isPart ? this.partialOf(fn) : undefined;
    if (partial) return this.call(partial.fn, [...partial.args, ...args]);
    if (lookup && isComparison(lookup)) {
      const comparison = liftLookup(catalogue, fn, lookup, (value) => this.argument(value));
      return exprs.apply(
        comparison,
        args.map((arg) => this.argument(arg)),
      );
    }
    const exported = catalogue.knotNames.get(fn);
    const callee = isPart
      ? terms.variable(fn, SLOT.definition)
      : exported !== undefined && this.isNamed(exported)
        ? exported
        : fn;
    const usages = catalogue.usages.get(callee);
    const lifted = args.map((arg, i) => {
      const { applied = 0, isInspected = false } = usages?.[i] ?? {};
      if (isInspected && terms.is(arg, IS.tree) && judge(terms, arg) === 'code' && !variantOf(terms, this.reducer, arg))
        return exprs.global(arg, true);
      return exprs.withoutParameters(this.applied(arg, isInspected ? 0 : applied, true));
    });
    return exprs.apply(
      terms.kind(callee) === 'stuck' ? this.knot(callee) : (catalogue.inlinedParts.get(callee) ?? exprs.global(callee)),
      lifted,
    );
  }

  private knot(term: number): Expr {
    return this.exprs.make({ kind: 'knot', term }, this.terms.variablesOf(term));
  }

  private neutral(term: number): Expr {
    const { terms, exprs, catalogue } = this;
    const { head, args } = terms.spine(term);
    // Arguments that have been lifted before cost no step, and a runaway program heaps up thousands.
    catalogue.budget.spend(args.length >> 3);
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
          terms.childrenOf(head).map((child) => this.argument(child)),
        ),
      );
    if (this.isCall(head)) return this.call(head, args);
    const [first, ...rest] = args as [number, ...number[]];
    if (!catalogue.isKnot(head, first)) return liftCase(this, head, first, rest);
    const knot = terms.stuck(head, first);
    catalogue.noteKnot(knot, rest.length);
    const unfolded = this.reducer.unfold(head, first);
    if (this.isCalled(unfolded)) return this.call(unfolded, rest);
    // What is not known to be a function may be endless data, which a recursive function could not stand for.
    if (rest.length === 0 && !mayBeCode(judge(terms, unfolded))) return asWritten(this.applied(head, 1, true));
    return this.call(knot, rest);
  }
}
