import type { Arm, Expr, ExprOf } from '../3-lift/expr';
import { isApplied, isConditional, sortOf, tailOf, type Types, type Sort } from '../5-name/types';
import { freshName, type Role } from '../5-name/variable-names';

/** An expression in its words, ready to be laid out. */
export type Syntax =
  | { readonly kind: 'word'; readonly text: string }
  | { readonly kind: 'apply'; readonly parts: readonly Syntax[] }
  | { readonly kind: 'list'; readonly items: readonly Syntax[] }
  | { readonly kind: 'lambda'; readonly parameters: readonly string[]; readonly body: Syntax }
  | { readonly kind: 'case'; readonly subject: Syntax; readonly arms: readonly { pattern: string; body: Syntax }[] }
  | { readonly kind: 'if'; readonly subject: Syntax; readonly yes: Syntax; readonly no: Syntax }
  | { readonly kind: 'let'; readonly name: string; readonly value: Syntax; readonly body: Syntax };

export interface Vocabulary {
  nameOf(global: ExprOf<'global'>): string;
  /** Whether some definition has this name. */
  has(name: string): boolean;
}

const LEAVES: Partial<Record<Sort, string>> = { boolean: 'false', number: '0', text: '""', list: '[]' };

const isList = (sort: Sort) => sort === 'list' || sort === 'number' || sort === 'text';
const word = (text: string): Syntax => ({ kind: 'word', text });

const TWO_LEAVES: Syntax = { kind: 'apply', parts: [word('△'), word('△')] };

/** `\_. body`, which is the very tree `△ △ body`. */
function ignoring(body: Syntax): Syntax {
  return body.kind === 'lambda'
    ? { ...body, parameters: ['_', ...body.parameters] }
    : { kind: 'lambda', parameters: ['_'], body };
}

/** Chooses the names of variables, and how each leaf is written. */
export function toSyntax(root: Expr, types: Types, vocabulary: Vocabulary): Syntax {
  const names = new Map<number, string>();
  const inScope = new Set<string>();
  const sort = (expr: Expr) => sortOf(types.ofExpr.get(expr));
  const leafOf = (expr: Expr) => LEAVES[sort(expr)] ?? '△';
  const isIgnoring = (fork: Expr, left: Expr) => left.kind === 'leaf' && isApplied(types.ofExpr.get(fork));
  const isTaken = (name: string) => inScope.has(name) || vocabulary.has(name);

  function bind(variable: number, body: Expr, fallback: Role, preferred?: string): string {
    if (!body.free.has(variable)) return '_';
    const found = sortOf(types.ofVariable.get(variable));
    const isTelling = found !== 'unknown' && found !== 'tree' && fallback !== 'recursion' && fallback !== 'whole';
    const name = freshName(isTelling ? found : fallback, isTaken, preferred);
    names.set(variable, name);
    inScope.add(name);
    return name;
  }

  function scoped<Result>(bound: readonly string[], result: Result): Result {
    for (const name of bound) inScope.delete(name);
    return result;
  }

  function arm({ shape, variables, body }: Arm, subject: Expr, leaf: string): { pattern: string; body: Syntax } {
    const owner = subject.kind === 'variable' ? names.get(subject.variable)! : '';
    const bound = variables.map((variable, i) => {
      if (shape === 'other') return bind(variable, body, 'whole');
      if (!isList(sort(subject))) return bind(variable, body, 'child');
      return i === 0
        ? bind(variable, body, 'item')
        : bind(variable, body, 'list', owner && !owner.endsWith("''") ? `${owner}'` : 'rest');
    });
    const pattern = shape === 'leaf' ? leaf : (shape === 'other' ? bound : ['△', ...bound]).join(' ');
    return scoped(bound, { pattern, body: write(body) });
  }

  function analysis({ subject, arms }: ExprOf<'case'>): Syntax {
    if (isConditional(arms) && !vocabulary.has('then')) {
      return { kind: 'if', subject: write(subject), yes: write(arms[1]!.body), no: write(arms[0]!.body) };
    }
    // A pair has no empty case to speak of.
    const isPair =
      sort(subject) === 'pair' &&
      !isList(sortOf(tailOf(types.ofExpr.get(subject)))) &&
      arms.length === 2 &&
      arms[1]!.shape === 'fork';
    const leaf = sort(subject) === 'boolean' && arms.some(({ shape }) => shape === 'fork') ? '△' : leafOf(subject);
    const shown = isPair && arms[0]!.shape === 'leaf' && arms[0]!.body.kind === 'leaf' ? arms.slice(1) : arms;
    return { kind: 'case', subject: write(subject), arms: shown.map((found) => arm(found, subject, leaf)) };
  }

  function write(expr: Expr): Syntax {
    switch (expr.kind) {
      case 'variable':
        return word(names.get(expr.variable)!);
      case 'literal':
        return expr.type === 'boolean' && isApplied(types.ofExpr.get(expr)) ? TWO_LEAVES : word(expr.text);
      case 'global':
        return word(vocabulary.nameOf(expr));
      case 'apply':
        if (expr.fn.kind !== 'leaf') return { kind: 'apply', parts: [expr.fn, ...expr.args].map(write) };
        if (isIgnoring(expr, expr.args[0]!) && expr.args.length === 2) return ignoring(write(expr.args[1]!));
        return { kind: 'apply', parts: [word('△'), ...expr.args.map(write)] };
      case 'list': {
        const [first, second] = expr.items as [Expr, ...Expr[]];
        if (!second && isIgnoring(expr, first)) return ignoring(word('△'));
        const tail = sortOf(tailOf(types.ofExpr.get(expr)));
        if (second || sort(expr) !== 'pair' || tail === 'unknown')
          return { kind: 'list', items: expr.items.map(write) };
        return { kind: 'apply', parts: [word('△'), write(first), word(LEAVES[tail] ?? '△')] };
      }
      case 'lambda': {
        const name = bind(expr.variable, expr.body, 'unknown');
        const body = scoped([name], write(expr.body));
        return body.kind === 'lambda'
          ? { ...body, parameters: [name, ...body.parameters] }
          : { kind: 'lambda', parameters: [name], body };
      }
      case 'let': {
        const isRecursive = expr.value.free.has(expr.variable);
        const name = bind(expr.variable, isRecursive ? expr.value : expr.body, isRecursive ? 'recursion' : 'result');
        return scoped([name], { kind: 'let', name, value: write(expr.value), body: write(expr.body) });
      }
      case 'case':
        return analysis(expr);
      default:
        return word(leafOf(expr));
    }
  }

  return write(root);
}
