import { grouped } from '../../bytes/quantity';
import { quote } from '../../bytes/text';
import { DagBuilder } from '../dag-builder';
import type { Term } from '../term';
import { Abstraction, constant, type Code } from './abstraction';
import { Forms } from './forms';
import { enclosing, newFrame, unfinished, type Frame } from './frame';
import { Lexer, type Token } from './lexer';
import { Row, type Shape } from './list-item';
import { buildNatural, buildString, buildTernary } from './literals';
import { mentionName } from './names';
import type { Observer } from './observer';
import { isBinder, readPattern } from './pattern';
import { SyntaxFault } from './source-error';
import { Variables } from './variables';

/** Summed over an expression's applications and lambdas: the variables that are free in each. */
export const MAX_VARIABLE_ROUTES = 1_000_000;

/** What names and hashes mean. `named` and `hashed` may throw a `SyntaxFault`. */
export interface Scope {
  has(name: string): boolean;
  /** Whether this name is that of the definition being read. If so, `named` is not asked. */
  isSelf?(token: Token): boolean;
  named(token: Token, variablesInScope: readonly string[]): Term;
  hashed(token: Token): Term;
}

const SELF_DEPTH = 0;

/** Compiles the rest of `lexer`'s text. Throws a `SyntaxFault`. */
export function parseExpression(lexer: Lexer, scope: Scope, observer: Observer = {}): Term {
  return new Parser(lexer, scope, observer).parse();
}

