/** Puts definitions together as a .tree text, with the comments that say what holds of each. */
import { printable } from '../../bytes/text';
import type { NamedNode } from '../../calculus/library';
import { mentionName } from '../../languages/tree/syntax/names';
import type { LibraryFunction } from '../2-classify/known-trees';

export interface SourceDefinition {
  readonly name: string;
  /** Its place among the program's exports, if it is one of those shown. */
  readonly place: number | undefined;
  /** The node that it came from, where the dag has one. */
  readonly node: number | undefined;
  readonly isExact: boolean;
  /** False for a function whose tree gave no result for any sample arguments. */
  readonly isTried: boolean;
  /** Whether it is a table of computed values, or a part of one. */
  readonly isGenerated: boolean;
  readonly parameters: readonly string[];
  /** The names of the definitions that it uses. */
  readonly mentions: readonly string[];
  /** Whether `node` is a recursive function that is handed itself before its parameters. */
  readonly takesItself: boolean;
  /** Its lines, from its name on. */
  readonly text: string;
  /** A sentence about it, such as which library it is from. */
  readonly note: string | undefined;
  readonly strings: readonly string[];
}

export interface LineRange {
  readonly start: number;
  readonly end: number;
}

/** A shorter table is no obstacle to reading. */
const LONG_TABLE_LINES = 20;

interface Context {
  readonly exports: readonly NamedNode[];
  readonly shown: readonly number[];
  /** The library functions that the program has, and that no definition stands for. */
  readonly inlined: readonly LibraryFunction[];
  readonly width: number;
}

const HEADER =
  'Decompiled, with made-up names for variables and helpers. A definition marked "exact" packs to the very same tree.';
const INEXACT =
  'Any other packs to another tree, and may differ where a function is taken apart or an argument has a shape that ' +
  'no case expects.';

/** The text, and the line that each definition starts on. */
export function sourceText(
  definitions: readonly SourceDefinition[],
  { exports, shown, inlined, width }: Context,
): { text: string; lines: number[]; tables: LineRange[] } {
  const comment = (text: string) => commentLines(text, width);
  const written = new Set(definitions.map(({ place }) => place));
  const lacking = shown.filter((place) => !written.has(place)).map((place) => mentionName(exports[place]!.name));
  const parts = [
    ...comment(definitions.every(({ isExact }) => isExact) ? HEADER : `${HEADER} ${INEXACT}`),
    ...lacking.flatMap((name) => comment(`${name} is left out: the bundle lacks part of its tree.`)),
  ];
  let line = parts.length;
  let standsApart = true;
  const stretches = tableStretches(definitions);
  const tables: LineRange[] = [];
  const lines = definitions.map(({ name, place, isExact, isTried, text, note }, i) => {
    const own = text.split('\n');
    const original = place === undefined ? name : exports[place]!.name;
    const last = stretches.get(i);
    const above = [
      ...(last === undefined ? [] : [`-- Generated tables, down to ${definitions[last]!.name}`]),
      ...(original === name
        ? []
        : comment(`The bundle exports this as ${mentionName(original)}, which a source cannot.`)),
      ...(note === undefined ? [] : comment(note)),
    ];
    const isLong = own.length + above.length > 1;
    if (isLong || standsApart) above.unshift('');
    standsApart = isLong;
    if (isExact || !isTried) own[0] = `${own[0]!}  -- ${isExact ? 'exact' : 'untried'}`;
    parts.push([...above, ...own].join('\n'));
    if (last !== undefined) tables.push({ start: line + 1, end: last });
    line += above.length + own.length;
    return line - own.length;
  });
  for (const origin of new Set(inlined.map((found) => found.origin))) {
    const names = inlined.filter((found) => found.origin === origin).map(({ name }) => mentionName(name));
    parts.push(
      '',
      ...comment(`Also from ${printable(origin)}, but written out where they are used: ${names.join(', ')}.`),
    );
  }
  const lastLineOf = (i: number) => lines[i]! + definitions[i]!.text.split('\n').length - 1;
  return {
    text: `${parts.join('\n')}\n`,
    lines,
    tables: tables.map(({ start, end }) => ({ start, end: lastLineOf(end) })),
  };
}

/** The last definition of each long stretch, by its first. Constants between generated definitions belong to them. */
function tableStretches(definitions: readonly SourceDefinition[]): Map<number, number> {
  const stretches = new Map<number, number>();
  const isConstant = ({ place, isExact, parameters, mentions, strings }: SourceDefinition) =>
    place === undefined && isExact && parameters.length + mentions.length + strings.length === 0;
  for (let first = 0; first < definitions.length; first++) {
    if (!definitions[first]!.isGenerated) continue;
    let last = first;
    for (let i = first; i < definitions.length && (definitions[i]!.isGenerated || isConstant(definitions[i]!)); i++)
      if (definitions[i]!.isGenerated) last = i;
    const lineCount = definitions.slice(first, last + 1).reduce((sum, { text }) => sum + text.split('\n').length, 0);
    if (lineCount >= LONG_TABLE_LINES) stretches.set(first, last);
    first = last;
  }
  return stretches;
}

function commentLines(text: string, width: number): string[] {
  const lines = ['--'];
  for (const word of text.split(' ')) {
    if (lines.at(-1) !== '--' && lines.at(-1)!.length + 1 + word.length > width) lines.push('--');
    lines.push(`${lines.pop()!} ${word}`);
  }
  return lines;
}
