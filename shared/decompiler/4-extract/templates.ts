/** Anti-unification: parts of a table that differ only in their constants become calls of one function. */
import type { Catalogue } from '../2-classify/catalogue';
import { callOf, mapParts, partsOf, type Expr, type ExprOf } from '../3-lift/expr';
import { LEAF, SLOT } from '../1-evaluate/terms';

/** Parts of tables that differ only in their constants share a template, if there are this many. */
const FEWEST_MEMBERS = 3;
/** A template is joined to the one that it is given, where that happens this often. */
const FEWEST_JOINS = 12;
const MOST_JOINED_ARGUMENTS = 14;
const JOINING_ROUNDS = 12;
const LARGEST_TEMPLATE = 120;
/** A part that is used once goes where it is used, while it has no more words than this. */
const LARGEST_INLINED = 60;

interface Member {
  readonly part: number;
  readonly body: Expr;
  readonly constants: readonly Expr[];
}

/**
 * Turns each family of like parts into one function of their constants, and its members into calls of that. Gives the
 * definitions of the parts and of those functions. `bodies` has parts before their wholes.
 */
export function makeTemplates(
  catalogue: Catalogue,
  bodies: ReadonlyMap<number, Expr>,
  isUsedOnce: (part: number) => boolean,
): Map<number, Expr> {
  const templates = new Templates(catalogue, isUsedOnce);
  templates.group(bodies);
  const parts = [...bodies.keys()];
  for (let round = 0; round < JOINING_ROUNDS; round++) templates.group(templates.joined(parts.toReversed()));
  for (const part of parts) templates.inline(part);
  return templates.definitions;
}

class Templates {
  readonly definitions = new Map<number, Expr>();
  private lastKey: number;

  constructor(
    private readonly catalogue: Catalogue,
    private readonly isUsedOnce: (part: number) => boolean,
  ) {
    this.lastKey = catalogue.terms.variable(LEAF, SLOT.parameter);
  }

  group(bodies: ReadonlyMap<number, Expr>): void {
    const families = new Map<string, Member[]>();
    for (const [part, body] of bodies) {
      this.definitions.set(part, body);
      if (body.words > LARGEST_TEMPLATE) continue;
      const constants: Expr[] = [];
      const key = skeletonOf(body, constants, new Map());
      const member = { part, body, constants };
      if (!families.get(key)?.push(member)) families.set(key, [member]);
    }
    for (const members of families.values()) if (members.length >= FEWEST_MEMBERS) this.define(members);
  }

  /** New bodies, in which the calls of each template have taken in their most usual inner call. */
  joined(parts: readonly number[]): Map<number, Expr> {
    const pairs = new Map<string, { template: Expr; place: number; parts: number[] }>();
    for (const part of parts) {
      const { fn: template, args } = callOf(this.definitions.get(part) ?? this.catalogue.exprs.leaf());
      for (const [place, arg] of args.entries()) {
        const inner = this.callBehind(arg);
        const key = `${template.id} ${place} ${inner?.fn.id ?? ''}`;
        if (inner && !pairs.get(key)?.parts.push(part)) pairs.set(key, { template, place, parts: [part] });
      }
    }
    const bodies = new Map<number, Expr>();
    const served = new Set<Expr>();
    for (const { template, place, parts: users } of [...pairs.values()].sort(
      (a, b) => b.parts.length - a.parts.length,
    )) {
      if (users.length < FEWEST_JOINS || served.has(template)) continue;
      served.add(template);
      for (const part of users.filter((user) => this.definitions.has(user))) {
        const { args } = callOf(this.definitions.get(part) ?? template);
        const arg = args[place] as ExprOf<'global'> | undefined;
        if (!arg || bodies.has(arg.term)) continue;
        if (args.length + callOf(this.definitions.get(arg.term)!).args.length > MOST_JOINED_ARGUMENTS) continue;
        bodies.set(part, this.catalogue.exprs.apply(template, args.with(place, this.definitions.get(arg.term)!)));
        this.definitions.delete(arg.term);
      }
    }
    return bodies;
  }

  inline(part: number): void {
    const definition = this.definitions.get(part);
    if (definition?.kind !== 'apply') return;
    const args = definition.args.map((arg) => {
      const inner = this.callBehind(arg);
      return inner && inner.words <= LARGEST_INLINED ? inner : arg;
    });
    this.definitions.set(part, this.catalogue.exprs.apply(definition.fn, args));
  }

  /** The call that defines a part, if this is the only mention of it. */
  private callBehind(expr: Expr): ExprOf<'apply'> | undefined {
    const definition =
      expr.kind === 'global' && this.isUsedOnce(expr.term) ? this.definitions.get(expr.term) : undefined;
    return definition?.kind === 'apply' ? definition : undefined;
  }

  private define(members: readonly Member[]): void {
    const { terms, exprs } = this.catalogue;
    const first = members[0]!;
    const template = (this.lastKey = terms.variable(this.lastKey, SLOT.definition));
    // Places that are equal in every member share a parameter.
    const parameters = new Map<string, { variable: number; place: number }>();
    let variable = template;
    const fillers = first.constants.map((constant, place) => {
      if (members.every(({ constants }) => constants[place] === constant)) return constant;
      const column = members.map(({ constants }) => constants[place]!.id).join();
      if (!parameters.has(column))
        parameters.set(column, { variable: (variable = terms.variable(variable, SLOT.parameter)), place });
      return exprs.variable(parameters.get(column)!.variable);
    });
    let next = 0;
    const filled = (expr: Expr): Expr =>
      mapParts(exprs, expr, (part, i) => (isConstant(expr, part, i) ? fillers[next++]! : filled(part)));
    const varying = [...parameters.values()];
    this.definitions.set(
      template,
      exprs.lambda(
        varying.map((parameter) => parameter.variable),
        filled(first.body),
      ),
    );
    for (const { part, constants } of members) {
      this.definitions.set(
        part,
        exprs.apply(
          exprs.global(template),
          varying.map(({ place }) => constants[place]!),
        ),
      );
    }
  }
}

/** Data and names are constants. Lambdas and calls are structure, and so is the head of a call without variables. */
function isConstant(whole: Expr, part: Expr, i: number): boolean {
  const isHead = whole.kind === 'apply' && i === 0;
  if (part.free.size > 0 || (isHead && (part.kind === 'leaf' || whole.free.size === 0))) return false;
  return part.kind === 'apply' ? part.fn.kind === 'leaf' : part.kind !== 'lambda';
}

/** Equal for expressions that differ only in the names of their variables and in their constants, which it collects. */
function skeletonOf(expr: Expr, constants: Expr[], variables: ReadonlyMap<number, number>): string {
  if (expr.kind === 'variable') return String(variables.get(expr.variable));
  const parts = partsOf(expr).map(({ expr: part, binds = [] }, i) => {
    if (isConstant(expr, part, i)) return constants.push(part) && '_';
    const inner = new Map(variables);
    for (const variable of binds) inner.set(variable, Math.max(0, ...inner.values()) + 1);
    return skeletonOf(part, constants, inner);
  });
  if (parts.length === 0) return `#${expr.id}`;
  return `(${expr.kind === 'case' ? expr.arms.map(({ shape }) => shape).join() : expr.kind} ${parts.join(' ')})`;
}
