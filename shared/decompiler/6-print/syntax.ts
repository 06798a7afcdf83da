/** Chooses the words of an expression: the names of its variables, and how each leaf and number is written. */
import { printable } from '../../bytes/text';
import { characterOf } from '../3-lift/data';
import type { Arm, Expr, ExprOf } from '../3-lift/expr';
import { isApplied, isCharacter, isConditional, sortOf, tailOf, type Types, type Sort } from '../5-name/types';
import { freshName, type Role } from '../5-name/variable-names';

/** An expression in its words, ready to be laid out. */
export type Syntax =
  | { readonly kind: 'word'; readonly text: string }
  | { readonly kind: 'string'; readonly value: string }
  | { readonly kind: 'append'; readonly parts: readonly Syntax[] }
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

const LEAVES: Partial<Record<Sort, string>> = { boolean: 'false', number: '0', character: '0', text: '""', list: '[]' };

const isList = (sort: Sort) => sort === 'list' || sort === 'number' || sort === 'character' || sort === 'text';
const word = (text: string): Syntax => ({ kind: 'word', text });

const TWO_LEAVES: Syntax = { kind: 'apply', parts: [word('△'), word('△')] };

/** `\_. body`, which is the very tree `△ △ body`. */
function ignoring(body: Syntax): Syntax {
  return body.kind === 'lambda'
    ? { ...body, parameters: ['_', ...body.parameters] }
    : { kind: 'lambda', parameters: ['_'], body };
}

const characterWord = (character: string) => word(`'${printable(character.replace(/['\\]/, '\\$&'))}'`);

function appended(front: Syntax, back: Syntax): Syntax {
  const [next, ...rest] = (back.kind === 'append' ? back.parts : [back]) as [Syntax, ...Syntax[]];
  if (front.kind !== 'string' || next.kind !== 'string') return { kind: 'append', parts: [front, next, ...rest] };
  const joined: Syntax = { kind: 'string', value: front.value + next.value };
  return rest.length > 0 ? { kind: 'append', parts: [joined, ...rest] } : joined;
}

/** Such as `[△, △]`, which is also `\_ _. △`. */
const isAllLeaves = (expr: Expr) => expr.kind === 'list' && expr.items.every(({ kind }) => kind === 'leaf');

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

  /** The ASCII character that a number stands for, where it or the value beside it is used as one. */
  function asCharacter(expr: Expr, beside?: Expr, isInText = false): string | undefined {
    if (expr.kind !== 'literal' || expr.type !== 'number' || Number(expr.text) >= 0x7f) return undefined;
    const isUsedAsOne = isInText || [expr, beside].some((other) => other && isCharacter(types.ofExpr.get(other)));
    return isUsedAsOne ? characterOf(Number(expr.text)) : undefined;
  }

  function literal(expr: ExprOf<'literal'>, beside?: Expr): Syntax {
    if (expr.type === 'string') return { kind: 'string', value: expr.text };
    const character = expr.type === 'character' ? expr.text : asCharacter(expr, beside);
    if (character !== undefined) return characterWord(character);
    return expr.type === 'boolean' && isApplied(types.ofExpr.get(expr)) && expr.text === 'true'
      ? TWO_LEAVES
      : word(expr.text);
  }

  function application(expr: ExprOf<'apply'>): Syntax {
    const { fn, args } = expr;
    const [first, second] = args as [Expr, ...Expr[]];
    if (fn.kind === 'literal' && (fn.type === 'prefix' || fn.type === 'append')) {
      const [front, back, ...more] = [
        ...(fn.type === 'prefix' ? [{ kind: 'string', value: fn.text } as const] : []),
        ...args.map(write),
      ];
      const whole = appended(front!, back!);
      return more.length > 0 ? { kind: 'apply', parts: [whole, ...more] } : whole;
    }
    if (fn.kind === 'leaf') {
      const character =
        args.length === 2
          ? asCharacter(
              first,
              undefined,
              [expr, second!].some((list) => sort(list) === 'text'),
            )
          : undefined;
      if (character !== undefined) return appended({ kind: 'string', value: character }, write(second!));
      if (isIgnoring(expr, first) && args.length === 2) return ignoring(write(second!));
      return { kind: 'apply', parts: [word('△'), ...args.map(write)] };
    }
    // A variant is taken apart by applying it to a handler for each constructor.
    const isMatch = fn.kind === 'variable' && args.length > 3;
    const argument = (arg: Expr, i: number): Syntax => {
      if (arg.kind === 'literal') return literal(arg, args.length === 2 ? args[1 - i] : undefined);
      if (!isMatch || arg.kind !== 'list' || !isAllLeaves(arg)) return write(arg);
      return { kind: 'lambda', parameters: arg.items.map(() => '_'), body: word('△') };
    };
    return { kind: 'apply', parts: [write(fn), ...args.map(argument)] };
  }

  function write(expr: Expr): Syntax {
    switch (expr.kind) {
      case 'variable':
        return word(names.get(expr.variable)!);
      case 'literal':
        return literal(expr);
      case 'global':
        return word(vocabulary.nameOf(expr));
      case 'apply':
        return application(expr);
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

/** The distinct strings that are written in it, from left to right. */
export function stringsIn(root: Syntax): string[] {
  const strings = new Set<string>();
  const pending = [root];
  for (let syntax; (syntax = pending.pop());) {
    if (syntax.kind === 'string') strings.add(syntax.value);
    for (const part of partsOfSyntax(syntax).toReversed()) pending.push(part);
  }
  return [...strings];
}

function partsOfSyntax(syntax: Syntax): readonly Syntax[] {
  switch (syntax.kind) {
    case 'apply':
    case 'append':
      return syntax.parts;
    case 'list':
      return syntax.items;
    case 'lambda':
      return [syntax.body];
    case 'case':
      return [syntax.subject, ...syntax.arms.map(({ body }) => body)];
    case 'if':
      return [syntax.subject, syntax.yes, syntax.no];
    case 'let':
      return [syntax.value, syntax.body];
    default:
      return [];
  }
}
