import { quote } from '../../../bytes/text';
import { DagBuilder } from '../../../calculus/dag-builder';
import type { Term } from '../../../calculus/term';
import { constant, type Code } from './abstraction';
import { Assembly, type Scope } from './assembly';
import { unfinished } from './frame';
import { Keywords } from './keywords';
import type { Lexer, Token } from './lexer';
import { Row } from './list-item';
import { buildLiteral } from './literals';
import type { Observer } from './observer';
import { SyntaxFault } from './source-error';

export { MAX_VARIABLE_ROUTES, type Scope } from './assembly';

/** Compiles the rest of `lexer`'s text. Throws a `SyntaxFault`. */
export function parseExpression(lexer: Lexer, scope: Scope, observer: Observer = {}): Term {
  return new Parser(lexer, scope, observer).parse();
}

class Parser {
  private readonly assembly: Assembly;
  private readonly keywords: Keywords;

  constructor(
    private readonly lexer: Lexer,
    private readonly scope: Scope,
    private readonly observer: Observer,
  ) {
    this.assembly = new Assembly(lexer, scope, observer);
    this.keywords = new Keywords(lexer, this.assembly);
  }

  parse(): Term {
    let token = this.next();
    this.assembly.open('whole', token);
    for (; token.kind !== 'end'; token = this.next()) {
      try {
        this.read(token);
      } catch (thrown) {
        this.assembly.recover(thrown);
      }
    }
    return this.assembly.finish(token);
  }

  private next(): Token {
    for (;;) {
      try {
        return this.lexer.next();
      } catch (thrown) {
        this.assembly.recover(thrown);
      }
    }
  }

  private read(token: Token): void {
    if (token.kind === '(') this.assembly.open('parentheses', token);
    else if (token.kind === '[') this.assembly.open('list', token);
    else if (token.kind === '\\') this.openLambdas(token);
    else if (token.kind === ')') this.closeParentheses(token);
    else if (token.kind === ',') this.closeItem(token);
    else if (token.kind === ']') this.closeList(token);
    else if (token.kind === '++') this.assembly.openAppend(token);
    else if (token.kind === '|') this.keywords.openArm(token);
    else if (token.kind !== 'name' || !(this.keywords.read(token) || this.opensLambdas(token))) this.appendAtom(token);
  }

  /** Reads `λx y.` or `x y :` where one starts at this name. A name that is in scope and starts with `λ` stays one. */
  private opensLambdas(name: Token): boolean {
    const { lexer } = this;
    if (name.value.startsWith('λ')) {
      const found = lexer.signAfterWords(name.start + 1);
      if (!found || (found.joinsWords && this.assembly.isName(name.value))) return false;
      lexer.seek(name.start + 1);
    } else {
      if (this.assembly.top.code || this.assembly.top.head || lexer.signAfterWords(name.start)?.sign !== ':')
        return false;
      lexer.seek(name.start);
    }
    this.openLambdas(name);
    return true;
  }

  private appendAtom(token: Token): void {
    const { kind, value, start, end } = token;
    const isBoolean = kind === 'name' && (value === 'true' || value === 'false');
    const isLiteral = isBoolean || kind === 'number' || kind === 'string' || kind === 'character' || kind === 'ternary';
    const shape = { start, end, isLiteral, isParenthesised: false };
    const { top } = this.assembly;
    if (kind === 'name' && (value === 'case' || value === 'if') && !top.code && !top.head) {
      top.head = { word: token, args: [] };
      top.row.add(shape);
    } else this.assembly.append(this.atom(token), token, shape);
  }

  private atom(token: Token): Code {
    const { builder } = this.assembly.abstraction;
    switch (token.kind) {
      case '△':
        return constant(DagBuilder.LEAF);
      case 'string':
        return { ...constant(buildLiteral(builder, token)!), text: token.value };
      case 'number':
      case 'character':
      case 'ternary':
        return constant(buildLiteral(builder, token)!);
      case 'hash':
        return constant(this.scope.hashed(token));
      case 'name':
      case 'quoted-name':
        return this.assembly.name(token);
      case '=':
        throw new SyntaxFault(
          token,
          'Unexpected "=". A definition starts a line of a .tree file, without indentation.',
        );
      case '->':
        throw new SyntaxFault(token, 'Unexpected "->". An arm of a case is written | △ u v -> body.');
      case ':':
        throw new SyntaxFault(token, 'Unexpected ":". A function is written (x y : body) or \\x y. body.');
      default:
        throw new SyntaxFault(token, 'Unexpected ".". A function is written \\x. body, and numbers are whole.');
    }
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
      this.assembly.variables.bind(token);
      this.assembly.open('lambda', token);
    }
  }

  private closeParentheses(closer: Token): void {
    this.expectOpen('parentheses', closer);
    const code = this.assembly.takeCode(closer);
    const { opener, row } = this.assembly.close();
    this.assembly.append(code, closer, {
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
    const { top } = this.assembly;
    top.items.push(this.assembly.takeCode(closer));
    const warning = top.row.warningAsListItem();
    if (warning) this.observer.warn?.(warning);
    top.row = new Row();
  }

  private closeList(closer: Token): void {
    this.expectOpen('list', closer);
    if (this.assembly.top.code || this.assembly.top.head) this.takeItem(closer);
    const { items, opener } = this.assembly.close();
    const leaf = constant(DagBuilder.LEAF);
    const list = items.reduceRight(
      (rest, item) => this.assembly.applied(this.assembly.applied(leaf, item, closer), rest, closer),
      leaf,
    );
    this.assembly.append(list, closer, {
      start: opener.start,
      end: closer.end,
      isLiteral: true,
      isParenthesised: false,
    });
  }

  private expectOpen(kind: 'parentheses' | 'list', token: Token): void {
    this.assembly.closeOpenEnded(token);
    if (this.assembly.top.kind === kind) return;
    if (this.assembly.top.kind === 'then' || this.assembly.top.kind === 'binding') throw unfinished(this.assembly.top);
    const found = quote(token.value);
    if (this.assembly.top.kind === 'whole') {
      throw new SyntaxFault(token, `Unexpected ${found}: no ${kind === 'list' ? '[' : '('} is open.`);
    }
    throw new SyntaxFault(token, `Expected ${kind === 'list' ? '")"' : '"]"'}, but found ${found}.`);
  }
}
