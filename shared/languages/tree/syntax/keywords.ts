import type { Assembly } from './assembly';
import { enclosing } from './frame';
import type { Lexer, Token } from './lexer';
import { isBinder, keyOf, readPattern } from './pattern';
import { SyntaxFault } from './source-error';

/** Reads `case … of`, `if … then … else` and `let … in`. */
export class Keywords {
  constructor(
    private readonly lexer: Lexer,
    private readonly assembly: Assembly,
  ) {}

  /** No word is reserved: each is a keyword only where it could not be a name in a valid expression. */
  read(word: Token): boolean {
    const { lexer } = this;
    const { top } = this.assembly;
    const outer = enclosing(top);
    if (word.value === 'of' && lexer.peek(1)[0]?.kind === '|') this.openCase(word);
    else if (word.value === 'then' && !this.assembly.isName('then') && this.assembly.head?.value === 'if')
      this.openThen(word);
    else if (word.value === 'else' && outer.kind === 'then') this.openElse(word);
    else if (word.value === 'let' && lexer.peek(2)[1]?.kind === '=') this.openBinding(word);
    else if (word.value === 'in' && outer.kind === 'binding') this.openLetBody(word);
    else return false;
    return true;
  }

  private openCase(of: Token): void {
    const opener = this.assembly.head;
    if (opener?.value !== 'case') {
      throw new SyntaxFault(of, 'Expected case and a term before "of". As an argument, a case goes in parentheses.');
    }
    const subject = this.assembly.takeSubject(of);
    this.assembly.open('case', opener).items.push(subject);
  }

  openArm(bar: Token): void {
    this.assembly.closeOpenEnded(bar, 'case');
    if (this.assembly.top.kind !== 'case') throw new SyntaxFault(bar, 'Unexpected "|": no case … of is open.');
    const pattern = readPattern(this.lexer, bar, this.assembly.abstraction.builder);
    const { arms, nestedArms } = this.assembly.top;
    const isCovered = (arms[pattern.shape] ?? arms.other ?? nestedArms?.get(keyOf(pattern))) !== undefined;
    this.assembly.open('arm', bar).pattern = pattern;
    for (const binder of pattern.binders) this.assembly.variables.bind(binder);
    if (!isCovered) return;
    const advice = 'A case inside an arm takes all the arms after it, unless it is in parentheses.';
    throw new SyntaxFault(pattern, `An arm above already matches this. ${advice}`);
  }

  private openThen(then: Token): void {
    const opener = this.assembly.head!;
    const subject = this.assembly.takeSubject(then);
    this.assembly.open('then', opener).items.push(subject);
  }

  private openElse(word: Token): void {
    this.assembly.closeOpenEnded(word);
    const yes = this.assembly.takeCode(word);
    const { opener, items } = this.assembly.close();
    this.assembly.open('else', opener).items.push(...items, yes);
  }

  private openBinding(word: Token): void {
    const binder = this.lexer.next();
    this.lexer.next();
    if (!isBinder(binder)) throw new SyntaxFault(binder, 'Expected a variable, as in let x = 1 in x.');
    this.assembly.variables.bind(binder);
    this.assembly.open('binding', word).binder = binder;
  }

  private openLetBody(word: Token): void {
    this.assembly.closeOpenEnded(word);
    const value = this.assembly.takeCode(word);
    const { opener, binder } = this.assembly.close();
    const depth = this.assembly.variables.nextDepth - 1;
    const bound = value.variables.at(-1) === depth ? this.assembly.tied(value, depth, binder!) : value;
    this.assembly.open('let', opener).items.push(bound);
  }
}
