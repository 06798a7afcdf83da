import type { Arms } from './forms';
import type { Lexer, Token } from './lexer';
import { SyntaxFault } from './source-error';

export interface Pattern {
  readonly shape: keyof Arms;
  readonly binders: readonly Token[];
  readonly start: number;
  readonly end: number;
}

const SHAPES = ['leaf', 'stem', 'fork'] as const;
const EXPECTED = 'Expected a pattern and an arrow: △ ->, △ u ->, △ u v ->, or a variable for any other tree.';

export function isBinder({ kind, value }: Token): boolean {
  return kind === 'name' && value !== 'true' && value !== 'false' && !value.includes('.');
}

/** Reads from just after the bar of an arm to just after its arrow. */
export function readPattern(lexer: Lexer, bar: Token): Pattern {
  const tokens: Token[] = [];
  for (let token = lexer.next(); token.kind !== '->'; token = lexer.next()) {
    if (token.kind === 'end' || tokens.length === SHAPES.length) throw new SyntaxFault(tokens[0] ?? bar, EXPECTED);
    tokens.push(token);
  }
  const [head, ...rest] = tokens;
  if (!head) throw new SyntaxFault(bar, EXPECTED);
  const span = { start: head.start, end: tokens.at(-1)!.end };
  const isTriangle = head.kind === '△' || (head.kind === 'name' && head.value === 't');
  if (isTriangle && rest.every(isBinder)) return { shape: SHAPES[rest.length]!, binders: rest, ...span };
  if (rest.length === 0 && isBinder(head)) return { shape: 'other', binders: tokens, ...span };
  const isEmptyList = head.kind === '[' && rest.length === 1 && rest[0]!.kind === ']';
  if (isEmptyList || (rest.length === 0 && spellsLeaf(head))) return { shape: 'leaf', binders: [], ...span };
  throw new SyntaxFault(span, EXPECTED);
}

function spellsLeaf({ kind, value }: Token): boolean {
  return kind === 'name' ? value === 'false' : kind === 'number' ? value === '0' : kind === 'string' && value === '';
}
