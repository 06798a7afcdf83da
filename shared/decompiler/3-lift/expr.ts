/** The expressions that lifting gives: lambdas, cases, calls and literals, whose variables have no names yet. */
/** The three shapes of a tree, and `other` for those that have no arm. */
export type Shape = 'leaf' | 'stem' | 'fork' | 'other';

export interface Arm {
  readonly shape: Shape;
  readonly variables: readonly number[];
  readonly body: Expr;
}

type LiteralType = 'boolean' | 'number' | 'character' | 'string' | 'prefix' | 'append' | 'triangle';

/** A variable is a number. In a reading it is a term; once names are placed, each binding has a number of its own. */
type Form =
  | { readonly kind: 'variable'; readonly variable: number }
  | { readonly kind: 'leaf' }
  /** The text of a string is its value. A `prefix` is a string that is applied to its tail, and `append` is `++`. */
  | { readonly kind: 'literal'; readonly type: LiteralType; readonly text: string }
  /** A definition, known by its term. With `exact`, only one that packs to that very tree will do. */
  | { readonly kind: 'global'; readonly term: number; readonly exact: boolean }
  /** A recursive function, known by the self-application that makes it. Its body mentions it again. */
  | { readonly kind: 'knot'; readonly term: number }
  | { readonly kind: 'apply'; readonly fn: Expr; readonly args: readonly Expr[] }
  | { readonly kind: 'list'; readonly items: readonly Expr[] }
  | { readonly kind: 'lambda'; readonly variable: number; readonly body: Expr }
  /** With `isLossy`, it gives something else than the tree does for a shape that has no arm. */
  | { readonly kind: 'case'; readonly subject: Expr; readonly arms: readonly Arm[]; readonly isLossy?: boolean }
  | { readonly kind: 'let'; readonly variable: number; readonly value: Expr; readonly body: Expr };

export type Expr = Form & {
  readonly id: number;
  /** Names and literals, when nothing is shared. */
  readonly words: number;
  readonly free: ReadonlySet<number>;
};

export type ExprOf<Kind extends Form['kind']> = Extract<Expr, { kind: Kind }>;

/** A part of an expression, with the variables that are bound around it there. */
interface Part {
  readonly expr: Expr;
  readonly binds?: readonly number[];
}

const NO_VARIABLES: ReadonlySet<number> = new Set();

export function partsOf(form: Form): Part[] {
  switch (form.kind) {
    case 'apply':
      return [form.fn, ...form.args].map((expr) => ({ expr }));
    case 'list':
      return form.items.map((expr) => ({ expr }));
    case 'lambda':
      return [{ expr: form.body, binds: [form.variable] }];
    case 'case':
      return [{ expr: form.subject }, ...form.arms.map(({ body, variables }) => ({ expr: body, binds: variables }))];
    case 'let':
      return [form.value, form.body].map((expr) => ({ expr, binds: [form.variable] }));
    default:
      return [];
  }
}

/** `expr` with other parts, in the order of `partsOf`. */
export function mapParts(exprs: Exprs, expr: Expr, replace: (part: Expr, i: number) => Expr): Expr {
  const [first, ...rest] = partsOf(expr).map((part, i) => replace(part.expr, i));
  if (!first) return expr;
  if (expr.kind === 'apply') return exprs.apply(first, rest);
  if (expr.kind === 'lambda') return exprs.lambda([expr.variable], first);
  if (expr.kind === 'let') return exprs.make({ kind: 'let', variable: expr.variable, value: first, body: rest[0]! });
  if (expr.kind !== 'case') return exprs.make({ kind: 'list', items: [first, ...rest] });
  return exprs.make({ ...expr, subject: first, arms: expr.arms.map((arm, i) => ({ ...arm, body: rest[i]! })) });
}

/** Each distinct part of `root`, itself included. */
export function within(root: Expr): Set<Expr> {
  const found = new Set([root]);
  for (const expr of found) for (const part of partsOf(expr)) found.add(part.expr);
  return found;
}

export function parametersOf(expr: Expr): { variables: number[]; body: Expr } {
  const variables: number[] = [];
  let body = expr;
  for (; body.kind === 'lambda'; body = body.body) variables.push(body.variable);
  return { variables, body };
}

