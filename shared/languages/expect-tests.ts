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

/** Each with the line end before it. */
function recordedIn(text: string, { start, end }: Span, { commentMark }: Language): Recorded[] {
  const [head, tail] = [`${commentMark} = `, `${commentMark}   `];
  const found: { start: number; end: number; lines: string[] }[] = [];
  let previousEnd: number | undefined;
  for (const line of linesIn(text.slice(start, end))) {
    const content = text.slice(start + line.start, start + line.end);
    if (previousEnd !== undefined && content.startsWith(head))
      found.push({ start: previousEnd, end: previousEnd, lines: [] });
    const last = found.at(-1);
    const belongs = last && last.end === previousEnd && content.startsWith(last.lines.length === 0 ? head : tail);
    previousEnd = start + line.end;
    if (!belongs) continue;
    last.lines.push(content.slice(head.length));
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
  return recordedIn(text, below, language)[0]?.lines.join('\n');
}

/** A result as it reads once it has been recorded. */
export function asRecorded(result: string): string {
  const lines = result.split(/\r?\n/);
  while (lines.length > 1 && lines.at(-1) === '') lines.pop();
  return lines.join('\n').replace(/\r$/, '');
}

/** The edits that record a result, with the text's own line ends, and take out any other that the test has. */
export function recording(text: string, { extent }: ExpectTest, result: string, language: Language): Replacement[] {
  const lineEnd = /\r?\n/.exec(text)?.[0] ?? (text.includes('\r') ? '\r' : '\n');
  const block = asRecorded(result)
    .split('\n')
    .map((line, i) => `${lineEnd}${language.commentMark}${i === 0 ? ' = ' : '   '}${line}`);
  const anchor = anchorOf(text, extent, language);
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
