export interface Line {
  readonly start: number;
  /** Without its line end. */
  readonly end: number;
}

/** A carriage return ends a line only before a line feed, or in a text that has none: a recorded result may hold one. */
export function* linesIn(text: string): Generator<Line> {
  const ends = text.includes('\n') ? /\r?\n/g : /\r/g;
  let start = 0;
  for (const { 0: lineEnd, index } of text.matchAll(ends)) {
    yield { start, end: index };
    start = index + lineEnd.length;
  }
  yield { start, end: text.length };
}

/** LambAda drops empty lines, and those that start with `#`, before it reads anything: even within a string. */
export function codeLinesIn(text: string): Line[] {
  return [...linesIn(text)].filter(({ start, end }) => end > start && text[start] !== '#');
}
