// Reads an expression of LambAda, and translates it with the bracket abstraction that .tree has.
//
//   expression = atom… [ "$" expression ]
//   atom       = name | number | string | "\" name expression | "(" expression ")"
//              | "[" expression ";" … "]" | "{" expression [ ":" expression ] ";" … "}"
import { grouped } from '../../bytes/quantity';
import { quote } from '../../bytes/text';
import { DagBuilder } from '../../calculus/dag-builder';
import type { Term } from '../../calculus/term';
import type { BoundVariable, NameSpan } from '../language';
import { Abstraction, constant, type Code } from '../tree/syntax/abstraction';
import { buildNatural, buildString } from '../tree/syntax/literals';
import { MAX_VARIABLE_ROUTES } from '../tree/syntax/parser';
import { SyntaxFault } from '../tree/syntax/source-error';
import type { Token } from './lexer';

/** What a record is made with. */
const SETTER = 'Map.set';
const LEAF = constant(DagBuilder.LEAF);
const CLOSERS = { '(': ')', '[': ']', '{': '}' } as const;

/** Something opened and not yet closed. A lambda and a `$` end with whatever is around them. */
interface Frame {
  readonly kind: 'whole' | keyof typeof CLOSERS | '\\' | '$';
  readonly opener: Token;
  /** The application read so far. */
  code?: Code | undefined;
  readonly items: Code[];
  /** In a record, between a colon and the end of its value. */
  key?: Code | undefined;
  /** One that came before any item. LambAda takes `[;]` for an empty list. */
  loneSeparator?: Token | undefined;
}

export interface Listener {
  /** Gives the term that stands for a name which is no variable. */
  mention(name: NameSpan): Term;
  /** Returns whether to read on. The term that comes of that means nothing. */
  recover(fault: SyntaxFault): boolean;
}

/** What is open is a stack of frames, not of calls, so nesting has no limit. */
export class Parser {
  readonly variables: BoundVariable[] = [];
  private readonly abstraction = new Abstraction();
  private readonly frames: Frame[] = [];
  private readonly bound: BoundVariable[] = [];
  private readonly depths = new Map<string, number[]>();

  constructor(
    private readonly next: () => Token,
    private readonly listener: Listener,
  ) {}

  /** Throws a `SyntaxFault`. */
  parse(): Term {
    let token = this.next();
    this.open('whole', token);
    for (; token.kind !== 'end'; token = this.next()) {
      try {
        this.read(token);
      } catch (thrown) {
        if (!(thrown instanceof SyntaxFault && this.listener.recover(thrown))) throw thrown;
      }
    }
    this.closeOpenEnded(token);
    const { kind, opener } = this.top;
    if (kind !== 'whole')
      throw new SyntaxFault(opener, `This ${kind} is never closed. A line that goes on with it must be indented.`);
    const { closed } = this.take(token);
    this.abstraction.builder.finish();
    return this.abstraction.builder.toTerm(closed);
  }

  private get top(): Frame {
    return this.frames.at(-1)!;
  }

  private read(token: Token): void {
    const { kind, value } = token;
    const { builder } = this.abstraction;
    if (kind === 'name' || kind === 'constructor') this.append(this.named(token), token);
    else if (kind === 'number') this.append(constant(buildNatural(builder, BigInt(value))), token);
    else if (kind === 'string') this.append(constant(buildString(builder, value)), token);
    else if (kind === '(' || kind === '[' || kind === '{') this.open(kind, token);
    else if (kind === ')' || kind === ']' || kind === '}') this.closeBrackets(token);
    else if (kind === '\\') this.openLambda(token);
    else if (kind === ';' || kind === ':') this.separate(token);
    else if (kind === '$' && this.top.code) this.open(kind, token);
    else if (kind === '$') throw new SyntaxFault(token, 'Expected a function before "$".');
    else if (kind === '|')
      throw new SyntaxFault(token, 'Unexpected "|". It separates constructors, as in Bit = Off | On.');
    else
      throw new SyntaxFault(
        token,
        'Unexpected "=". A definition starts a line, and its parameters go on the right: f = \\x body.',
      );
  }

  private named({ value: name, start, end }: Token): Code {
    const depth = this.depths.get(name)?.at(-1);
    if (depth === undefined) return name === '△' ? LEAF : constant(this.listener.mention({ name, start, end }));
    this.bound[depth - 1]!.uses.push({ start, end });
    return this.abstraction.variable(depth);
  }

