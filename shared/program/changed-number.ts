// Which number a change is in. In code, `△ △ 45` holds 45 and is also 90, so the tree alone cannot tell.
import type { Dag } from '../calculus/dag';
import type { ChooseNumbers } from '../calculus/difference';
import { DataReader } from '../calculus/values/data-reader';
import { ExpressionDecompiler } from '../decompiler/expression';

/** After so many trees, no further change is explained. */
const MOST_DECOMPILED = 400;
const LONGEST_TEXT = 100_000;
/** How far above the change to start, where the whole export is too large to decompile. */
const LEVELS = [Infinity, 48, 16];
const LITERAL = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)'|[\p{L}_][\p{L}\p{N}_']*|\d+/gu;

/** Decompiles both sides, and chooses the pair of numbers that one has more often and the other less. */
export function numberChooser(dag: Dag): ChooseNumbers {
  const decompiler = new ExpressionDecompiler({ dag, exports: [] });
  const known = new Map<number, string[] | undefined>();
  const numbersIn = (root: number) => {
    if (!known.has(root) && known.size < MOST_DECOMPILED) {
      const read = decompiler.read({ dag, root }, { maxLength: LONGEST_TEXT });
      known.set(root, read && !read.cut ? (read.text.match(LITERAL) ?? []).map(asNumber) : undefined);
    }
    return known.get(root);
  };
  return (candidates, path) => {
    // A list of numbers starts as data, and no function does for long.
    const isData = new DataReader(dag, 1).looksLikeData(path[0]!.before);
    for (const levels of isData ? LEVELS.slice(0, 1) : LEVELS) {
      const around = path[Math.max(0, path.length - levels)]!;
      const [before, after] = [numbersIn(around.before), numbersIn(around.after)];
      if (!before || !after) continue;
      const gain = (number: string) =>
        after.filter((other) => other === number).length - before.filter((other) => other === number).length;
      const chosen =
        candidates.find((pair) => gain(pair.before) < 0 && gain(pair.after) > 0) ??
        candidates.find((pair) => before.includes(pair.before) && after.includes(pair.after));
      if (chosen) return chosen;
    }
    return isData ? candidates[0] : undefined;
  };
}

function asNumber(literal: string): string {
  return /^'.'$/u.test(literal) ? String(literal.codePointAt(1)) : literal;
}
