// A bare expression is a test. Its result is recorded in comments below it:
//
//   not true        |  not true
//   # = false       |  -- = 0
//
// The later lines of a result start with the comment mark and three spaces.
import { linesIn } from './lamb/lines';
import type { Language, Span } from './language';
import type { Definition } from './module';

export interface Replacement extends Span {
  readonly text: string;
}

export interface ExpectTest {
  readonly definition: Definition;
  /** The function that turns its value into text, where the language has such a thing and the file defines it. */
  readonly renderer: Definition | undefined;
  /** Of the expression. */
  readonly span: Span;
  /** With the comments after it. */
  readonly extent: Span;
}

interface Recorded extends Span {
  readonly lines: string[];
}

/** Each with the line end before it. As for LambAda's build, one that directly follows another is the author's own comment. */
function recordedIn(text: string, { start, end }: Span, { commentMark }: Language): Recorded[] {
  const [head, tail] = [`${commentMark} = `, `${commentMark}   `];
  const found: { start: number; end: number; lines: string[] }[] = [];
  let previousEnd: number | undefined;
  for (const line of linesIn(text.slice(start, end))) {
    const content = text.slice(start + line.start, start + line.end);
    if (previousEnd !== undefined && previousEnd !== found.at(-1)?.end && content.startsWith(head))
      found.push({ start: previousEnd, end: previousEnd, lines: [] });
    const last = found.at(-1);
    const belongs = last && last.end === previousEnd && content.startsWith(last.lines.length === 0 ? head : tail);
    previousEnd = start + line.end;
    if (!belongs) continue;
    last.lines.push(content.slice(head.length));
    // Among lines that end with a line feed alone, a carriage return is the result's.
    if (text[last.start] === '\n' && text[previousEnd] === '\r') previousEnd++;
    last.end = previousEnd;
  }
  return found;
}

/** Where the result belongs: at the end of the expression's last line. */
function anchorOf(text: string, { start, end }: Span, language: Language): number {
  return start + language.lastLineEnd(text.slice(start, end));
}

/** Undefined when none is recorded. */
export function expectedOf(text: string, extent: Span, language: Language): string | undefined {
  const below = { start: anchorOf(text, extent, language), end: extent.end };
  const [first] = recordedIn(text, below, language);
  return first && asCompared(first.lines.join('\n'));
}

/** A result as it is written, which is without the line ends at its end. */
export function asRecorded(result: string): string {
  return withoutLast('\n', result);
}

/** An editor or Git may change line ends, so a carriage return at the end of a result's line does not count. */
export function asCompared(recorded: string): string {
  return recorded
    .split('\n')
    .map((line) => withoutLast('\r', line))
    .join('\n');
}

/** A regular expression would take quadratic time over a long run of them. */
function withoutLast(character: string, text: string): string {
  let end = text.length;
  while (text[end - 1] === character) end--;
  return text.slice(0, end);
}

/** The edits that record a result, with the line end that the test has, and take out any other that the test has. */
export function recording(text: string, { extent }: ExpectTest, result: string, language: Language): Replacement[] {
  const anchor = anchorOf(text, extent, language);
  const found = /^\r?\n/.exec(text.slice(anchor, anchor + 2)) ?? /\r?\n/.exec(text);
  const lineEnd = found?.[0] ?? (text.includes('\r') ? '\r' : '\n');
  const block = (lineEnd === '\n' ? result : asCompared(result))
    .split('\n')
    .map((line, i) => `${lineEnd}${language.commentMark}${i === 0 ? ' = ' : '   '}${line}`);
  const old = recordedIn(text, extent, language);
  const replaced = old.find(({ start }) => start === anchor);
  const removals = old.filter((other) => other !== replaced).map(({ start, end }) => ({ start, end, text: '' }));
  return [...removals, { start: anchor, end: replaced?.end ?? anchor, text: block.join('') }].sort(
    (a, b) => a.start - b.start,
  );
}

/** The edits that take out the results below what is no test, or no longer one. */
export function withoutOrphans(text: string, tests: readonly ExpectTest[], language: Language): Replacement[] {
  return recordedIn(text, { start: 0, end: text.length }, language)
    .filter(({ start }) => !tests.some(({ extent }) => extent.start <= start && start < extent.end))
    .map(({ start, end }) => ({ start, end, text: '' }));
}

export function replaced(text: string, edits: readonly Replacement[]): string {
  const pieces = edits.map((edit, i) => text.slice(edits[i - 1]?.end ?? 0, edit.start) + edit.text);
  return pieces.join('') + text.slice(edits.at(-1)?.end ?? 0);
}
