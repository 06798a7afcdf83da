// A cell is four words: a header, two operands and a context. Its address is the index of its header.
// The header holds the kind, then flags, then a number whose meaning the kind gives.

export const LEAF = 0;
export const STEM = 1;
/** With the flag BODY, its number is the recursive function whose body it is. */
export const FORK = 2;
/**
 * A named function, which has had some of its arguments. Its number is the function. It holds the tree or thunk that it
 * stands for, its arguments, and the context that gave the last of them.
 */
export const NAMED = 3;
/** An argument, with the function that passed it as its number. If it is applied, that function pays. */
export const SCOPED = 4;
/** A thunk, with the context that made it. One of a definition has that function as its number instead. */
export const APPLY = 5;
export const INDIRECT = 6;
/** A thunk that is being evaluated. */
export const BUSY = 7;
/** A call in progress. Its number is its stack. It holds the call's id, its account, and the context around it. */
export const CONTEXT = 8;
/** The earlier arguments and the last. Its number is how many there are. */
export const ARGUMENTS = 9;
/** In place of a thunk that the run has dropped. */
export const UNNEEDED = 10;
/** Copied by the collector. */
export const MOVED = 11;

export const KIND = 0xf;
/** Of a stem or fork: its children are in normal form, or will be. */
export const VISITED = 0x10;
export const BODY = 0x20;
/** Of a NAMED cell: it may be data that has a name, or only equals a function. */
export const MAYBE_DATA = 0x10;
/** Of a NAMED or SCOPED cell: it has been called. */
export const CALLED = 0x20;
/** Of a fork that the run has made: a rule has applied it, so it is a function. */
export const APPLIED = 0x40;
export const NUMBER_SHIFT = 7;

export const CELL_WORDS = 4;
export const NULL = 0;
export const LEAF_CELL = 4;
/** The leaf that stands where a case has no arm. */
export const MISSING_ARM_CELL = 8;
export const UNNEEDED_CELL = 12;
export const ROOT_CONTEXT = 16;
export const FIRST_CELL = 20;

/** The function of the root context: the expression itself. Named functions count from 1. */
export const TOP_LEVEL = 0;

export const headerFor = (kind: number, number: number): number => kind | (number << NUMBER_SHIFT);

export function resolve(words: Int32Array, cell: number): number {
  while (words[cell] === INDIRECT) cell = words[cell + 1]!;
  return cell;
}

/** The tree or thunk behind any marks. This is all that the rules ever see, so no program can tell that it is watched. */
export function unmarked(words: Int32Array, cell: number): number {
  for (;;) {
    const kind = words[cell]! & KIND;
    if (kind <= FORK || (kind > SCOPED && kind !== INDIRECT)) return cell;
    cell = words[cell + 1]!;
  }
}

/** First to last. */
export function argumentsIn(words: Int32Array, list: number): number[] {
  const cells: number[] = [];
  for (; list !== NULL; list = words[list + 1]!) cells.push(words[list + 2]!);
  return cells.reverse();
}
