import { quote } from '../../bytes/text';
import { SyntaxFault } from '../tree/syntax/source-error';
import { codeLinesIn, type Line } from './lines';

type Sign = '(' | ')' | '[' | ']' | '{' | '}' | '\\' | '=' | '|' | '$' | ':' | ';';

export interface Token {
  /** A `constructor` is a name whose last part starts with a capital. A character is a `number`, and a comma a `;`. */
  readonly kind: Sign | 'name' | 'constructor' | 'number' | 'string' | 'end';
  readonly start: number;
  readonly end: number;
  readonly value: string;
}

/** Everything beyond ASCII counts as a letter, but for white space, which would not survive in a .dag file. */
const NAME = /(?!\s)[@-Z_-z\x80-\uffff](?:(?!\s)[.0-9@-Z_-z\x80-\uffff])*/y;
const DIGITS = /\d+/y;
const SIGNS = '()[]{}\\=|$:;';
const ESCAPES: Partial<Record<string, string>> = { '"': '"', '\\': '\\', n: '\n', t: '\t', r: '\r' };

export function isName(text: string): boolean {
  NAME.lastIndex = 0;
  return NAME.test(text) && NAME.lastIndex === text.length;
}

export function isConstructor(name: string): boolean {
  return /(^|\.)[A-Z][^.]*$/.test(name);
}

export class Lexer {
  /** The code lines, joined: what LambAda's own compiler is given. */
  readonly code: string;
  private readonly lines: Line[];
  private at = 0;
  /** The line that the last token ended on, and where that starts in `code`. */
  private line = 0;
  private lineStart = 0;
  private lastEnd = 0;

  constructor(text: string) {
    this.lines = codeLinesIn(text);
    this.code = this.lines.map(({ start, end }) => text.slice(start, end)).join('\n');
  }

  /** After a fault it goes on behind the faulty text. */
  next(): Token {
    const { code } = this;
    while (code.charCodeAt(this.at) <= 0x20 || code[this.at] === '#') {
      const lineEnd = code[this.at] === '#' ? code.indexOf('\n', this.at) : this.at + 1;
      this.at = lineEnd < 0 ? code.length : lineEnd;
    }
    const first = code[this.at];
    if (first === undefined) return { kind: 'end', start: this.lastEnd, end: this.lastEnd, value: '' };
    if (first === ',') return this.take(';', 1, first);
    if (SIGNS.includes(first)) return this.take(first as Sign, 1, first);
    if (first === '"') return this.string();
    if (first === "'") return this.character();
    DIGITS.lastIndex = NAME.lastIndex = this.at;
    const digits = DIGITS.exec(code)?.[0];
    if (digits) return this.take('number', digits.length, digits);
    const name = NAME.exec(code)?.[0];
    if (name) return this.take(isConstructor(name) ? 'constructor' : 'name', name.length, name);
    const hint = first === '.' ? ' A function is written \\x body, without a dot.' : '';
    throw new SyntaxFault(this.take('name', 1, first), `Unexpected ${quote(first)}.${hint}`);
  }

  private character(): Token {
    const point = this.code.codePointAt(this.at + 1) ?? 0;
    const length = point > 0xffff ? 4 : 3;
    if (this.code[this.at + length - 1] === "'") return this.take('number', length, String(point));
    throw new SyntaxFault(
      this.take('name', 1, ''),
      "Expected one character and a closing ', as in 'a'. There are no escapes here.",
    );
  }

  private string(): Token {
    const { code } = this;
    let value = '';
    let isSound = true;
    for (let at = this.at + 1; at < code.length; at++) {
      if (code[at] === '"') {
        const token = this.take('string', at + 1 - this.at, value);
        if (isSound) return token;
        throw new SyntaxFault(token, 'This string has an unknown escape. Expected \\", \\\\, \\n, \\t or \\r.');
      }
      const character = code[at] === '\\' ? ESCAPES[code[++at] ?? ''] : code[at];
      isSound &&= character !== undefined;
      value += character ?? '';
    }
    const message = 'This string has no closing ". To go on with it in the next line, indent that line.';
    throw new SyntaxFault(this.take('string', code.length - this.at, ''), message);
  }

  private take(kind: Token['kind'], length: number, value: string): Token {
    const start = this.offsetOf(this.at);
    this.at += length;
    this.lastEnd = this.offsetOf(this.at);
    return { kind, start, end: this.lastEnd, value };
  }

  /** In the text, of a place in `code` that is no earlier than the last one. */
  private offsetOf(at: number): number {
    for (let line = this.lines[this.line]!; ; line = this.lines[++this.line]!) {
      if (at - this.lineStart <= line.end - line.start) return line.start + at - this.lineStart;
      this.lineStart += line.end - line.start + 1;
    }
  }
}
