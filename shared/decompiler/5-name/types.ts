/** Guesses the type of each variable and value by unification. The guesses choose names and spellings, never meanings. */
import { callOf, type Arm, type Expr } from '../3-lift/expr';

const LINKS = ['from', 'to', 'head', 'tail', 'child'] as const;
const MARKS = ['boolean', 'condition', 'text', 'character', 'tree', 'isTakenApart'] as const;
/** How much of a definition's type each mention of it copies. */
const LARGEST_COPY = 48;

/** A guess at what a value is. It only chooses names and how the leaf is written, so a wrong one does no harm. */
export interface Type {
  /** What it has been merged into. */
  same?: Type;
  /** As a function. */
  from?: Type;
  to?: Type;
  /** As a fork. */
  head?: Type;
  tail?: Type;
  /** As a stem. */
  child?: Type;
  boolean?: true;
  /** An `if` asks about it, which is better evidence than any other. */
  condition?: true;
  text?: true;
  character?: true;
  /** It is taken apart in every way. */
  tree?: true;
  isTakenApart?: true;
}

export type Sort = 'function' | 'boolean' | 'number' | 'character' | 'text' | 'list' | 'pair' | 'tree' | 'unknown';

function resolved(type: Type): Type {
  let root = type;
  while (root.same) root = root.same;
  if (root !== type) type.same = root;
  return root;
}

function unify(first: Type, second: Type): void {
  const pending = [[first, second] as const];
  for (const pair of pending) {
    const [kept, merged] = [resolved(pair[0]), resolved(pair[1])];
    if (kept === merged) continue;
    merged.same = kept;
    for (const mark of MARKS) kept[mark] ??= merged[mark];
    for (const link of LINKS) {
      const [own, other] = [kept[link], merged[link]];
      if (own && other) pending.push([own, other]);
      else kept[link] ??= other;
    }
    if (kept.child && kept.to) {
      // A stem that is applied makes a fork.
      pending.push([kept.to, { head: kept.child, tail: kept.from }]);
      kept.child = undefined;
    }
  }
}

function copied(type: Type): Type {
  const copies = new Map<Type, Type>([[resolved(type), {}]]);
  for (const [original, copy] of copies) {
    for (const mark of MARKS) copy[mark] = original[mark];
    for (const link of LINKS) {
      const target = original[link] && resolved(original[link]);
      if (target && !copies.has(target) && copies.size < LARGEST_COPY) copies.set(target, {});
      copy[link] = target && copies.get(target);
    }
  }
  return copies.get(resolved(type))!;
}

function listOf(head: Type): Type {
  const list: Type = { head };
  return Object.assign(list, { tail: list });
}

const characterType = (): Type => Object.assign(listOf({ boolean: true }), { character: true as const });
const textType = (): Type => Object.assign(listOf(characterType()), { text: true as const });

export function isCharacter(type: Type | undefined): boolean {
  return type !== undefined && resolved(type).character === true;
}

export function sortOf(type: Type | undefined): Sort {
  const found = resolved(type ?? {});
  if (found.character && !found.to) return 'character';
  if (found.condition && !found.tree && !found.child) return 'boolean';
  if (found.tree || (found.child && found.head)) return 'tree';
  if (found.to) return found.isTakenApart ? 'tree' : 'function';
  if (found.head) {
    if (!found.tail || resolved(found.tail) !== found) return 'pair';
    const head = resolved(found.head);
    return found.text ? 'text' : (head.condition ?? (head.boolean && !head.head && !head.tree)) ? 'number' : 'list';
  }
  return found.child ? 'tree' : found.boolean ? 'boolean' : 'unknown';
}

export function isApplied(type: Type | undefined): boolean {
  return sortOf(type) === 'function';
}

/** The types of the arguments that a function is known to take. */
export function argumentsOf(type: Type): Type[] {
  const functions = new Set([resolved(type)]);
  for (const { to } of functions) if (to) functions.add(resolved(to));
  return [...functions].flatMap(({ from }) => from ?? []);
}

export function tailOf(type: Type | undefined): Type | undefined {
  return type && resolved(type).tail;
}

export function isConditional(arms: readonly Arm[]): boolean {
  const [no, yes] = arms;
  return arms.length === 2 && no!.shape === 'leaf' && yes!.shape === 'stem' && !yes!.body.free.has(yes!.variables[0]!);
}

