/** Fits an expression to a width: on one line where it fits and is simple, and otherwise in indented blocks. */
import { stringLiteral } from '../../calculus/values/expression-writer';
import { piecesOfText, wrapped } from './long-lines';
import type { Syntax } from './syntax';

/** A case with several arms goes on one line only if it is this short and stands inside something else. */
const SHORT_CASE = 48;
const SHORT_ITEM = 24;
/** Where nesting has used up the whole width, a line gets this much more. */
const OVERFLOW = 40;

type Of<Kind extends Syntax['kind']> = Extract<Syntax, { kind: Kind }>;

const isAtom = ({ kind }: Syntax) => kind === 'word' || kind === 'string' || kind === 'list';
const isOpenEnded = (syntax: Syntax) => !isAtom(syntax) && syntax.kind !== 'apply' && syntax.kind !== 'append';
/** Beside `++`, only an application and an atom need no parentheses. */
const isJoinable = (syntax: Syntax) => isAtom(syntax) || syntax.kind === 'apply';

/** Whether an arm that followed would be taken for one of its own. */
function endsInCase(syntax: Syntax): boolean {
  let last = syntax;
  while (last.kind === 'lambda' || last.kind === 'let' || last.kind === 'if')
    last = last.kind === 'if' ? last.no : last.body;
  return last.kind === 'case';
}

/** `start` is the text before it on its first line. Further lines are indented. */
export function layOut(syntax: Syntax, start: string, width: number): string {
  const layout = new Layout(width);
  return width === Infinity ? start + layout.flat(syntax) : wrapped(layout.after(start, syntax, 0, 0), width);
}

/** Each method is given the column that it starts at and the indentation of that line. */
class Layout {
  private readonly flats = new Map<Syntax, string>();

  constructor(private readonly width: number) {}

  flat(syntax: Syntax): string {
    if (syntax.kind === 'word') return syntax.text;
    if (!this.flats.has(syntax)) this.flats.set(syntax, this.flatten(syntax));
    return this.flats.get(syntax)!;
  }

  /** Puts a body after its `=`, `.` or `->`, or on a line of its own below. `start` ends in a space. */
  after(start: string, body: Syntax, column: number, indent: number, inParentheses = false): string {
    const end = column + start.length;
    const write = (at: number, from: number) =>
      inParentheses ? `(${this.block(body, at + 1, from)})` : this.block(body, at, from);
    if (start === '' || this.staysOnLine(body, end) || this.opensOnLine(body, end)) return start + write(end, indent);
    return start.trimEnd() + newLine(indent + 2) + write(indent + 2, indent + 2 + Number(inParentheses));
  }

  private flatten(syntax: Exclude<Syntax, Of<'word'>>): string {
    const flat = (part: Syntax, inParentheses = false) => (inParentheses ? `(${this.flat(part)})` : this.flat(part));
    switch (syntax.kind) {
      case 'string':
        return stringLiteral(syntax.value);
      case 'append':
        return syntax.parts.map((part) => flat(part, !isJoinable(part))).join(' ++ ');
      case 'apply':
        return syntax.parts.map((part) => flat(part, !isAtom(part))).join(' ');
      case 'list':
        return `[${syntax.items.map((item) => flat(item)).join(', ')}]`;
      case 'lambda':
        return `\\${syntax.parameters.join(' ')}. ${flat(syntax.body)}`;
      case 'let':
        return `let ${syntax.name} = ${flat(syntax.value)} in ${flat(syntax.body)}`;
      case 'if':
        return `if ${flat(syntax.subject, isOpenEnded(syntax.subject))} then ${flat(syntax.yes, isOpenEnded(syntax.yes))} else ${flat(syntax.no)}`;
      case 'case': {
        const arms = syntax.arms.map(
          ({ pattern, body }, i) => `| ${pattern} -> ${flat(body, i < syntax.arms.length - 1 && endsInCase(body))}`,
        );
        return `case ${flat(syntax.subject, isOpenEnded(syntax.subject))} of ${arms.join(' ')}`;
      }
    }
  }

