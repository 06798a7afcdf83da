/** Gives a local name to each part that an expression shares, and to each local recursion. */
import { giveUp, type Budget } from '../1-evaluate/budget';
import { callOf, Exprs, isVariable, parametersOf, partsOf, type Expr, type ExprOf } from '../3-lift/expr';

/** What a level of placing counts for in the budget's depth. */
const LEVEL = 4;
/** A shared part that does no work is written out each time, unless it has this many words. */
const WORDS_WORTH_A_NAME = 7;

const HERE = 0;
const SEVERAL = -1;

export interface Surroundings {
  readonly budget: Budget;
  /** The term of the definition that is being written, if it has a name to mention itself by. */
  readonly self: number | undefined;
  /** True where it is known that nothing needs a local name. */
  readonly isData?: boolean;
  /** The body of a knot or global that is to be bound locally. The others stay references to definitions. */
  localBody(reference: ExprOf<'knot' | 'global'>): Expr | undefined;
  knotBody(knot: number): Expr;
}

interface Scope {
  /** The variable that stands for each variable of the reading. */
  readonly variables: ReadonlyMap<number, number>;
  readonly named: ReadonlyMap<Expr, number>;
}

/** A knot that the definition itself stands for. Each parameter is either fixed, or one of the knot's arguments. */
interface Recursion {
  readonly knot: Expr;
  readonly parameters: readonly number[];
  readonly passed: readonly number[];
}

/** Turns a reading, in which parts are shared, into a tree with a `let` for each, as far in as it can go. */
export function placeLets(root: Expr, surroundings: Surroundings): Expr {
  return new Placer(surroundings).definition(root);
}

class Placer {
  private readonly out = new Exprs(false);
  private recursion: Recursion | undefined;
  private variableCount = 0;

  constructor(private readonly surroundings: Surroundings) {}

  definition(root: Expr): Expr {
    const empty = { variables: new Map(), named: new Map() };
    const recursion = this.recursionOf(root);
    if (!recursion) return this.scope(root, empty, []).body;
    this.recursion = recursion;
    const { knot, parameters, passed } = recursion;
    const inner = parametersOf(this.surroundings.knotBody((knot as ExprOf<'knot'>).term));
    const variables = parameters.map((parameter) => inner.variables[passed.indexOf(parameter)] ?? parameter);
    const placed = this.scope(inner.body, empty, [...variables, ...inner.variables.slice(passed.length)]);
    return this.out.lambda(placed.variables, placed.body);
  }

  /** `\f xs. go xs`, where `go` is recursive and knows `f`, reads better as a definition that mentions itself. */
  private recursionOf(root: Expr): Recursion | undefined {
    const { variables: parameters, body } = parametersOf(root);
    const { fn: knot, args } = callOf(body);
    const { self } = this.surroundings;
    if (knot.kind !== 'knot' || self === undefined) return undefined;
    if (knot.term !== self && knot.free.size === 0 && !this.surroundings.localBody(knot)) return undefined;
    const passed = args.map((arg) =>
      parameters.find((parameter) => isVariable(arg, parameter) && !knot.free.has(parameter)),
    );
    if (passed.includes(undefined) || new Set(passed).size < passed.length) return undefined;
    const recursion = { knot, parameters: [...parameters], passed: passed as number[] };
    while (recursion.passed.length > 0 && recursion.passed.at(-1) === recursion.parameters.at(-1)) {
      recursion.passed.pop();
      recursion.parameters.pop();
    }
    const inner = this.surroundings.knotBody(knot.term);
    if (parametersOf(inner).variables.length < recursion.passed.length) return undefined;
    const isShort = (user: Expr) =>
      this.parts(user).some(
        ({ expr }, i) =>
          expr === knot && !(i === 0 && user.kind === 'apply' && user.args.length >= recursion.passed.length),
      );
    return recursion.passed.length > 0 && this.reach(inner, new Map([[knot, 0]])).some(isShort) ? undefined : recursion;
  }

  private localBody(expr: Expr): Expr | undefined {
    const isReference = (expr.kind === 'knot' || expr.kind === 'global') && expr !== this.recursion?.knot;
    return isReference ? this.surroundings.localBody(expr) : undefined;
  }

  private parts(expr: Expr): ReturnType<typeof partsOf> {
    const body = this.localBody(expr);
    return body ? [{ expr: body }] : partsOf(expr);
  }

  /** What `root` reaches without passing a name, with each whole before its parts. */
  private reach(root: Expr, named: ReadonlyMap<Expr, number>): Expr[] {
    const order: Expr[] = [];
    const seen = new Set<Expr>();
    const pending: [Expr, boolean][] = [[root, false]];
    for (let next; (next = pending.pop());) {
      const [expr, isDone] = next;
      if (isDone) order.push(expr);
      else if (!seen.has(expr) && !named.has(expr)) {
        seen.add(expr);
        pending.push([expr, true]);
        for (const part of this.parts(expr).reverse()) pending.push([part.expr, false]);
      }
    }
    return order.reverse();
  }

