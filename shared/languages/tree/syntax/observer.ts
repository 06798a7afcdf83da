import type { Token } from './lexer';
import type { SourceError } from './source-error';

/** Hears what the parser finds, so that editor features and the compiler cannot disagree about a text. */
export interface Observer {
  /** Valid, but probably not what was meant. */
  warn?(warning: SourceError): void;
  /** A variable comes into scope. */
  bind?(binder: Token): void;
  /** It goes out of scope at the offset `end`. */
  unbind?(binder: Token, end: number): void;
  use?(token: Token, binder: Token): void;
  /** Returning true makes the parser read on past the fault. The term that it then gives means nothing. */
  recover?(error: SourceError): boolean;
}
