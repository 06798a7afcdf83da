import { occurrenceAt, type Definition, type SourceMap, type Span, type Variable } from './source-map';

/** Strings, characters, quoted names and comments are matched whole, so that a word inside one is passed over. */
const PIECE =
  /"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?|`(?:[^`\\]|\\.)*`?|--.*|[#\p{L}\p{N}_][\p{L}\p{N}\p{M}_'.]*[?!]*/gu;

export interface Completions {
  /** The part of a name that has been typed. */
  readonly typed: Span;
  /** The innermost first, without those that are hidden. */
  readonly bindings: (Definition | Variable)[];
}

/** The names in scope at a cursor. Undefined where no name is used: in a string, a comment or a declaration. */
export function completionsAt(map: SourceMap, offset: number): Completions | undefined {
  const { text, definitions } = map;
  const before = text.slice(0, offset);
  const line = before.slice(Math.max(before.lastIndexOf('\n'), before.lastIndexOf('\r')) + 1);
  const last = [...line.matchAll(PIECE)].pop();
  const word = last && last.index + last[0].length === line.length ? last[0] : '';
  if (/^(["'#\d]|--)/.test(word) || word === line) return undefined;
  const here = occurrenceAt(map, offset);
  if (here && here.binding.kind !== 'foreign' && here.binding.declared.start === here.start) return undefined;

  const started = definitions.filter(({ bodyStart }) => bodyStart <= offset);
  const variables = started.pop()?.variables ?? [];
  const inScope = variables.filter(({ declared, scopeEnd }) => declared.end < offset && offset <= scopeEnd);
  // In `\x.y` the dot ends the variables, and the name starts after it.
  const start = Math.max(offset - word.length, (inScope.at(-1)?.declared.end ?? -1) + 1);
  const byName = new Map([...started, ...inScope].map((binding) => [binding.name, binding]));
  const bindings = [...byName.values()].sort((a, b) => b.declared.start - a.declared.start);
  return { typed: { start, end: offset }, bindings };
}
