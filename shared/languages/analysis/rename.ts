import type { Span } from '../language';
import { ParsedSource } from '../parsed-source';
import { Lexer } from '../tree/syntax/lexer';
import { mentionName } from '../tree/syntax/names';
import { catchFault } from '../tree/syntax/source-error';
import { placesOf, type Binding, type SourceMap } from './source-map';

export interface Replacement extends Span {
  readonly text: string;
}

const JOINS_A_NAME = /[\p{L}\p{N}\p{M}_']/u;

/** The name that was typed into a rename box, with or without backticks. */
export function nameTyped(typed: string): string {
  const trimmed = typed.trim();
  const token = catchFault(() => new Lexer(trimmed).next());
  return 'kind' in token && token.kind === 'quoted-name' && token.end === trimmed.length ? token.value : trimmed;
}

/** The edits in the order of the text and the text after them, or why there are none. No name changes its meaning. */
export function rename(
  source: ParsedSource,
  binding: Binding,
  name: string,
): { edits: Replacement[]; renamed: ParsedSource } | { refusal: string } {
  const { map, language, text, namespace } = source;
  const mention = mentionName(name);
  if (name === '' || /\p{Cs}/u.test(name)) return { refusal: 'A name needs at least one whole character.' };
  const refusal = language.refuseName(name, binding.kind === 'variable');
  if (refusal) return { refusal };
  if (binding.kind !== 'variable' && name !== binding.name && map.definitions.some((other) => other.name === name)) {
    return { refusal: `${mention} is already defined.` };
  }
  const spelling = binding.kind === 'variable' ? name : language.spell(name);
  const isQualified = ({ start, end }: Span) => text.slice(start, end) === namespace + binding.name;
  const edits = placesOf(binding)
    .map((place) => ({
      start: place.start,
      end: place.end,
      text: padded(text, place, isQualified(place) ? namespace + spelling : spelling),
    }))
    .sort((a, b) => a.start - b.start);
  const renamed = new ParsedSource(language, replaced(text, edits), namespace, source);
  const isSound = renamed.errors.length <= source.errors.length && wiringOf(renamed.map) === wiringOf(map);
  return isSound
    ? { edits, renamed }
    : { refusal: `${mention} is in use there, so renaming would change what the program means.` };
}

/** Backticks, `?` and `!` set a name apart from its neighbours, and letters do not. */
function padded(text: string, { start, end }: Span, spelling: string): string {
  const before = text[start] === '`' && JOINS_A_NAME.test(text[start - 1] ?? '') ? ' ' : '';
  return before + spelling + (JOINS_A_NAME.test(text[end] ?? '') ? ' ' : '');
}

function replaced(text: string, edits: readonly Replacement[]): string {
  const pieces = edits.map((edit, i) => text.slice(edits[i - 1]?.end ?? 0, edit.start) + edit.text);
  return pieces.join('') + text.slice(edits.at(-1)?.end ?? 0);
}

/** For each occurrence, the first one of the same binding. It says what refers to what, whatever the names are. */
function wiringOf({ occurrences }: SourceMap): string {
  const firsts = new Map<Binding, number>();
  for (const [i, { binding }] of occurrences.entries()) if (!firsts.has(binding)) firsts.set(binding, i);
  return occurrences.map(({ binding }) => firsts.get(binding)).join();
}
