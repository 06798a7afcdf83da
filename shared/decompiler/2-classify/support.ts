/**
 * The few functions that a decompiled lookup table is written with. They join the program as private definitions, and
 * are decompiled with it, so the source needs nothing from outside.
 */
import { DEFAULT_LIMITS } from '../../calculus/limits';
import type { Tree } from '../../calculus/dag';
import { normalize } from '../../calculus/normalize';
import { LEAF, treeTerm } from '../../calculus/term';
import { Lexer } from '../../languages/tree/syntax/lexer';
import { parseExpression } from '../../languages/tree/syntax/parser';

/** Each can use those above it. */
export const SUPPORT = {
  same: {
    note: 'Whether two trees are equal.',
    source: String.raw`\a b. case a of
      | △ -> (case b of | △ -> true | _ -> false)
      | △ u -> (case b of | △ v -> same u v | _ -> false)
      | △ u v -> case b of | △ w z -> (if same u w then same v z else false) | _ -> false`,
  },
  one_of: {
    note: 'Whether a tree is in a list.',
    source: String.raw`\keys x. case keys of | [] -> false | △ key rest -> if same key x then true else one_of rest x`,
  },
  next: {
    note: 'One more than a number.',
    source: String.raw`\n. case n of | 0 -> 1 | △ b rest -> if b then △ false (next rest) else △ true rest`,
  },
  range: {
    note: 'The numbers from the first to the second.',
    source: String.raw`\n m. if same n m then [n] else △ n (range (next n) m)`,
  },
  trimmed: {
    note: 'A number without its leading zeros; true if it is no number, or has more bits than the first.',
    source: String.raw`\most x. case x of
      | [] -> 0
      | △ b rest -> (case most of
        | △ _ fewer -> (let n = trimmed fewer rest in
          if same true n then true
          else if same true b then △ true n
          else if same false b then (case n of | [] -> 0 | _ -> △ false n)
          else true)
        | _ -> true)
      | _ -> true`,
  },
  number_in: {
    note: 'Whether a number is in a list. It may have leading zeros, up to as many bits as the first.',
    source: String.raw`\most keys x. one_of keys (trimmed most x)`,
  },
  first_match: {
    note: 'Of pairs of a test and a value, the first value whose test passes, or else the default.',
    source: String.raw`\default rows x. case rows of
      | [] -> default
      | △ row rest -> case row of | △ test value -> if test x then value else first_match default rest x`,
  },
} as const;

export type SupportName = keyof typeof SUPPORT;

let compiled: Map<SupportName, Tree> | undefined;

export function supportTrees(): ReadonlyMap<SupportName, Tree> {
  if (compiled) return compiled;
  const trees = new Map<SupportName, Tree>();
  for (const name of Object.keys(SUPPORT) as SupportName[]) {
    const term = parseExpression(new Lexer(SUPPORT[name].source), {
      has: (other) => trees.has(other as SupportName),
      isSelf: ({ value }) => value === name,
      named: ({ value }) => treeTerm(trees.get(value as SupportName)!),
      hashed: () => LEAF,
    });
    const outcome = normalize(term, DEFAULT_LIMITS);
    if (outcome.kind === 'limit') throw new Error(`The decompiler's function ${name} has no normal form.`);
    trees.set(name, outcome.tree);
  }
  return (compiled = trees);
}
