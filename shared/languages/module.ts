// What every notation, and a bundle, is read into. Reading evaluates nothing and looks at no other file.
import type { Term } from '../calculus/term';
import type { SourceError } from './tree/syntax/source-error';

/** A use of a name. */
export interface Reference {
  readonly name: string;
  readonly offset: number;
  readonly length: number;
  /** Undefined for a name that another file has to lend. */
  readonly target?: Definition | undefined;
}

export interface Definition {
  /** What an expression calls it. Undefined where the notation gives it no name. */
  readonly name: string | undefined;
  readonly isExported: boolean;
  /** Its offset in a text, or its position among a bundle's exports. */
  readonly place: number;
  readonly references: readonly Reference[];
  /** Of a definition in a language, the text that it is translated from. */
  readonly code?: string;
  /** The first of its own errors. */
  readonly error?: SourceError | undefined;
  /** Only for a definition without an error. It may throw a `SyntaxFault`. */
  termWith(meaningOf: (reference: Reference) => Term): Term;
}

export interface Module {
  /** In the order of the file. Within the file, each refers only to those before it. */
  readonly definitions: readonly Definition[];
  /** Those of the definitions, and those that belong to none. */
  readonly errors: readonly SourceError[];
  /** Valid, but probably not what was meant. */
  readonly warnings: readonly SourceError[];
  /** The message for a name that no file lends. It may suggest one of `lent`, or a name of its own. */
  whyUnknown?(reference: Reference, lent: Iterable<string> | undefined): string;
  /** As the text names them. */
  parametersOf?(definition: Definition): string[];
}

export function moduleWith(definitions: readonly Definition[], errors: readonly SourceError[] = []): Module {
  return { definitions, errors, warnings: [] };
}

/** A definition that uses no name. */
export function closedDefinition(name: string | undefined, place: number, term: Term, isExported = true): Definition {
  return { name, isExported, place, references: [], termWith: () => term };
}

/** Each line that has any characters, with its offset. */
export function* linesOf(text: string): Generator<{ line: string; offset: number }> {
  for (const match of text.matchAll(/[^\r\n]+/g)) yield { line: match[0], offset: match.index };
}
