import type { Code } from './abstraction';
import type { Arms } from './forms';
import type { Token } from './lexer';
import { Row } from './list-item';
import type { NestedArm } from './matching';
import type { Pattern } from './pattern';
import { SyntaxFault } from './source-error';

/** These wait for a sign or a keyword. `binding` is the part of a let before its `in`. */
type Bracketed = 'whole' | 'parentheses' | 'list' | 'then' | 'binding';
/** These end with whatever is around them. `append` is what follows `++`, whose left side stays in the frame below. */
const OPEN_ENDED = ['lambda', 'case', 'arm', 'else', 'let', 'append'] as const;

/** Something opened and not yet closed. */
export interface Frame {
  readonly kind: Bracketed | (typeof OPEN_ENDED)[number];
  readonly opener: Token;
  /** For an open-ended frame, the nearest bracketed one. */
  readonly outer: Frame | undefined;
  /** The application read so far, without `head`. */
  code?: Code;
  /** A `case` or `if` that starts the application, while it is not known whether it is a keyword or a name. */
  head?: { readonly word: Token; readonly args: Code[] };
  /** How that application was written. */
  row: Row;
  /** The finished parts, such as a list's items. */
  readonly items: Code[];
  readonly arms: Arms;
  /** The arms that are no branch of the triage, in order, by the keys of their patterns. */
  nestedArms?: Map<string, NestedArm>;
  pattern?: Pattern;
  binder?: Token;
}

export function newFrame(kind: Frame['kind'], opener: Token, parent: Frame | undefined): Frame {
  const isOpenEnded = OPEN_ENDED.some((other) => other === kind);
  return { kind, opener, outer: isOpenEnded ? enclosing(parent!) : undefined, row: new Row(), items: [], arms: {} };
}

export function enclosing(frame: Frame): Frame {
  return frame.outer ?? frame;
}

export function unfinished({ kind, opener }: Frame): SyntaxFault {
  const lack = kind === 'then' ? 'has no else' : kind === 'binding' ? 'has no in' : 'is never closed';
  return new SyntaxFault(opener, `This ${opener.value} ${lack}.`);
}