  private open(kind: Frame['kind'], opener: Token): void {
    this.frames.push({ kind, opener, items: [] });
  }

  private openLambda(backslash: Token): void {
    const { kind, value: name, start, end } = this.next();
    if (kind !== 'name') {
      const message =
        kind === 'constructor' ? 'A variable cannot start with a capital.' : 'Expected a variable, as in \\x x.';
      throw new SyntaxFault(kind === 'end' ? backslash : { start, end }, message);
    }
    const variable = { name, start, end, scopeEnd: Infinity, uses: [] };
    this.variables.push(variable);
    (this.depths.get(name) ?? this.depths.set(name, []).get(name)!).push(this.bound.push(variable));
    this.open('\\', backslash);
  }

  private closeOpenEnded(closer: Token): void {
    while (this.top.kind === '\\' || this.top.kind === '$') {
      let code = this.take(closer);
      if (this.frames.pop()!.kind === '\\') {
        code = this.abstraction.lambda(this.bound.length, code);
        const variable = this.bound.pop()!;
        this.depths.get(variable.name)!.pop();
        if (closer.kind !== 'end') variable.scopeEnd = closer.start;
      }
      this.append(code, closer);
    }
  }

  private separate(sign: Token): void {
    this.closeOpenEnded(sign);
    const { top } = this;
    if (sign.kind === ':' && top.kind === '{' && !top.key) top.key = this.take(sign);
    else if (sign.kind === ';' && (top.kind === '[' || top.kind === '{')) {
      if (top.code ?? top.key ?? top.items[0] ?? top.loneSeparator) this.takeItem(sign);
      else top.loneSeparator = sign;
    } else
      throw new SyntaxFault(
        sign,
        `Unexpected ${quote(sign.value)}: it belongs ${sign.kind === ':' ? 'after a key in { }' : 'between items in [ ] or { }'}.`,
      );
  }

  /** An item is kept as the function that puts it in front of the rest. */
  private takeItem(closer: Token): void {
    const { top } = this;
    if (top.loneSeparator) this.lackExpression(top.loneSeparator);
    top.loneSeparator = undefined;
    const code = this.take(closer);
    if (top.kind === '[') top.items.push(this.apply(LEAF, code, closer));
    else {
      const { start } = top.opener;
      const setter = constant(this.listener.mention({ name: SETTER, start, end: start }));
      top.items.push(this.apply(this.apply(setter, top.key ?? code, closer), top.key ? code : LEAF, closer));
      top.key = undefined;
    }
  }

  private closeBrackets(closer: Token): void {
    this.closeOpenEnded(closer);
    const { kind, items, code, key } = this.top;
    const expected = kind === '(' || kind === '[' || kind === '{' ? CLOSERS[kind] : undefined;
    if (expected !== closer.kind) {
      const found = quote(closer.value);
      throw new SyntaxFault(
        closer,
        expected
          ? `Expected "${expected}", but found ${found}.`
          : `Unexpected ${found}: nothing is open. A line that goes on with the one above must be indented.`,
      );
    }
    if (kind !== '(' && (code ?? key)) this.takeItem(closer);
    const whole =
      kind === '(' ? this.take(closer) : items.reduceRight((rest, item) => this.apply(item, rest, closer), LEAF);
    this.frames.pop();
    this.append(whole, closer);
  }

  private take(closer: Token): Code {
    const { code } = this.top;
    this.top.code = undefined;
    return code ?? this.lackExpression(closer);
  }

  private lackExpression(before: Token): Code {
    const fault = new SyntaxFault(
      before,
      `Expected an expression${before.kind === 'end' ? '' : ` before ${quote(before.value)}`}.`,
    );
    if (!this.listener.recover(fault)) throw fault;
    return LEAF;
  }

  private append(code: Code, at: Token): void {
    const { top } = this;
    top.code = top.code ? this.apply(top.code, code, at) : code;
  }

  private apply(fn: Code, arg: Code, at: Token): Code {
    if (this.abstraction.routes <= MAX_VARIABLE_ROUTES) return this.abstraction.application(fn, arg);
    throw new SyntaxFault(
      at,
      `This function is too large: its variables pass through more than ${grouped(MAX_VARIABLE_ROUTES)} applications.`,
    );
  }
}