  /** A string is cut only when no line could hold it with room to spare. */
  private isUnbreakable(syntax: Syntax): boolean {
    return syntax.kind === 'word' || (syntax.kind === 'string' && this.flat(syntax).length <= this.width / 2);
  }

  private fits(syntax: Syntax, column: number): boolean {
    return this.flat(syntax).length <= (column < this.width ? this.width - column : OVERFLOW);
  }

  /** Whether it fits, and has nothing in it that deserves lines of its own. */
  private staysOnLine(syntax: Syntax, column: number, isInner = false): boolean {
    if (!this.isUnbreakable(syntax) && !this.fits(syntax, column)) return false;
    const stays = (part: Syntax) => this.staysOnLine(part, column, true);
    switch (syntax.kind) {
      case 'let':
        return false;
      case 'case':
        if (syntax.arms.length > 1 && !(isInner && this.flat(syntax).length <= SHORT_CASE)) return false;
        return stays(syntax.subject) && syntax.arms.every(({ body }) => stays(body));
      case 'lambda':
        return this.staysOnLine(syntax.body, column, isInner);
      case 'if':
        return [syntax.subject, syntax.yes, syntax.no].every(stays);
      case 'apply':
      case 'append':
        return syntax.parts.every(stays);
      case 'list':
        return syntax.items.every(stays);
      default:
        return true;
    }
  }

  /** Whether its first line is a mere opening, which may follow something else. */
  private opensOnLine(syntax: Syntax, column: number): boolean {
    if (syntax.kind === 'lambda') return column + syntax.parameters.join(' ').length + 2 <= this.width;
    return syntax.kind === 'case' && this.staysOnLine(syntax.subject, column + 'case  of'.length, true);
  }

  private block(syntax: Syntax, column: number, indent: number): string {
    if (syntax.kind === 'word' || this.staysOnLine(syntax, column)) return this.flat(syntax);
    switch (syntax.kind) {
      case 'lambda':
        return this.after(`\\${syntax.parameters.join(' ')}. `, syntax.body, column, indent);
      case 'let':
        return this.binding(syntax, column, indent);
      case 'if':
        return this.conditional(syntax, column, indent);
      case 'case':
        return this.analysis(syntax, column, indent);
      case 'list':
        return `[${this.filled(syntax.items, ',', column + 1, column + 1, (item, at) => this.block(item, at, at))}]`;
      case 'apply':
        return this.call(syntax.parts, column, indent);
      case 'string':
        return this.joined([syntax], column, indent);
      case 'append':
        return this.joined(syntax.parts, column, indent);
    }
  }

  private operand(syntax: Syntax, column: number, indent: number, isBare = this.isBare(syntax, column)): string {
    if (isBare) return this.staysOnLine(syntax, column, true) ? this.flat(syntax) : this.block(syntax, column, indent);
    return `(${this.operand(syntax, column + 1, column === indent ? indent + 1 : indent, true)})`;
  }

  /** A string that is cut into pieces is no atom any more. */
  private isBare(syntax: Syntax, column: number): boolean {
    return isAtom(syntax) && (syntax.kind !== 'string' || this.staysOnLine(syntax, column));
  }

  /** Each side of a `++` on a line of its own. */
  private joined(parts: readonly Syntax[], column: number, indent: number): string {
    const room = Math.max(this.width - Math.max(column, indent + 3) - 4, this.width / 3);
    return parts
      .flatMap((part, i) =>
        part.kind === 'string'
          ? piecesOfText(part.value, room)
          : this.operand(part, i === 0 ? column : indent + 3, indent + 2, isJoinable(part)),
      )
      .join(`${newLine(indent)}++ `);
  }

