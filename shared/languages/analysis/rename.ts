import { replaced, type Replacement } from '../expect-tests';
import type { Span } from '../language';
import { ParsedSource } from '../parsed-source';
import { Lexer } from '../tree/syntax/lexer';
import { mentionName } from '../tree/syntax/names';
import { catchFault } from '../tree/syntax/source-error';
import { placesOf, type Binding, type SourceMap } from './source-map';

const JOINS_A_NAME = /[\p{L}\p{N}\p{M}_']/u;

/** The name that was typed into a rename box, with or without backticks. */
export function nameTyped(typed: string): string {
  const trimmed = typed.trim();
  const token = catchFault(() => new Lexer(trimmed).next());
  return 'kind' in token && token.kind === 'quoted-name' && token.end === trimmed.length ? token.value : trimmed;
}

export interface Renaming {
  readonly binding: Binding;
  readonly name: string;
}

/** The edits in the order of the text and the text after them, or why there are none. No name changes its meaning. */
export function rename(
  source: ParsedSource,
  renamings: readonly Renaming[],
): { edits: Replacement[]; renamed: ParsedSource } | { refusal: string } {
  const { map, language, text, namespace } = source;
  const refusal = renamings.map((renaming) => refusalOf(map, renaming)).find((found) => found !== undefined);
  if (refusal !== undefined) return { refusal };
  const edits = renamings
    .flatMap(({ binding, name }) => {
      const spelling = binding.kind === 'variable' ? name : language.spell(name);
      const isQualified = ({ start, end }: Span) => text.slice(start, end) === namespace + binding.name;
      return placesOf(binding)
        .filter(({ start, end }) => end > start)
        .map((place) => ({
          ...place,
          text: padded(text, place, isQualified(place) ? namespace + spelling : spelling),
        }));
    })
    .sort((a, b) => a.start - b.start);
  const renamed = new ParsedSource(language, replaced(text, edits), namespace, source);
  const isSound = renamed.errors.length <= source.errors.length && wiringOf(renamed) === wiringOf(source);
  if (isSound) return { edits, renamed };
  return {
    refusal: `${mentionName(renamings[0]!.name)} is in use there, so renaming would change what the program means.`,
  };
}

function refusalOf({ language, definitions }: SourceMap, { binding, name }: Renaming): string | undefined {
  const isVariable = binding.kind === 'variable';
  if (name === '' || /\p{Cs}/u.test(name)) return 'A name needs at least one whole character.';
  const isTaken = !isVariable && name !== binding.name && definitions.some((other) => other.name === name);
  return (
    language.refuseName(name, { name: binding.name, isVariable }) ??
    (isTaken ? `${mentionName(name)} is already defined.` : undefined)
  );
}

/** Backticks, `?` and `!` set a name apart from its neighbours, and letters do not. */
function padded(text: string, { start, end }: Span, spelling: string): string {
  const before = text[start] === '`' && JOINS_A_NAME.test(text[start - 1] ?? '') ? ' ' : '';
  return before + spelling + (JOINS_A_NAME.test(text[end] ?? '') ? ' ' : '');
}

/** For each occurrence, the first one of the same binding. It says what refers to what, whatever the names are. */
function wiringOf({ map, tests, definitions }: ParsedSource): string {
  const { occurrences } = map;
  const firsts = new Map<Binding, number>();
  for (const [i, { binding }] of occurrences.entries()) if (!firsts.has(binding)) firsts.set(binding, i);
  const renderers = tests.map(({ renderer }) => (renderer ? definitions.indexOf(renderer) : -1));
  return [...occurrences.map(({ binding }) => `${binding.kind}${firsts.get(binding)!}`), ...renderers].join();
}