export function callOf(expr: Expr): { fn: Expr; args: readonly Expr[] } {
  return expr.kind === 'apply' ? expr : { fn: expr, args: [] };
}

export function isVariable(expr: Expr | undefined, variable: number | undefined): boolean {
  return expr?.kind === 'variable' && expr.variable === variable;
}

/** Makes expressions. With `sharing`, equal ones are one object, which is how what a source had named is found again. */
export class Exprs {
  private count = 0;
  private readonly known: Map<string, Expr> | undefined;

  constructor(sharing: boolean) {
    this.known = sharing ? new Map() : undefined;
  }

  make(form: Form, free?: readonly number[]): Expr {
    const parts = partsOf(form);
    const key = this.known ? keyOf(form, parts) : '';
    let expr = this.known?.get(key);
    if (!expr) {
      const words = parts.reduce((sum, { expr, binds }) => sum + expr.words + (binds?.length ?? 0), 0);
      const own = form.kind === 'variable' ? [form.variable] : free;
      expr = Object.assign(form, { id: this.count++, words: words || 1, free: own ? new Set(own) : freeIn(parts) });
      this.known?.set(key, expr);
    }
    return expr;
  }

  leaf(): Expr {
    return this.make({ kind: 'leaf' });
  }

  literal(type: LiteralType, text: string): Expr {
    return this.make({ kind: 'literal', type, text });
  }

  variable(variable: number): Expr {
    return this.make({ kind: 'variable', variable });
  }

  global(term: number, exact = false): Expr {
    return this.make({ kind: 'global', term, exact });
  }

  apply(callee: Expr, more: readonly Expr[]): Expr {
    const { fn, args } = callOf(callee);
    return more.length === 0 ? callee : this.make({ kind: 'apply', fn, args: [...args, ...more] });
  }

  lambda(variables: readonly number[], innermost: Expr): Expr {
    return variables.reduceRight((body, variable) => this.make({ kind: 'lambda', variable, body }), innermost);
  }

  /** `f a` for `\x y. f a x y`, and `\x. f` for `\x y. f y`. Any other lambda reads better as it is. */
  withoutParameters(expr: Expr): Expr {
    const { variables, body } = parametersOf(expr);
    const { fn, args } = callOf(body);
    const count = Math.min(variables.length, args.length);
    if (
      count === 0 ||
      fn.kind === 'literal' ||
      (count < variables.length && fn.kind !== 'global' && fn.kind !== 'knot')
    )
      return expr;
    const dropped = variables.slice(-count);
    if (!args.slice(-count).every((arg, i) => isVariable(arg, dropped[i]))) return expr;
    const rest = this.apply(fn, args.slice(0, -count));
    return dropped.some((variable) => rest.free.has(variable)) ? expr : this.lambda(variables.slice(0, -count), rest);
  }
}

function keyOf(form: Form, parts: readonly Part[]): string {
  if (form.kind === 'literal') return `${form.type} ${form.text}`;
  if (form.kind === 'variable') return `variable ${form.variable}`;
  if (form.kind === 'global') return `global ${form.term} ${String(form.exact)}`;
  if (form.kind === 'knot') return `knot ${form.term}`;
  let inner = '';
  for (const { expr, binds } of parts) inner += binds ? ` ${binds.join()}.${expr.id}` : ` ${expr.id}`;
  return `${form.kind} ${form.kind === 'case' ? form.arms.map(({ shape }) => shape).join() : ''} ${inner}`;
}

/** Most expressions have the variables of one of their parts, and share its set. */
function freeIn(parts: readonly Part[]): ReadonlySet<number> {
  let free = NO_VARIABLES;
  let own: Set<number> | undefined;
  for (const { expr, binds } of parts) {
    if (free.size === 0 && !binds?.some((variable) => expr.free.has(variable))) {
      free = expr.free;
      continue;
    }
    for (const variable of expr.free)
      if (!free.has(variable) && !binds?.includes(variable)) free = (own ??= new Set(free)).add(variable);
  }
  return free;
}