/** The types in one definition, found by unifying what meets. */
export class Types {
  readonly whole: Type = {};
  readonly ofExpr = new Map<Expr, Type>();
  readonly ofVariable = new Map<number, Type>();

  constructor(
    root: Expr,
    private readonly self: number | undefined,
    private readonly globals: ReadonlyMap<number, Type>,
  ) {
    unify(this.whole, this.infer(root));
  }

  private variable(variable: number): Type {
    if (!this.ofVariable.has(variable)) this.ofVariable.set(variable, {});
    return this.ofVariable.get(variable)!;
  }

  private infer(expr: Expr): Type {
    const type = this.typeOf(expr);
    this.ofExpr.set(expr, type);
    return type;
  }

  private typeOf(expr: Expr): Type {
    switch (expr.kind) {
      case 'variable':
        return this.variable(expr.variable);
      case 'literal':
        if (expr.type === 'number') return listOf({ boolean: true });
        if (expr.type === 'character') return characterType();
        if (expr.type === 'string') return textType();
        if (expr.type === 'prefix' || expr.type === 'append') {
          const list = expr.type === 'prefix' ? textType() : listOf({});
          return { from: list, to: expr.type === 'prefix' ? list : { from: list, to: list } };
        }
        return expr.type === 'boolean' ? { boolean: true } : {};
      case 'global':
        return expr.term === this.self ? this.whole : copied(this.globals.get(expr.term) ?? {});
      case 'list':
        return this.list(
          expr.items.filter((item, i) => i < 2 || item.kind !== 'literal').map((item) => this.infer(item)),
        );
      case 'lambda':
        return { from: this.variable(expr.variable), to: this.infer(expr.body) };
      case 'let':
        unify(this.variable(expr.variable), this.infer(expr.value));
        return this.infer(expr.body);
      case 'apply':
        return this.call(expr.fn, expr.args);
      case 'case':
        return this.analysis(this.infer(expr.subject), expr.arms);
      default:
        return {};
    }
  }

  /** `[x]` may as well be a pair of x and false. */
  private list(items: readonly Type[]): Type {
    const head = items[0]!;
    if (items.length === 1) return { head, tail: {} };
    for (const item of items) unify(head, item);
    return listOf(head);
  }

  private call(fn: Expr, args: readonly Expr[]): Type {
    const types = args.map((arg) => this.infer(arg));
    if (fn.kind === 'leaf' && args.length === 2 && args[0]!.kind === 'leaf' && args[1]!.kind !== 'leaf')
      unify(types[0]!, { boolean: true });
    if (fn.kind === 'leaf')
      return types.length === 2 ? { head: types[0], tail: types[1] } : types.length === 1 ? { child: types[0] } : {};
    return types.reduce((callee, from, i) => {
      const to = {};
      const arg = args[i]!;
      // As an argument that is applied, the leaf makes forks.
      const expected = resolved(callee).from;
      if (arg.kind === 'leaf' && expected && resolved(expected).to) {
        const [head, tail] = [{}, {}];
        unify(from, { from: head, to: { from: tail, to: { head, tail } } });
      }
      unify(callee, { from, to });
      return to;
    }, this.infer(fn));
  }

  private analysis(subject: Type, arms: readonly Arm[]): Type {
    const result = {};
    const arm = (shape: Arm['shape']) => arms.find((found) => found.shape === shape);
    const [leaf, stem, fork, other] = [arm('leaf'), arm('stem'), arm('fork'), arm('other')];
    const isLeftOver = (found: Arm) => found === other && callOf(found.body).fn.free.has(found.variables[0]!);
    unify(subject, { isTakenApart: true });
    if (stem && fork) unify(subject, { tree: true });
    else if (stem)
      unify(
        subject,
        stem.body.free.has(stem.variables[0]!)
          ? { child: this.variable(stem.variables[0]!) }
          : { boolean: true, condition: true },
      );
    else if (fork) {
      const [head, tail] = fork.variables.map((variable) => this.variable(variable));
      unify(subject, { head, tail });
      const isTest = fork.variables.every((variable) => !fork.body.free.has(variable));
      if (isTest || (leaf ? leaf.body.kind !== 'leaf' : other && !isLeftOver(other))) unify(subject, tail!);
    }
    if (!stem && !fork && other) unify(subject, { boolean: true });
    for (const found of arms) {
      const type = this.infer(found.body);
      if (!isLeftOver(found)) unify(result, type);
    }
    return result;
  }
}
