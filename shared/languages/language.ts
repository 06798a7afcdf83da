// What a language with names must provide. Linking, diagnostics, navigation and renaming are then the same for all.
import type { Term } from '../calculus/term';
import type { Holes } from './open-term';
import type { SourceError } from './tree/syntax/source-error';

/** Offsets count UTF-16 code units. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface NameSpan extends Span {
  readonly name: string;
}

export interface Mention extends NameSpan {
  /** It follows the part's first error, so it is good for navigation but no cause of a second error. */
  readonly isPastError: boolean;
}

export interface BoundVariable extends NameSpan {
  scopeEnd: number;
  readonly uses: Span[];
}

/** One top-level piece of a text, with offsets from its own start, so that it stays good when text around it changes. */
export interface Part {
  /** Its text, without the lines that cannot change its meaning. */
  readonly code: string;
  /** It is a bare expression. */
  readonly isTest: boolean;
  /** The names that it defines. */
  readonly declared: readonly NameSpan[];
  /** Just after the `=`. */
  readonly bodyStart: number;
  /** Its uses of names other than its variables, in order. */
  readonly mentions: readonly Mention[];
  readonly variables: readonly BoundVariable[];
  readonly errors: readonly SourceError[];
  readonly warnings: readonly SourceError[];
  /** Has a hole for each mention. */
  readonly holes: Holes;
  /** The term of the name at this index of `declared`, or of the whole part if it declares none. */
  termOf(index: number): Term;
}

export interface PartContext {
  /** Whether a part above defines this name. */
  isDefined(name: string): boolean;
  /** Asked at each error: whether to read on. */
  mayRecover(): boolean;
}

export interface Language {
  /** As editors know it. */
  readonly id: string;
  /** Starts a comment that runs to the end of its line. */
  readonly commentMark: string;
  /** A name may be defined again, and in its own body means what it meant before. Otherwise it is recursive there. */
  readonly hasShadowing: boolean;
  /** The name of the function that turns a test's value into text. Without one, a value is recorded as it is printed. */
  readonly renderer?: string;
  /** Those that read as names and are none. */
  readonly keywords: readonly string[];
  /** Matches names, and also whole strings and comments, so that a word inside one is passed over. Global. */
  readonly pieces: RegExp;
  partStarts(text: string): number[];
  readPart(text: string, context: PartContext): Part;
  /** Of a part: the end of the line that its result goes below. */
  lastLineEnd(text: string): number;
  isPrivate(name: string): boolean;
  /** A name as a person types it. */
  spell(name: string): string;
  /** Why what now goes by `old` cannot have this name, if it cannot. */
  refuseName(name: string, old: { readonly name: string; readonly isVariable: boolean }): string | undefined;
  /** How a function with these parameters starts. */
  lambdaText(parameters: readonly string[]): string;
}

/** Leaves out the blank lines and comments at the end of a part, which belong to what follows. */
export function codeEndOf(text: string, commentMark: string): number {
  let end = 0;
  for (const { 0: line, index } of text.matchAll(/[^\r\n]+/g)) {
    if (/\S/.test(line) && !line.trimStart().startsWith(commentMark)) end = index + line.trimEnd().length;
  }
  return end;
}
