import { quote } from '../../../bytes/text';
import { marksEnd, nameEnd, wordEnd } from './names';
import { catchFault, SyntaxFault, type SourceError } from './source-error';

type Punctuation = '△' | '(' | ')' | '[' | ']' | ',' | '\\' | '.' | ':' | '=' | '|' | '->' | '++';

export interface Token {
  readonly kind: Punctuation | 'name' | 'quoted-name' | 'number' | 'ternary' | 'string' | 'character' | 'hash' | 'end';
  readonly start: number;
  readonly end: number;
  /** Without quotes, escapes, `#` or `0t`. */
  readonly value: string;
}

const PUNCTUATION = '△()[],\\.:=|';
const SPACE = /\s+|--[^\r\n]*/y;
const ALPHANUMERIC = /\w*/y;
const ESCAPES: Partial<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };
const REST_OF_QUOTES: Partial<Record<string, RegExp>> = {
  '"': /(?:[^"\\\r\n]|\\.)*"?/y,
  "'": /(?:[^'\\\r\n]|\\.)*'?/y,
  '`': /(?:[^`\\\r\n]|\\.)*`?/y,
};
const HINTS: Partial<Record<string, string>> = {
  '-': 'There are no negative numbers, and a name with a hyphen goes in backticks.',
  '\x1b': 'Was this copied from a terminal, with its colour codes?',
  '→': 'The arrow is written ->.',
  '?': 'Only a name can end in it.',
  '!': 'Only a name can end in it.',
  '+': 'There is no arithmetic sign: write Std.add a b. Lists are joined with ++.',
  '“': 'A string goes in straight double quotes.',
  '∆': 'The leaf is △ (U+25B3) or t.',
  '▲': 'The leaf is △ (U+25B3) or t.',
};

export class Lexer {
  constructor(
    private readonly text: string,
    private offset = 0,
  ) {}

  /** Between `\` and its dot, pass `dotted` as false: there a dot ends a name. */
  next(dotted = true): Token {
    const { text } = this;
    const afterLast = this.offset;
    const start = (this.offset = this.spaceEnd(afterLast));
    const first = text[start];
    if (first === undefined) return { kind: 'end', start: afterLast, end: afterLast, value: '' };
    if (PUNCTUATION.includes(first)) return this.take(first as Punctuation, start + 1, first);
    if (text.startsWith('->', start)) return this.take('->', start + 2, '->');
    if (text.startsWith('++', start)) return this.take('++', start + 2, '++');
    if (first === '"') return this.quoted('string');
    if (first === "'") return this.character();
    if (first === '`') return this.quoted('quoted-name');
    if (first === '#') return this.hash();
    if (first >= '0' && first <= '9') return this.number();
    const lettersEnd = dotted ? nameEnd(text, start) : wordEnd(text, start);
    if (lettersEnd > start) {
      const end = marksEnd(text, lettersEnd);
      return this.take('name', end, text.slice(start, end));
    }
    const character = String.fromCodePoint(text.codePointAt(start)!);
    const hint = HINTS[character] ?? 'A name with such a character goes in backticks.';
    throw new SyntaxFault({ start, end: start + character.length }, `Unexpected ${quote(character)}. ${hint}`);
  }

  /** The next few tokens, or fewer where one is faulty. Reading goes on from where it was. */
  peek(count: number): Token[] {
    const ahead = new Lexer(this.text, this.offset);
    const tokens: Token[] = [];
    catchFault(() => {
      while (tokens.length < count) tokens.push(ahead.next());
    });
    return tokens;
  }

  /** Goes on reading from `offset`. */
  seek(offset: number): void {
    this.offset = offset;
  }

  /** Goes on reading after a fault that `next` may have stopped at. */
  skip({ offset, length }: SourceError): void {
    const mark = this.text[this.offset];
    const rest = offset > this.offset ? REST_OF_QUOTES[mark ?? ''] : undefined;
    if (rest) rest.lastIndex = this.offset + 1;
    this.offset = rest?.test(this.text) ? rest.lastIndex : Math.max(this.offset, offset + length);
  }

  /**
   * Looks ahead, past any words, for the sign that ends a function's variables. `joinsWords` says that it is a dot
   * which could also be part of a dotted name. A word that starts with `λ` ends the search, which keeps it linear.
   */
  signAfterWords(from: number): { sign: '.' | ':'; joinsWords: boolean } | undefined {
    const { text } = this;
    let at = this.spaceEnd(from);
    let lettersEnd = -1;
    for (let end; (at === from || text[at] !== 'λ') && (end = wordEnd(text, at)) > at;) {
      lettersEnd = end;
      at = this.spaceEnd(marksEnd(text, end));
    }
    const sign = text[at];
    if (lettersEnd < 0 || (sign !== '.' && sign !== ':')) return undefined;
    return { sign, joinsWords: sign === '.' && at === lettersEnd && wordEnd(text, at + 1) > at + 1 };
  }

  private spaceEnd(from: number): number {
    let end = from;
    for (SPACE.lastIndex = from; SPACE.test(this.text);) end = SPACE.lastIndex;
    return end;
  }

  private take(kind: Token['kind'], end: number, value: string): Token {
    const start = this.offset;
    this.offset = end;
    return { kind, start, end, value };
  }

  private alphanumeric(kind: Token['kind'], prefixLength: number): Token {
    const from = this.offset + prefixLength;
    ALPHANUMERIC.lastIndex = from;
    ALPHANUMERIC.test(this.text);
    return this.take(kind, ALPHANUMERIC.lastIndex, this.text.slice(from, ALPHANUMERIC.lastIndex));
  }

  private number(): Token {
    if (this.text.startsWith('0t', this.offset)) return this.alphanumeric('ternary', 2);
    const token = this.alphanumeric('number', 0);
    if (!/\D/.test(token.value)) return token;
    throw new SyntaxFault(
      token,
      `${quote(token.value, 40)} is not a number: expected decimal digits, or 0t and ternary.`,
    );
  }

  private hash(): Token {
    const token = this.alphanumeric('hash', 1);
    if (/^[0-9a-f]{1,64}$/i.test(token.value)) return token;
    throw new SyntaxFault(token, 'Expected the start of a hash after #: 1 to 64 hex digits.');
  }

  private character(): Token {
    const token = this.quoted('character');
    if (Array.from(token.value).length === 1) return token;
    throw new SyntaxFault(token, 'Single quotes hold one character. A string goes in double quotes.');
  }

  private quoted(kind: 'string' | 'character' | 'quoted-name'): Token {
    const { text, offset: start } = this;
    const mark = text[start]!;
    let value = '';
    let at = start + 1;
    for (; at < text.length && text[at] !== '\n' && text[at] !== '\r'; at++) {
      if (text[at] === mark) return this.take(kind, at + 1, value);
      if (text[at] !== '\\') {
        value += text[at]!;
        continue;
      }
      const letter = text[++at] ?? '';
      const digits = text.slice(at + 1, at + 5);
      if (letter === 'u' && /^[0-9a-f]{4}$/i.test(digits)) {
        value += String.fromCharCode(parseInt(digits, 16));
        at += 4;
      } else if (ESCAPES[letter] !== undefined || [mark, '"', '\\', '/'].includes(letter)) {
        value += ESCAPES[letter] ?? letter;
      } else {
        const message = `Unknown escape. Expected \\${mark}, \\\\, \\/, \\b, \\f, \\n, \\r, \\t, or \\u and four hex digits.`;
        throw new SyntaxFault({ start: at - 1, end: at + letter.length }, message);
      }
    }
    const what = kind === 'quoted-name' ? 'name' : kind;
    throw new SyntaxFault({ start, end: at }, `This ${what} has no closing ${mark} on its line.`);
  }
}