  private binding({ name, value, body }: Of<'let'>, column: number, indent: number): string {
    const head = this.after(`let ${name} = `, value, column, indent);
    return `${head}${head.includes('\n') ? newLine(indent) : ' '}in${newLine(indent)}${this.block(body, indent, indent)}`;
  }

  private conditional({ subject, yes, no }: Of<'if'>, column: number, indent: number): string {
    const condition = `if ${this.operand(subject, column + 3, indent + 2, !isOpenEnded(subject))}`;
    const isShort =
      !condition.includes('\n') && this.staysOnLine(yes, column + condition.length + 6) && !isOpenEnded(yes);
    const first = isShort
      ? `${condition} then ${this.flat(yes)}`
      : `${condition} then${newLine(indent + 2)}${this.block(yes, indent + 2, indent + 2)}`;
    if (no.kind === 'if') return `${first}${newLine(indent)}else ${this.conditional(no, indent + 5, indent)}`;
    const second = isShort
      ? this.after('else ', no, indent, indent)
      : `else${newLine(indent + 2)}${this.block(no, indent + 2, indent + 2)}`;
    return first + newLine(indent) + second;
  }

  private analysis({ subject, arms }: Of<'case'>, column: number, indent: number): string {
    const head = `case ${this.operand(subject, column + 5, indent + 2, !isOpenEnded(subject))} of`;
    const inner = column <= indent + 1 ? indent : indent + 2;
    const lines = arms.map(({ pattern, body }, i) =>
      this.after(
        `| ${pattern} -> `,
        body,
        inner,
        inner + (body.kind === 'case' || body.kind === 'lambda' ? 0 : 2),
        i < arms.length - 1 && endsInCase(body),
      ),
    );
    return [head, ...lines].join(newLine(inner));
  }

  /** A function as the last argument hangs on the call's line. Otherwise short arguments share lines. */
  private call(parts: readonly Syntax[], column: number, indent: number): string {
    const last = parts.at(-1)!;
    const front = parts.slice(0, -1);
    const start = `${this.flat({ kind: 'apply', parts: front })} `;
    if (
      front.every((part) => this.staysOnLine(part, column, true)) &&
      this.opensOnLine(last, column + start.length + 1)
    ) {
      return start + this.operand(last, column + start.length, indent);
    }
    const [head, ...args] = parts as [Syntax, ...Syntax[]];
    const text = this.operand(head, column, indent);
    const end = column + text.length + 1;
    const write = (arg: Syntax, at: number) => this.operand(arg, at, at);
    // After a head as short as a triangle, the arguments line up under the first.
    if (text.length <= 2 && end < this.width / 2) return `${text} ${this.filled(args, '', end, end, write)}`;
    const isBeside = !text.includes('\n') && this.isShort(args[0]!) && this.fits(args[0]!, end + 2);
    return (
      text +
      (isBeside ? ' ' : newLine(indent + 2)) +
      this.filled(args, '', indent + 2, isBeside ? end : indent + 2, write)
    );
  }

  private isShort(syntax: Syntax): boolean {
    return this.isUnbreakable(syntax) || (this.flat(syntax).length <= SHORT_ITEM && this.staysOnLine(syntax, 0, true));
  }

  /** Short items share lines. Any other has a line of its own, at `indent`. */
  private filled(
    items: readonly Syntax[],
    separator: string,
    indent: number,
    start: number,
    write: (item: Syntax, column: number) => string,
  ): string {
    let column = start;
    return items
      .map((item, i) => {
        const isBeside =
          i === 0 ||
          (this.isShort(items[i - 1]!) && this.isShort(item) && column + this.flat(item).length + 4 <= this.width);
        const gap = i === 0 ? '' : isBeside ? ' ' : newLine(indent);
        column = isBeside ? column + gap.length : indent;
        const text = write(item, column) + (i < items.length - 1 ? separator : '');
        column += text.length;
        return gap + text;
      })
      .join('');
  }
}

function newLine(indent: number): string {
  return `\n${' '.repeat(Math.max(1, indent))}`;
}
