import { grouped } from '../../bytes/quantity';
import { quote } from '../../bytes/text';
import { DagBuilder } from '../dag-builder';
import type { Term } from '../term';
import { Abstraction, constant, type Code } from './abstraction';
import { Lexer, type Token } from './lexer';
import { buildNatural, buildString, buildTernary } from './literals';
import { SyntaxFault } from './source-error';

/** Summed over an expression's applications and lambdas: the variables that are free in each. */
export const MAX_VARIABLE_ROUTES = 1_000_000;

/** What names and hashes mean. Either method may throw a `SyntaxFault`. */
export interface Scope {
  named(token: Token, variablesInScope: readonly string[]): Term;
  hashed(token: Token): Term;
}

/** Something opened and not yet closed. */
interface Frame {
  readonly kind: 'whole' | 'parentheses' | 'list' | 'lambda';
  readonly opener: Token;
  /** The application read so far. */
  code?: Code;
  /** A list's finished items. */
  readonly items: Code[];
}

/** Compiles the rest of `lexer`'s text. Throws a `SyntaxFault`. */
export function parseExpression(lexer: Lexer, scope: Scope): Term {
  return new Parser(lexer, scope).parse();
}

/** Open brackets are a stack of frames rather than of calls, so nesting has no limit. */
class Parser {
  private readonly abstraction = new Abstraction();
  private readonly frames: Frame[] = [];
  /** The variables in scope, the outermost first. */
  private readonly variables: string[] = [];
  private readonly depthsByName = new Map<string, number[]>();

  constructor(
    private readonly lexer: Lexer,
    private readonly scope: Scope,
  ) {}

  parse(): Term {
    let token = this.lexer.next();
    this.open('whole', token);
    for (; token.kind !== 'end'; token = this.lexer.next()) this.read(token);
    this.closeLambdas(token);
    const { kind, opener } = this.top;
    if (kind !== 'whole') throw new SyntaxFault(opener, `This ${opener.value} is never closed.`);
    const { closed } = this.takeCode(token);
    this.abstraction.builder.finish();
    return this.abstraction.builder.toTerm(closed);
  }

  private get top(): Frame {
    return this.frames.at(-1)!;
  }

  private read(token: Token): void {
    if (token.kind === '(') this.open('parentheses', token);
    else if (token.kind === '[') this.open('list', token);
    else if (token.kind === '\\') this.openLambdas(token);
    else if (token.kind === ')') this.closeParentheses(token);
    else if (token.kind === ',') this.closeItem(token);
    else if (token.kind === ']') this.closeList(token);
    else this.append(this.atom(token), token);
  }

  private atom(token: Token): Code {
    const { builder } = this.abstraction;
    switch (token.kind) {
      case '△':
        return constant(DagBuilder.LEAF);
      case 'number':
        return constant(buildNatural(builder, token.value.length < 16 ? Number(token.value) : BigInt(token.value)));
      case 'string':
        return constant(buildString(builder, token.value));
      case 'ternary':
        return constant(buildTernary(builder, token.value, token.end - token.value.length));
      case 'hash':
        return constant(this.scope.hashed(token));
      case 'name':
      case 'quoted-name':
        return this.name(token);
      case '=':
        throw new SyntaxFault(
          token,
          'Unexpected "=". A definition starts a line of a .tree file, without indentation.',
        );
      default:
        throw new SyntaxFault(token, 'Unexpected ".". A function is written \\x. body, and numbers are whole.');
    }
  }

  private name(token: Token): Code {
    const depth = this.depthsByName.get(token.value)?.at(-1);
    if (depth !== undefined) return this.abstraction.variable(depth);
    if (token.kind === 'name') {
      if (token.value === 't' || token.value === 'false') return constant(DagBuilder.LEAF);
      if (token.value === 'true') return constant(this.abstraction.builder.stem(DagBuilder.LEAF));
    }
    return constant(this.scope.named(token, this.variables));
  }

  private open(kind: Frame['kind'], opener: Token): void {
    this.frames.push({ kind, opener, items: [] });
  }

  private openLambdas(backslash: Token): void {
    let token = this.lexer.next(false);
    if (token.kind === '.') throw new SyntaxFault(token, 'Expected a variable before the dot, as in \\x. x.');
    for (; token.kind !== '.'; token = this.lexer.next(false)) {
      if (token.kind !== 'name' || token.value === 'true' || token.value === 'false') {
        throw new SyntaxFault(
          token.kind === 'end' ? backslash : token,
          'Expected variables and a dot, as in \\x y. x.',
        );
      }
      const depths = this.depthsByName.get(token.value) ?? [];
      depths.push(this.variables.length);
      this.depthsByName.set(token.value, depths);
      this.variables.push(token.value);
      this.open('lambda', token);
    }
  }

  /** A lambda's body reaches as far as it can: to whatever closes the brackets around it. */
  private closeLambdas(closer: Token): void {
    while (this.top.kind === 'lambda') {
      const body = this.takeCode(closer);
      const { opener } = this.frames.pop()!;
      this.depthsByName.get(this.variables.pop()!)!.pop();
      this.append(this.abstraction.lambda(this.variables.length, body), opener);
    }
  }

  private closeParentheses(closer: Token): void {
    this.expectOpen('parentheses', closer);
    const code = this.takeCode(closer);
    this.frames.pop();
    this.append(code, closer);
  }

  private closeItem(comma: Token): void {
    this.expectOpen('list', comma);
    this.top.items.push(this.takeCode(comma));
  }

  private closeList(closer: Token): void {
    this.expectOpen('list', closer);
    const { items, code } = this.top;
    if (code || items.length > 0) items.push(this.takeCode(closer));
    this.frames.pop();
    const leaf = constant(DagBuilder.LEAF);
    const list = items.reduceRight((rest, item) => this.applied(this.applied(leaf, item, closer), rest, closer), leaf);
    this.append(list, closer);
  }

  private expectOpen(kind: 'parentheses' | 'list', token: Token): void {
    this.closeLambdas(token);
    if (this.top.kind === kind) return;
    const found = quote(token.value);
    if (this.top.kind === 'whole') {
      throw new SyntaxFault(token, `Unexpected ${found}: no ${kind === 'list' ? '[' : '('} is open.`);
    }
    throw new SyntaxFault(token, `Expected ${kind === 'list' ? '")"' : '"]"'}, but found ${found}.`);
  }

  private takeCode(closer: Token): Code {
    const { code } = this.top;
    this.top.code = undefined;
    if (code) return code;
    const where = closer.kind === 'end' ? '' : ` before ${quote(closer.value)}`;
    throw new SyntaxFault(closer, `Expected an expression${where}.`);
  }

  private append(code: Code, at: Token): void {
    const { top } = this;
    top.code = top.code ? this.applied(top.code, code, at) : code;
    this.checkSize(at);
  }

  private applied(fn: Code, arg: Code, at: Token): Code {
    this.checkSize(at);
    return this.abstraction.application(fn, arg);
  }

  private checkSize(at: Token): void {
    if (this.abstraction.routes <= MAX_VARIABLE_ROUTES) return;
    const message = `This function is too large: its variables pass through more than ${grouped(MAX_VARIABLE_ROUTES)} applications. Split it into smaller ones.`;
    throw new SyntaxFault(at, message);
  }
}
