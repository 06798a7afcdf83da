import { grouped } from '../../shared/bytes/quantity';
import { printable } from '../../shared/bytes/text';
import type { ExpectTest } from '../../shared/languages/expect-tests';
import type { ProgramFile } from '../../shared/program/file';
import type { TestPlace } from '../../shared/program/tests';
import { painter } from './output';

const CONTEXT_LINES = 2;
const MAX_DIFF_LINES = 40;
const MAX_LINE_LENGTH = 2000;
const CONTEXT_CHARACTERS = 40;

export interface Listed extends TestPlace {
  readonly file: ProgramFile;
  readonly test: ExpectTest;
  readonly line: number;
  readonly expression: string;
  readonly expected: string | undefined;
}

export interface Result extends Listed {
  readonly passed: boolean;
  readonly isAsRecorded: boolean;
  readonly actual: string | undefined;
  readonly exact: string | undefined;
  error: string | undefined;
  /** The file that it gives, and whether the one on disk is another. */
  readonly output: { readonly path: string; readonly content: Uint8Array } | undefined;
  readonly isStale: boolean;
  updated?: boolean;
}

export interface SourceProblem {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  readonly message: string;
}

export function failureText({
  file,
  line,
  expression,
  expected,
  actual,
  error,
  output,
  isStale,
  isAsRecorded,
  updated,
}: Result): string {
  const paint = painter();
  const details = [
    ...(expected === undefined && actual !== undefined ? ['No result is recorded.'] : []),
    ...(actual === undefined || isAsRecorded ? [] : diffLines(expected?.split('\n') ?? [], actual.split('\n'))),
    ...(isStale ? [`${printable(output!.path)} ${updated ? 'was written' : 'is missing, or has other content'}.`] : []),
    ...(error === undefined ? [] : [error]),
  ];
  const heading = `${updated ? paint('yellow', 'UPDATED') : paint('red', 'FAILED')} ${file.name}:${line}: ${expression}`;
  return [heading, ...details.map((detail) => `  ${detail}`), ''].join('\n');
}

/** What lies between the lines that both start and end with. */
function diffLines(expected: readonly string[], actual: readonly string[]): string[] {
  const paint = painter();
  const shorter = Math.min(expected.length, actual.length);
  let [head, tail] = [0, 0];
  while (head < shorter && expected[head] === actual[head]) head++;
  while (tail < shorter - head && expected.at(-1 - tail) === actual.at(-1 - tail)) tail++;
  const marked = (mark: string, lines: readonly string[]) => [
    ...lines.slice(0, MAX_DIFF_LINES).map((line) => `${mark} ${printable(line, MAX_LINE_LENGTH)}`),
    ...(lines.length > MAX_DIFF_LINES ? [`${mark} … ${grouped(lines.length - MAX_DIFF_LINES)} more`] : []),
  ];
  const [removed, added] = fromFirstDifference(
    expected.slice(head, expected.length - tail),
    actual.slice(head, actual.length - tail),
  );
  return [
    ...marked(' ', actual.slice(Math.max(head - CONTEXT_LINES, 0), head)),
    ...marked('-', removed).map((line) => paint('red', line)),
    ...marked('+', added).map((line) => paint('green', line)),
    ...marked(' ', actual.slice(actual.length - tail).slice(0, CONTEXT_LINES)),
  ];
}

/** A long line is cut, which must not hide where it differs. */
function fromFirstDifference(removed: string[], added: string[]): [string[], string[]] {
  const [before = '', after = ''] = [removed[0], added[0]];
  let same = 0;
  while (same < before.length && before[same] === after[same]) same++;
  if (same < MAX_LINE_LENGTH - CONTEXT_CHARACTERS) return [removed, added];
  const rest = (line: string) => `…${line.slice(same - CONTEXT_CHARACTERS).replace(/^\p{Cs}/u, '')}`;
  return [removed.with(0, rest(before)), added.with(0, rest(after))];
}

/** JSON.stringify leaves some characters that a terminal acts on; their escapes are JSON too. */
export function testsAsJson(results: readonly Result[], errors: readonly SourceProblem[]): string {
  const tests = results.map(
    ({ file, line, expression, passed, updated, expected = null, actual = null, error, output, isStale }) => ({
      file: file.name,
      line,
      expression,
      passed: passed || updated === true,
      updated,
      expected,
      actual,
      error: error ?? (isStale && !updated ? `${output!.path} is missing, or has other content.` : undefined),
    }),
  );
  const passed = tests.filter((test) => test.passed).length;
  const json = JSON.stringify({ passed, failed: tests.length - passed, tests, errors }, null, 2);
  return json.replace(/[^\n]+/g, (line) => printable(line));
}
