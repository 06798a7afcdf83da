import { grouped } from '../../bytes/quantity';
import { quote } from '../../bytes/text';
import { DagBuilder } from '../dag-builder';
import type { Term } from '../term';
import { Abstraction, constant, type Code } from './abstraction';
import { Lexer, type Token } from './lexer';
import { Row, type Shape } from './list-item';
import { buildNatural, buildString, buildTernary } from './literals';
import type { Observer } from './observer';
import { SyntaxFault } from './source-error';
import { Variables } from './variables';

/** Summed over an expression's applications and lambdas: the variables that are free in each. */
export const MAX_VARIABLE_ROUTES = 1_000_000;

/** What names and hashes mean. `named` and `hashed` may throw a `SyntaxFault`. */
export interface Scope {
  has(name: string): boolean;
  named(token: Token, variablesInScope: readonly string[]): Term;
  hashed(token: Token): Term;
}

/** Something opened and not yet closed. */
interface Frame {
  readonly kind: 'whole' | 'parentheses' | 'list' | 'lambda';
  readonly opener: Token;
  /** The application read so far. */
  code?: Code;
  /** How that application was written. */
  row: Row;
  /** A list's finished items. */
  readonly items: Code[];
}

/** Compiles the rest of `lexer`'s text. Throws a `SyntaxFault`. */
export function parseExpression(lexer: Lexer, scope: Scope, observer: Observer = {}): Term {
  return new Parser(lexer, scope, observer).parse();
}

/** Open brackets are a stack of frames rather than of calls, so nesting has no limit. */
class Parser {
  private readonly abstraction = new Abstraction();
  private readonly frames: Frame[] = [];
  private readonly variables: Variables;

  constructor(
    private readonly lexer: Lexer,
    private readonly scope: Scope,
    private readonly observer: Observer,
  ) {
    this.variables = new Variables(observer);
  }

  parse(): Term {
    let token = this.next();
    this.open('whole', token);
    for (; token.kind !== 'end'; token = this.next()) {
      try {
        this.read(token);
      } catch (thrown) {
        this.recover(thrown);
      }
    }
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

  private next(): Token {
    for (;;) {
      try {
        return this.lexer.next();
      } catch (thrown) {
        this.recover(thrown);
      }
    }
  }

  private recover(thrown: unknown): void {
    if (!(thrown instanceof SyntaxFault && this.observer.recover?.(thrown.error))) throw thrown;
    this.lexer.skip(thrown.error);
  }

  private read(token: Token): void {
    if (token.kind === '(') this.open('parentheses', token);
    else if (token.kind === '[') this.open('list', token);
    else if (token.kind === '\\') this.openLambdas(token);
    else if (token.kind === ')') this.closeParentheses(token);
    else if (token.kind === ',') this.closeItem(token);
    else if (token.kind === ']') this.closeList(token);
    else if (token.kind !== 'name' || !this.opensLambdas(token)) this.appendAtom(token);
  }

  /** Reads `λx y.` or `x y :` where one starts at this name. A name that is in scope and starts with `λ` stays one. */
  private opensLambdas(name: Token): boolean {
    const { lexer } = this;
    if (name.value.startsWith('λ')) {
      const found = lexer.signAfterWords(name.start + 1);
      if (!found || (found.joinsWords && (this.variables.has(name.value) || this.scope.has(name.value)))) return false;
      lexer.seek(name.start + 1);
    } else {
      if (this.top.code || lexer.signAfterWords(name.start)?.sign !== ':') return false;
      lexer.seek(name.start);
    }
    this.openLambdas(name);
    return true;
  }

  private appendAtom(token: Token): void {
    const { kind, value, start, end } = token;
    const isBoolean = kind === 'name' && (value === 'true' || value === 'false');
    const isLiteral = isBoolean || kind === 'number' || kind === 'string' || kind === 'ternary';
    this.append(this.atom(token), token, { start, end, isLiteral, isParenthesised: false });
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
      case ':':
        throw new SyntaxFault(token, 'Unexpected ":". A function is written (x y : body) or \\x y. body.');
      default:
        throw new SyntaxFault(token, 'Unexpected ".". A function is written \\x. body, and numbers are whole.');
    }
  }

  private name(token: Token): Code {
    const depth = this.variables.use(token);
    if (depth !== undefined) return this.abstraction.variable(depth);
    if (token.kind === 'name') {
      if (token.value === 't' || token.value === 'false') return constant(DagBuilder.LEAF);
      if (token.value === 'true') return constant(this.abstraction.builder.stem(DagBuilder.LEAF));
    }
    return constant(this.scope.named(token, this.variables.names));
  }

  private open(kind: Frame['kind'], opener: Token): void {
    this.frames.push({ kind, opener, row: new Row(), items: [] });
  }

  private openLambdas(opener: Token): void {
    let token = this.lexer.next(false);
    if (token.kind === '.' || token.kind === ':') {
      const sign = token.kind === '.' ? 'dot' : 'colon';
      throw new SyntaxFault(token, `Expected a variable before the ${sign}, as in \\x${token.kind} x.`);
    }
    for (; token.kind !== '.' && token.kind !== ':'; token = this.lexer.next(false)) {
      if (token.kind !== 'name' || token.value === 'true' || token.value === 'false') {
        throw new SyntaxFault(token.kind === 'end' ? opener : token, 'Expected variables and a dot, as in \\x y. x.');
      }
      this.variables.bind(token);
      this.open('lambda', token);
    }
  }

  /** A lambda's body reaches as far as it can: to whatever closes the brackets around it. */
  private closeLambdas(closer: Token): void {
    while (this.top.kind === 'lambda') {
      const body = this.takeCode(closer);
      const { opener } = this.frames.pop()!;
      const shape = { start: opener.start, end: closer.start, isLiteral: false, isParenthesised: false };
      this.append(this.abstraction.lambda(this.variables.unbind(closer), body), opener, shape);
    }
  }

  private closeParentheses(closer: Token): void {
    this.expectOpen('parentheses', closer);
    const code = this.takeCode(closer);
    const { opener, row } = this.frames.pop()!;
    this.append(code, closer, {
      start: opener.start,
      end: closer.end,
      isLiteral: row.isLiteral,
      isParenthesised: true,
    });
  }

  private closeItem(comma: Token): void {
    this.expectOpen('list', comma);
    this.takeItem(comma);
  }

  private takeItem(closer: Token): void {
    const { top } = this;
    top.items.push(this.takeCode(closer));
    const warning = top.row.warningAsListItem();
    if (warning) this.observer.warn?.(warning);
    top.row = new Row();
  }

  private closeList(closer: Token): void {
    this.expectOpen('list', closer);
    if (this.top.code) this.takeItem(closer);
    const { items, opener } = this.frames.pop()!;
    const leaf = constant(DagBuilder.LEAF);
    const list = items.reduceRight((rest, item) => this.applied(this.applied(leaf, item, closer), rest, closer), leaf);
    this.append(list, closer, { start: opener.start, end: closer.end, isLiteral: true, isParenthesised: false });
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
    this.recover(new SyntaxFault(closer, `Expected an expression${where}.`));
    return constant(DagBuilder.LEAF);
  }

  private append(code: Code, at: Token, shape: Shape): void {
    const { top } = this;
    top.row.add(shape);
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
