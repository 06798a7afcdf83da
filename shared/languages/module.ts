import type { SourceError } from './tree/syntax/source-error';
import type { Term } from '../calculus/term';

interface SourceExport {
  /** Undefined where the notation gives none. */
  readonly name: string | undefined;
  /** Where in the text it is defined. */
  readonly offset: number;
  readonly term: Term;
}

/** How a text reaches the names of other files, and shows its own. */
export interface Linker {
  /** The meaning of a name that the text uses at `offset` and does not define. Undefined leaves it an error. */
  imported(name: string, offset: number): Term | undefined;
  /** Told of every definition, private ones too, with the term that the rest of the text refers to. */
  defined?(name: string, term: Term): void;
}

/**
 * Reads a text notation and evaluates nothing. It hands each export to `settle` in file order, and what follows in
 * the file refers to the term that comes back: a caller that evaluates an export there saves doing so again.
 */
export type SourceReader = (
  text: string,
  settle: (found: SourceExport) => Term,
  linker?: Linker,
  warn?: (warning: SourceError) => void,
) => SourceError[];

/** Each line that has any characters, with its offset. */
export function* linesOf(text: string): Generator<{ line: string; offset: number }> {
  for (const match of text.matchAll(/[^\r\n]+/g)) yield { line: match[0], offset: match.index };
}
