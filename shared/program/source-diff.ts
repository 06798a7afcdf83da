// The definitions that differ between the decompiled sources of two programs, as a unified diff.
import { decompile, type Decompiled, type LibraryFunction } from '../decompiler';
import { placesByDefault, type Programs } from '../inspection/structure';
import { spellName } from '../languages/tree/syntax/names';
import { hunksOf } from './unified-diff';

/** Two helpers of different names are versions of one if they have this share of their words in common. */
const ALIKE = 0.6;
/** With more pairs of such helpers, none are compared. */
const MOST_PAIRS = 40_000;

type Definition = Decompiled['definitions'][number];

export interface SourceDiff {
  /** Hunks, numbered by the lines of the two sources. */
  readonly lines: string[];
  /** Exports that are other trees, although no definition that they use reads differently. */
  readonly unexplained: string[];
}

/** `changed` are the names of the exports whose trees differ. */
export function diffSources(
  sides: readonly [Programs, Programs],
  changed: readonly string[],
  libraries: readonly LibraryFunction[] = [],
): SourceDiff {
  const [before, after] = sides.map(
    (side) => decompile(side, { shown: placesByDefault(side), hasDefault: false, libraries }).definitions,
  ) as [Definition[], Definition[]];
  const pairs = paired(before, after).filter(([old, now]) => old?.text !== now?.text);
  const side = (definition: Definition | undefined) => ({
    lines: definition?.text.split('\n') ?? [],
    start: definition?.line ?? 0,
  });
  const lines = pairs.flatMap(([old, now]) => hunksOf(side(old), side(now), spellName((now ?? old)!.name)));

  const affected = new Set(pairs.flatMap(([, now]) => now?.name ?? []));
  for (const { name, mentions } of after) if (mentions.some((other) => affected.has(other))) affected.add(name);
  const explained = new Set(
    after.flatMap(({ name, place }) =>
      place !== undefined && affected.has(name) ? sides[1].exports[place]!.name : [],
    ),
  );
  return { lines, unexplained: changed.filter((name) => !explained.has(name)) };
}

/** By name, and then by likeness, since a helper whose own shape changes gets another name. */
function paired(
  before: readonly Definition[],
  after: readonly Definition[],
): [Definition | undefined, Definition | undefined][] {
  const old = new Map(before.map((definition) => [definition.name, definition]));
  const names = new Set(after.map(({ name }) => name));
  const gone = new Map(
    before.filter(({ name }) => !names.has(name)).map((definition) => [definition, wordsOf(definition)]),
  );
  const mayCompare = gone.size * after.filter(({ name }) => !old.has(name)).length <= MOST_PAIRS;
  const pairs = after.map((now): [Definition | undefined, Definition] => {
    if (old.has(now.name) || now.place !== undefined || !mayCompare) return [old.get(now.name), now];
    const words = wordsOf(now);
    let [best, most]: [Definition | undefined, number] = [undefined, ALIKE];
    for (const [other, theirs] of gone) {
      const share = [...words].filter((word) => theirs.has(word)).length / Math.max(words.size, theirs.size);
      if (other.place === undefined && share >= most) [best, most] = [other, share];
    }
    if (best) gone.delete(best);
    return [best, now];
  });
  return [...pairs, ...[...gone.keys()].map((definition): [Definition, undefined] => [definition, undefined])];
}

/** Each word with the one before it, which keeps something of their order. */
function wordsOf({ name, text }: Definition): Set<string> {
  const words = text.replaceAll(name, '').split(/[\s()]+/);
  return new Set(words.map((word, i) => `${words[i - 1] ?? ''} ${word}`));
}
