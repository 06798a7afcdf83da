/** The names of variables, by what each is used as. */
import { typeName } from '../../languages/tree/syntax/names';
import type { Sort } from './types';

export type Role = Sort | 'recursion' | 'result' | 'item' | 'child' | 'whole';

const CHOICES: Record<Role, readonly string[]> = {
  function: ['f', 'g', 'h', 'k'],
  boolean: ['b', 'c', 'd', 'e'],
  number: ['n', 'm', 'k', 'j', 'i'],
  character: ['c', 'd', 'ch'],
  text: ['s', 'text', 'word'],
  list: ['xs', 'ys', 'zs', 'ws'],
  pair: ['p', 'q'],
  tree: ['x', 'y', 'z', 'w'],
  unknown: ['x', 'y', 'z', 'w', 'a'],
  item: ['x', 'y', 'z', 'w', 'a'],
  child: ['u', 'v', 'w', 'z'],
  recursion: ['go', 'loop', 'walk'],
  result: ['r', 'q', 'o'],
  whole: ['other'],
};

/** These are keywords in some places, and a word that starts with λ may open a function. */
const AMBIGUOUS = /^(?:of|then|else|in|λ.*)$/;

/** A definition's name as a source writes it. */
export function writeName(name: string): string {
  const typed = typeName(name);
  return AMBIGUOUS.test(typed) ? `\`${typed}\`` : typed;
}

/** A short name that suits the role and hides no other. */
export function freshName(role: Role, isTaken: (name: string) => boolean, preferred?: string): string {
  if (preferred && !isTaken(preferred)) return preferred;
  for (let round = 1; ; round++) {
    const name = CHOICES[role]
      .map((choice) => (round === 1 ? choice : `${choice}${round}`))
      .find((found) => !isTaken(found));
    if (name) return name;
  }
}
