import { grouped } from '../../../bytes/quantity';
import { quote } from '../../../bytes/text';
import { DagBuilder } from '../../../calculus/dag-builder';
import type { Term } from '../../../calculus/term';
import { Abstraction, constant, type Code } from './abstraction';
import { Forms } from './forms';
import { newFrame, unfinished, type Frame } from './frame';
import type { Lexer, Token } from './lexer';
import { Row, type Shape } from './list-item';
import { Matching, type NestedArm } from './matching';
import { mentionName } from './names';
import type { Observer } from './observer';
import { keyOf, type Pattern } from './pattern';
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

/** An expression's code while it is read. What is open is a stack of frames, not of calls, so nesting has no limit. */
export class Assembly {
  readonly abstraction = new Abstraction();
  readonly variables: Variables;
  private readonly forms = new Forms(this.abstraction);
  private readonly matching = new Matching(this.abstraction, this.forms);
  private readonly frames: Frame[] = [];
  private selfMention: Token | undefined;

  constructor(
    private readonly lexer: Lexer,
    private readonly scope: Scope,
    private readonly observer: Observer,
  ) {
    this.variables = new Variables(observer);
  }

  finish(end: Token): Term {
    this.closeOpenEnded(end);
    if (this.top.kind !== 'whole') throw unfinished(this.top);
    const code = this.takeCode(end);
    const { closed } = this.selfMention ? this.tied(code, SELF_DEPTH, this.selfMention) : code;
    this.abstraction.builder.finish();
    return this.abstraction.builder.toTerm(closed);
  }

  get top(): Frame {
    return this.frames.at(-1)!;
  }

  recover(thrown: unknown): void {
    if (!(thrown instanceof SyntaxFault && this.observer.recover?.(thrown.error))) throw thrown;
    this.lexer.skip(thrown.error);
  }

  isName(name: string): boolean {
    return this.variables.has(name) || this.scope.has(name);
  }

  /** `code` with its own self for its innermost variable. */
  tied(code: Code, depth: number, name: Token): Code {
    if (code.arity) return this.forms.recursive(this.abstraction.lambda(depth, code), code.arity, depth);
    const message = `${mentionName(name.value)} cannot mention itself unless it is a function, as in f = \\x. f (g x).`;
    this.recover(new SyntaxFault(name, message));
    return constant(DagBuilder.LEAF);
  }

  name(token: Token): Code {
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

  open(kind: Frame['kind'], opener: Token): Frame {
    this.frames.push(newFrame(kind, opener, this.frames.at(-1)));
    return this.top;
  }

  close(): Frame {
    return this.frames.pop()!;
  }

  /** A lambda, an arm and the like reach as far as they can: to whatever closes the brackets around them. */
  closeOpenEnded(closer: Token, until?: Frame['kind']): void {
    while (this.top.outer && this.top.kind !== until) {
      const frame = this.top;
      if (frame.kind === 'append') {
        this.closeAppend(closer, (sign) => this.takeCode(sign));
        continue;
      }
      if (frame.pattern?.isFlat === false) {
        const arm = this.nestedArm(frame.pattern, this.takeCode(closer), closer);
        this.frames.pop();
        (this.top.nestedArms ??= new Map()).set(keyOf(frame.pattern), arm);
        continue;
      }
      const code = frame.kind === 'case' ? this.caseCode(frame) : this.closed(frame, this.takeCode(closer), closer);
      this.frames.pop();
      const shape = { start: frame.opener.start, end: closer.start, isLiteral: false, isParenthesised: false };
      if (frame.pattern) this.top.arms[frame.pattern.shape] = code;
      else this.append(code, frame.opener, shape);
    }
  }

  openAppend(sign: Token): void {
    if (!this.top.code && !this.top.head) throw new SyntaxFault(sign, 'Expected a list or a string before "++".');
    this.open('append', sign);
  }

  /** The `case` or `if` that the application being read starts with, which may lie before a `++`. */
  get head(): Token | undefined {
    return this.frames.findLast(({ kind, head }) => kind !== 'append' || head)?.head?.word;
  }

  /** What stands between `head` and the keyword that shows it to be one. */
  takeSubject(closer: Token): Code {
    while (!this.top.head) {
      this.closeAppend(closer, (sign) => {
        const { head } = this.top;
        this.top.head = undefined;
        const front = this.takeCode(sign);
        this.top.head = head;
        return front;
      });
    }
    this.top.head = undefined;
    this.top.row = new Row();
    return this.takeCode(closer);
  }

  private closeAppend(closer: Token, takeFront: (sign: Token) => Code): void {
    const back = this.takeCode(closer);
    const { opener } = this.close();
    const front = takeFront(opener);
    this.top.code = this.forms.append(front, back);
    this.checkSize(opener);
  }

  /** A flat arm ends the arms for its shape, so all the others can be tried before the triage. */
  private caseCode({ arms, nestedArms, items, opener }: Frame): Code {
    const depth = this.variables.nextDepth;
    const triage = this.forms.triage(arms, depth);
    const fn = nestedArms
      ? this.matching.firstOf([...nestedArms.values()], triage, depth, () => this.checkSize(opener))
      : triage;
    return this.forms.apply(fn, items[0]!);
  }

  private nestedArm({ root, binders }: Pattern, body: Code, closer: Token): NestedArm {
    const used: number[] = [];
    for (let binder = binders.length - 1; binder >= 0; binder--) {
      const depth = this.variables.unbind(closer);
      if (body.variables.at(-1) !== depth) continue;
      body = this.abstraction.lambda(depth, body);
      used.push(binder);
    }
    return { root, body, used: used.reverse() };
  }

  private closed({ kind, items, pattern }: Frame, body: Code, closer: Token): Code {
    const { abstraction, forms, variables } = this;
    const bound = (code: Code) => abstraction.lambda(variables.unbind(closer), code);
    if (kind === 'lambda') return bound(body);
    if (kind === 'let') return forms.apply(bound(body), items[0]!);
    if (kind === 'else') return forms.conditional(items[0]!, items[1]!, body);
    return pattern!.binders.reduce(bound, body);
  }

  takeCode(closer: Token): Code {
    const { code, head } = this.top;
    this.top.code = this.top.head = undefined;
    if (head) return head.args.reduce((fn, arg) => this.applied(fn, arg, closer), this.name(head.word));
    if (code) return code;
    const where = closer.kind === 'end' ? '' : ` before ${quote(closer.value)}`;
    this.recover(new SyntaxFault(closer, `Expected an expression${where}.`));
    return constant(DagBuilder.LEAF);
  }

  append(code: Code, at: Token, shape: Shape): void {
    const { top } = this;
    top.row.add(shape);
    top.head?.args.push(code);
    top.code = top.code ? this.applied(top.code, code, at) : code;
    this.checkSize(at);
  }

  applied(fn: Code, arg: Code, at: Token): Code {
    this.checkSize(at);
    return this.abstraction.application(fn, arg);
  }

  private checkSize(at: Token): void {
    if (this.abstraction.routes <= MAX_VARIABLE_ROUTES) return;
    const message = `This function is too large: its variables pass through more than ${grouped(MAX_VARIABLE_ROUTES)} applications. Split it into smaller ones.`;
    throw new SyntaxFault(at, message);
  }
}