/** Open brackets are a stack of frames rather than of calls, so nesting has no limit. */
class Parser {
  private readonly abstraction = new Abstraction();
  private readonly forms = new Forms(this.abstraction);
  private readonly frames: Frame[] = [];
  private readonly variables: Variables;
  private selfMention: Token | undefined;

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
    this.closeOpenEnded(token);
    if (this.top.kind !== 'whole') throw unfinished(this.top);
    const code = this.takeCode(token);
    const { closed } = this.selfMention ? this.tied(code, SELF_DEPTH, this.selfMention) : code;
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
    else if (token.kind === '|') this.openArm(token);
    else if (token.kind !== 'name' || !(this.readsKeyword(token) || this.opensLambdas(token))) this.appendAtom(token);
  }

  /** No word is reserved: each is a keyword only where it could not be a name in a valid expression. */
  private readsKeyword(word: Token): boolean {
    const { top, lexer } = this;
    const outer = enclosing(top);
    if (word.value === 'of' && lexer.peek(1)[0]?.kind === '|') this.openCase(word);
    else if (word.value === 'then' && top.head?.word.value === 'if' && !this.isName('then')) this.openThen(word);
    else if (word.value === 'else' && outer.kind === 'then') this.openElse(word);
    else if (word.value === 'let' && lexer.peek(2)[1]?.kind === '=') this.openBinding(word);
    else if (word.value === 'in' && outer.kind === 'binding') this.openLetBody(word);
    else return false;
    return true;
  }

  private isName(name: string): boolean {
    return this.variables.has(name) || this.scope.has(name);
  }

  /** What stands between `case` or `if` and the keyword that shows it to be one. */
  private takeSubject(closer: Token): { opener: Token; subject: Code } {
    const opener = this.top.head!.word;
    this.top.head = undefined;
    this.top.row = new Row();
    return { opener, subject: this.takeCode(closer) };
  }

  private openCase(of: Token): void {
    if (this.top.head?.word.value !== 'case') {
      throw new SyntaxFault(of, 'Expected case and a term before "of". As an argument, a case goes in parentheses.');
    }
    const { opener, subject } = this.takeSubject(of);
    this.open('case', opener).items.push(subject);
  }

  private openArm(bar: Token): void {
    this.closeOpenEnded(bar, 'case');
    if (this.top.kind !== 'case') throw new SyntaxFault(bar, 'Unexpected "|": no case … of is open.');
    const pattern = readPattern(this.lexer, bar);
    const { arms } = this.top;
    const isCovered = (arms[pattern.shape] ?? arms.other) !== undefined;
    this.open('arm', bar).pattern = pattern;
    for (const binder of pattern.binders) this.variables.bind(binder);
    if (!isCovered) return;
    const advice = 'A case inside an arm takes all the arms after it, unless it is in parentheses.';
    throw new SyntaxFault(pattern, `An arm above already matches this. ${advice}`);
  }

  private openThen(then: Token): void {
    const { opener, subject } = this.takeSubject(then);
    this.open('then', opener).items.push(subject);
  }

  private openElse(word: Token): void {
    this.closeOpenEnded(word);
    const yes = this.takeCode(word);
    const { opener, items } = this.frames.pop()!;
    this.open('else', opener).items.push(...items, yes);
  }

  private openBinding(word: Token): void {
    const binder = this.lexer.next();
    this.lexer.next();
    if (!isBinder(binder)) throw new SyntaxFault(binder, 'Expected a variable, as in let x = 1 in x.');
    this.variables.bind(binder);
    this.open('binding', word).binder = binder;
  }

  private openLetBody(word: Token): void {
    this.closeOpenEnded(word);
    const value = this.takeCode(word);
    const { opener, binder } = this.frames.pop()!;
    const depth = this.variables.nextDepth - 1;
    const bound = value.variables.at(-1) === depth ? this.tied(value, depth, binder!) : value;
    this.open('let', opener).items.push(bound);
  }

  /** `code` with its own self for its innermost variable. */
  private tied(code: Code, depth: number, name: Token): Code {
    if (code.arity) return this.forms.recursive(this.abstraction.lambda(depth, code), code.arity, depth);
    const message = `${mentionName(name.value)} cannot mention itself unless it is a function, as in f = \\x. f (g x).`;
    this.recover(new SyntaxFault(name, message));
    return constant(DagBuilder.LEAF);
  }

  /** Reads `λx y.` or `x y :` where one starts at this name. A name that is in scope and starts with `λ` stays one. */
  private opensLambdas(name: Token): boolean {
    const { lexer } = this;
    if (name.value.startsWith('λ')) {
      const found = lexer.signAfterWords(name.start + 1);
      if (!found || (found.joinsWords && this.isName(name.value))) return false;
      lexer.seek(name.start + 1);
    } else {
      if (this.top.code || this.top.head || lexer.signAfterWords(name.start)?.sign !== ':') return false;
      lexer.seek(name.start);
    }
    this.openLambdas(name);
    return true;
  }

  private appendAtom(token: Token): void {
    const { kind, value, start, end } = token;
    const isBoolean = kind === 'name' && (value === 'true' || value === 'false');
    const isLiteral = isBoolean || kind === 'number' || kind === 'string' || kind === 'ternary';
    const shape = { start, end, isLiteral, isParenthesised: false };
    const { top } = this;
    if (kind === 'name' && (value === 'case' || value === 'if') && !top.code && !top.head) {
      top.head = { word: token, args: [] };
      top.row.add(shape);
    } else this.append(this.atom(token), token, shape);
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
      case '->':
        throw new SyntaxFault(token, 'Unexpected "->". An arm of a case is written | △ u v -> body.');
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
    if (!this.scope.isSelf?.(token)) return constant(this.scope.named(token, this.variables.names));
    this.selfMention ??= token;
    return this.abstraction.variable(SELF_DEPTH);
  }

  private open(kind: Frame['kind'], opener: Token): Frame {
    this.frames.push(newFrame(kind, opener, this.frames.at(-1)));
    return this.top;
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

  /** A lambda, an arm and the like reach as far as they can: to whatever closes the brackets around them. */
  private closeOpenEnded(closer: Token, until?: Frame['kind']): void {
    while (this.top.outer && this.top.kind !== until) {
      const frame = this.top;
      const code = frame.kind === 'case' ? this.caseCode(frame) : this.closed(frame, this.takeCode(closer), closer);
      this.frames.pop();
      const shape = { start: frame.opener.start, end: closer.start, isLiteral: false, isParenthesised: false };
      if (frame.pattern) this.top.arms[frame.pattern.shape] = code;
      else this.append(code, frame.opener, shape);
    }
  }

  private caseCode({ arms, items }: Frame): Code {
    return this.forms.apply(this.forms.triage(arms, this.variables.nextDepth), items[0]!);
  }

  private closed({ kind, items, pattern }: Frame, body: Code, closer: Token): Code {
    const { abstraction, forms, variables } = this;
    const bound = (code: Code) => abstraction.lambda(variables.unbind(closer), code);
    if (kind === 'lambda') return bound(body);
    if (kind === 'let') return forms.apply(bound(body), items[0]!);
    if (kind === 'else') return forms.conditional(items[0]!, items[1]!, body);
    return pattern!.binders.reduce(bound, body);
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
    if (this.top.code || this.top.head) this.takeItem(closer);
    const { items, opener } = this.frames.pop()!;
    const leaf = constant(DagBuilder.LEAF);
    const list = items.reduceRight((rest, item) => this.applied(this.applied(leaf, item, closer), rest, closer), leaf);
    this.append(list, closer, { start: opener.start, end: closer.end, isLiteral: true, isParenthesised: false });
  }

  private expectOpen(kind: 'parentheses' | 'list', token: Token): void {
    this.closeOpenEnded(token);
    if (this.top.kind === kind) return;
    if (this.top.kind === 'then' || this.top.kind === 'binding') throw unfinished(this.top);
    const found = quote(token.value);
    if (this.top.kind === 'whole') {
      throw new SyntaxFault(token, `Unexpected ${found}: no ${kind === 'list' ? '[' : '('} is open.`);
    }
    throw new SyntaxFault(token, `Expected ${kind === 'list' ? '")"' : '"]"'}, but found ${found}.`);
  }

  private takeCode(closer: Token): Code {
    const { code, head } = this.top;
    this.top.code = this.top.head = undefined;
    if (head) return head.args.reduce((fn, arg) => this.applied(fn, arg, closer), this.name(head.word));
    if (code) return code;
    const where = closer.kind === 'end' ? '' : ` before ${quote(closer.value)}`;
    this.recover(new SyntaxFault(closer, `Expected an expression${where}.`));
    return constant(DagBuilder.LEAF);
  }

  private append(code: Code, at: Token, shape: Shape): void {
    const { top } = this;
    top.row.add(shape);
    top.head?.args.push(code);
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