  /** The parts to name at the start of this scope, each after those that it uses. */
  private toName(root: Expr, { variables, named }: Scope): Expr[] {
    const order = this.reach(root, named);
    if (root.free.size > 0) this.surroundings.budget.spend(Math.ceil(order.length / 8));
    const uses = new Map<Expr, number>();
    /** The inner scope that holds all of an expression's uses. */
    const homes = new Map([[root, HERE]]);
    const done = new Set<Expr>();
    const chosen: Expr[] = [];
    const subjects = new Set<Expr>();
    let scopes = 0;
    for (const expr of order) {
      done.add(expr);
      let home = homes.get(expr)!;
      const canBeHere = home <= HERE && [...expr.free].every((variable) => variables.has(variable));
      const count = uses.get(expr) ?? 0;
      const isChosen =
        canBeHere &&
        (this.localBody(expr) !== undefined || subjects.has(expr) || (count > 1 && isWorthAName(expr, count)));
      if (expr.kind === 'case' && expr.subject.kind === 'case') subjects.add(expr.subject);
      if (isChosen) {
        chosen.push(expr);
        home = HERE;
      }
      for (const part of this.parts(expr)) {
        if (done.has(part.expr)) continue;
        const place = home === HERE && part.binds ? ++scopes : home;
        const other = homes.get(part.expr) ?? place;
        homes.set(part.expr, other === place ? place : SEVERAL);
        uses.set(
          part.expr,
          (uses.get(part.expr) ?? 0) + (isChosen || home > HERE ? 1 : Math.max(1, Math.min(count, 2))),
        );
      }
    }
    return chosen.reverse();
  }

  private scope(root: Expr, outer: Scope, binds: readonly number[]): { variables: number[]; body: Expr } {
    const fresh = binds.map(() => this.variableCount++);
    const variables = new Map([...outer.variables, ...binds.map((variable, i) => [variable, fresh[i]!] as const)]);
    const named = new Map(outer.named);
    const scope = { variables, named };
    const hasNone = this.surroundings.isData || (root.kind === 'lambda' && binds.length === 0);
    const chosen = hasNone ? [] : this.toName(root, scope);
    this.surroundings.budget.spend(Math.ceil((variables.size + named.size) / 8));
    // Each is a level of the result, which later stages recurse over.
    this.surroundings.budget.depth += 2 * chosen.length;
    const bindings = chosen.map((expr) => {
      const variable = this.variableCount++;
      const local = this.localBody(expr);
      if (local) named.set(expr, variable);
      const value = local ? this.scope(local, scope, []).body : this.place(expr, scope);
      // Data that holds itself is endless, and the language has no way to write it.
      if (value.kind !== 'lambda' && value.free.has(variable)) giveUp();
      named.set(expr, variable);
      return { variable, value };
    });
    const body = bindings.reduceRight(
      (inner, binding) => this.out.make({ kind: 'let', ...binding, body: inner }),
      this.place(root, scope),
    );
    this.surroundings.budget.depth -= 2 * chosen.length;
    return { variables: fresh, body };
  }

  private place(expr: Expr, scope: Scope): Expr {
    const { budget } = this.surroundings;
    const name = scope.named.get(expr);
    if (name !== undefined) return this.out.variable(name);
    budget.depth += LEVEL;
    budget.spend(expr.free.size > 0 ? 1 : 0);
    const placed = this.placeParts(expr, scope);
    budget.depth -= LEVEL;
    return placed;
  }

  private placeParts(expr: Expr, scope: Scope): Expr {
    const { out, recursion } = this;
    const place = (part: Expr) => this.place(part, scope);
    if (recursion && callOf(expr).fn === recursion.knot) {
      const args = callOf(expr).args.map(place);
      const first = recursion.parameters.map(
        (parameter) => args[recursion.passed.indexOf(parameter)] ?? out.variable(scope.variables.get(parameter)!),
      );
      return out.apply(out.global(this.surroundings.self!), [...first, ...args.slice(recursion.passed.length)]);
    }
    if (this.localBody(expr)) return this.scope(expr, scope, []).body;
    switch (expr.kind) {
      case 'variable':
        return out.variable(scope.variables.get(expr.variable) ?? giveUp());
      case 'knot':
        return out.global(expr.term);
      case 'apply':
        return out.apply(place(expr.fn), expr.args.map(place));
      case 'list':
        return out.make({ kind: 'list', items: expr.items.map(place) });
      case 'lambda': {
        const { variables, body } = this.scope(expr.body, scope, [expr.variable]);
        return out.lambda(variables, body);
      }
      case 'case': {
        const subject = place(expr.subject);
        const arms = expr.arms.map(({ shape, variables, body }) => ({ shape, ...this.scope(body, scope, variables) }));
        return out.make({ ...expr, subject, arms });
      }
      default:
        return expr.kind === 'leaf' ? out.leaf() : expr;
    }
  }
}

/** A call that was shared stays shared, or the source would do its work twice. */
function isWorthAName(expr: Expr, uses: number): boolean {
  if (expr.kind === 'case') return true;
  if (expr.kind === 'apply' && expr.fn.kind !== 'leaf' && expr.fn.kind !== 'literal') return true;
  return expr.free.size > 0 || expr.kind === 'lambda'
    ? expr.words >= WORDS_WORTH_A_NAME || (uses > 3 && expr.words > 3)
    : false;
}
