import { Lexer } from '../tree/syntax/lexer';
import { isKeyword, marksEnd, mentionName, typeName, wordEnd } from '../tree/syntax/names';
import { catchFault } from '../tree/syntax/source-error';
import { mapSource, placesOf, type Binding, type SourceMap, type Span } from './source-map';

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

/** The edits in the order of the text, or why there are none. A rename never changes what any name refers to. */
export function rename(map: SourceMap, binding: Binding, name: string): Replacement[] | { refusal: string } {
  const mention = mentionName(name);
  if (name === '' || /\p{Cs}/u.test(name)) return { refusal: 'A name needs at least one whole character.' };
  if (isKeyword(name) && (binding.kind !== 'variable' || name !== 't')) return { refusal: `${name} is built in.` };
  const isWord = wordEnd(name, 0) > 0 && marksEnd(name, wordEnd(name, 0)) === name.length;
  if (binding.kind === 'variable' && !isWord) {
    return { refusal: `A variable is one word of letters, digits, _ and ', which ${mention} is not.` };
  }
  if (binding.kind !== 'variable' && name !== binding.name && map.definitions.some((other) => other.name === name)) {
    return { refusal: `${mention} is already defined.` };
  }
  const spelling = binding.kind === 'variable' ? name : typeName(name);
  const edits = placesOf(binding)
    .map((place) => ({ start: place.start, end: place.end, text: padded(map.text, place, spelling) }))
    .sort((a, b) => a.start - b.start);
  if (wiringOf(mapSource(replaced(map.text, edits))) === wiringOf(map)) return edits;
  return { refusal: `${mention} is in use there, so renaming would change what the program means.` };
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
