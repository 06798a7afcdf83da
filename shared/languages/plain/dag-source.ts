import { quote } from '../../bytes/text';
import { DagBuilder } from '../../calculus/dag-builder';
import { apply, type Term } from '../../calculus/term';
import { TermBuilder, type Closed } from '../../calculus/term-builder';
import { closedDefinition, moduleWith, type Definition, type Module, type Reference } from '../module';
import type { SourceError } from '../tree/syntax/source-error';

/** A file with more is not read to its end. */
const MAX_ERRORS = 500;

interface Line {
  readonly words: string[];
  readonly text: string;
  readonly offset: number;
}

function isPublic(name: string): boolean {
  return name !== '△' && !/^\d+$|:|(^|\.)_[^.]+$/.test(name);
}

/** Compilers to .dag call their own combinators `:s`, `:k` and so on. */
export function isCombinator(name: string): boolean {
  return name.startsWith(':');
}

/** A line that has a word. If it is just three words with a space between them, they are its groups. */
const STATEMENT = /(?<![^\r\n])(?:(\S+) (\S+) (\S+)(?![^\r\n])|[^\S\r\n]*\S[^\r\n]*)/g;
/** The same, unless the word is a number, as it is on most lines. */
const NAMING_STATEMENT = /(?<![^\r\n])[^\S\r\n]*(?!\d+\s)\S[^\r\n]*/g;

function lineOf(match: RegExpExecArray): Line {
  return { words: match[0].match(/\S+/g)!, text: match[0], offset: match.index };
}

function placeOf(line: Line, wordIndex: number): { offset: number; length: number } {
  let end = 0;
  for (let i = 0; i <= wordIndex; i++) end = line.text.indexOf(line.words[i]!, end) + line.words[i]!.length;
  const { length } = line.words[wordIndex]!;
  return { offset: line.offset + end - length, length };
}

function errorIn(line: Line, isLast: boolean): SourceError | undefined {
  const { words } = line;
  const at = (wordIndex: number, message: string) => ({ ...placeOf(line, wordIndex), message });
  if (words.length === 1)
    return isLast ? undefined : at(0, 'A line of one word gives the value, so it must be the last.');
  if (words.length > 3) return at(3, `Expected "a b c", "a b" or "a", but found ${words.length} words.`);
  return words[0] === '△' ? at(0, '△ is the leaf and cannot be bound. A line starts with a new name.') : undefined;
}

/** Where each name is bound for the last time, and the names that are exported: none if the file ends with a value. */
function survey(text: string): { lastBindings: Map<string, number>; exported: Set<string>; lastOffset: number } {
  const lastBindings = new Map<string, number>();
  const exported = new Set<string>();
  for (const match of text.matchAll(NAMING_STATEMENT)) {
    const { words, offset } = lineOf(match);
    const name = words[0]!;
    if (words.length > 1 && name !== '△') lastBindings.set(name, offset);
    // A line with too many words may be meant as an export, and then its users should hear of its error.
    if ((words.length === 2 || words.length > 3) && isPublic(name)) exported.add(name);
  }
  const trimmed = text.trimEnd();
  const lastOffset = Math.max(trimmed.lastIndexOf('\n'), trimmed.lastIndexOf('\r')) + 1;
  const endsWithValue = !/\S\s/.test(trimmed.slice(lastOffset));
  return { lastBindings, exported: endsWithValue ? new Set() : exported, lastOffset };
}

/** A line that uses another file's name, or one that will be evaluated on its own. Most lines need no such object. */
class OpenLine implements Definition {
  readonly references: Reference[];

  constructor(
    readonly name: string | undefined,
    readonly isExported: boolean,
    readonly place: number,
    private readonly operands: readonly (Term | Reference)[],
    readonly error?: SourceError,
  ) {
    this.references = operands.filter((operand) => 'name' in operand);
  }

  termWith(meaningOf: (reference: Reference) => Term): Term {
    return this.operands.map((operand) => ('name' in operand ? meaningOf(operand) : operand)).reduce(apply);
  }
}

export function readDagSource(text: string): Module {
  const { lastBindings, exported, lastOffset } = survey(text);
  const builder = new TermBuilder();
  const bound = new Map<string, Closed | OpenLine>([['△', DagBuilder.LEAF]]);
  const definitions: Definition[] = [];
  const errors: SourceError[] = [];

  /** Nearly every line gives an application of closed terms a name that is of no use outside the file. */
  function bindsQuickly(match: RegExpExecArray): boolean {
    const word = match[1];
    if (word === undefined || word === '△' || lastBindings.has(word)) return false;
    const fn = bound.get(match[2]!);
    const arg = bound.get(match[3]!);
    if (fn === undefined || arg === undefined || fn instanceof OpenLine || arg instanceof OpenLine) return false;
    bound.set(word, builder.apply(fn, arg));
    return true;
  }

  for (const match of text.matchAll(STATEMENT)) {
    if (bindsQuickly(match)) continue;
    const line = lineOf(match);
    const { words, offset } = line;
    const word = words[0]!;
    const error = errorIn(line, offset === lastOffset);
    if (error && errors.push(error) === MAX_ERRORS) break;
    const isValue = words.length === 1;
    if (error && (isValue || word === '△')) continue;
    const isNamed = isValue ? isPublic(word) : lastBindings.get(word) === offset;
    const name = isNamed ? word : undefined;
    const isExported = isValue || (isNamed && exported.has(word));
    const first = isValue ? 0 : 1;
    const values = words.slice(first, 3).map((operand) => bound.get(operand));
    const closed = values.filter((value): value is Closed => value !== undefined && !(value instanceof OpenLine));
    const whole =
      !error && closed.length === values.length ? closed.reduce((fn, arg) => builder.apply(fn, arg)) : undefined;
    // A watched run must tell the uses of `compose :b` from those of the combinator.
    const isOwnName = isExported && !isValue && words.length === 2 && isCombinator(words[1]!);
    if (whole !== undefined && ((typeof whole === 'number' && !isOwnName) || !isExported)) {
      if (isNamed || isExported) definitions.push(closedDefinition(name, offset, builder.toTerm(whole), isExported));
      bound.set(word, whole);
      continue;
    }
    const operands = values.map((value, i) =>
      value === undefined || value instanceof OpenLine
        ? { name: words[first + i]!, ...placeOf(line, first + i), target: value }
        : builder.toTerm(value),
    );
    const open = new OpenLine(name, isExported, offset, operands, error);
    definitions.push(open);
    bound.set(word, open);
  }
  return { ...moduleWith(definitions, errors), whyUnknown };
}

function whyUnknown({ name }: Reference): string {
  const advice = isPublic(name) && name !== 't' ? 'If another module exports it, give that one too.' : 'The leaf is △.';
  return `${quote(name, 60)} is not bound by an earlier line. ${advice}`;
}
