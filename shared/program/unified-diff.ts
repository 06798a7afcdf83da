// The hunks of a unified diff between two short texts, by their longest common subsequence of lines.

const CONTEXT_LINES = 3;
/** A text with no more lines is shown whole. */
const SHORT_TEXT = 12;
/** Past this many pairs of lines, what lies between the common start and end counts as replaced. */
const MOST_PAIRS = 4_000_000;

interface Side {
  readonly lines: readonly string[];
  /** The line of a larger text that it starts on, from 0. */
  readonly start: number;
}

/** `title` follows each `@@`, where git puts the name of the function. */
export function hunksOf(before: Side, after: Side, title: string): string[] {
  const script = editScript(before.lines, after.lines);
  const context = Math.max(before.lines.length, after.lines.length) <= SHORT_TEXT ? SHORT_TEXT : CONTEXT_LINES;
  const isShown = script.map((_, i) =>
    script.slice(Math.max(0, i - context), i + context + 1).some((line) => !line.startsWith(' ')),
  );
  const countOf = (lines: readonly string[], without: string) =>
    lines.filter((line) => !line.startsWith(without)).length;
  const hunks: string[] = [];
  for (let start = isShown.indexOf(true), end; start >= 0; start = isShown.indexOf(true, end)) {
    end = isShown.includes(false, start) ? isShown.indexOf(false, start) : script.length;
    const [above, own] = [script.slice(0, start), script.slice(start, end)];
    const range = (side: Side, without: string) => {
      const count = countOf(own, without);
      return `${side.start + countOf(above, without) + Math.sign(count)},${count}`;
    };
    hunks.push(`@@ -${range(before, '+')} +${range(after, '-')} @@ ${title}`);
    for (const line of own) hunks.push(line);
  }
  return hunks;
}

/** Every line of both, each after a space, `-` or `+`. */
function editScript(before: readonly string[], after: readonly string[]): string[] {
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before[head] === after[head]) head++;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const [a, b] = [before.slice(head, before.length - tail), after.slice(head, after.length - tail)];
  const marked = (mark: string, lines: readonly string[]) => lines.map((line) => mark + line);
  const middle = a.length * b.length > MOST_PAIRS ? [...marked('-', a), ...marked('+', b)] : aligned(a, b);
  return [...marked(' ', before.slice(0, head)), ...middle, ...marked(' ', before.slice(before.length - tail))];
}

function aligned(a: readonly string[], b: readonly string[]): string[] {
  const row = b.length + 1;
  /** How many lines the rests of the two have in common, from each pair of places on. */
  const common = new Uint32Array((a.length + 1) * row);
  const at = (i: number, j: number) => common[i * row + j]!;
  for (let i = a.length - 1; i >= 0; i--)
    for (let j = b.length - 1; j >= 0; j--)
      common[i * row + j] = a[i] === b[j] ? at(i + 1, j + 1) + 1 : Math.max(at(i + 1, j), at(i, j + 1));
  const script: string[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    if (i < a.length && a[i] === b[j]) {
      script.push(` ${a[i++]!}`);
      j++;
    } else if (j === b.length || (i < a.length && at(i + 1, j) >= at(i, j + 1))) script.push(`-${a[i++]!}`);
    else script.push(`+${b[j++]!}`);
  }
  return script;
}
