// A word on the stack says what it is in its two lowest bits.

export const TAG_MASK: usize = 3;

/** The address of an argument, or of a cell that belongs to the frame above it. */
export const ARGUMENT: usize = 0;
/** Added to the address of a busy cell that waits for its value. */
export const UPDATE: usize = 1;
/** The kind in a header. Its slots lie beneath it, and its shape goes on once it is given a tree. */
export const RESUME: usize = 2;
/** Beneath it lies a fork to apply again, now that the part that it has to look into is a tree. */
export const RETRY: usize = 3;
/** Beneath it lies the cell to normalise next, once the tree that arrives is in normal form. */
export const VISIT: usize = 7;
/** Beneath it lies a cell that is being interned, and one of whose slots is being evaluated or interned. */
export const INTERN: usize = 11;
/** The lowest byte of a word. Beneath it lie a key whose result is on its way, and then three times. */
export const RECORD: usize = 15;
/** When the template began to run, by its site's count of steps. */
export const RECORD_STAMP: usize = 8;
/** By the clock of needed steps: when the template was called, and when the frame's latest speculation began. */
export const RECORD_CALLED: usize = 12;
export const RECORD_SPECULATED: usize = 16;
export const RECORD_BYTES: usize = 20;

export function isRecord(frame: usize): bool {
  return (frame & 0xff) == RECORD;
}
