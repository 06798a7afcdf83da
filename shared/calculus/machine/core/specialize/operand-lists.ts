// The lists in which a template and its shapes are gathered, before they are copied to the code space.

import { SCRATCH } from '../heap/memory';
import { MAX_WORDS, Operand, OPERAND_BYTES } from './templates';

let abandoned: bool = false;

/** Starts work on a template. Anything that does not fit abandons it, and whoever started it checks at the end. */
export function begin(): void {
  abandoned = false;
}

export function abandon(): void {
  abandoned = true;
}

export function isAbandoned(): bool {
  return abandoned;
}

/** A list of operands that is being written. */
@unmanaged
export class OperandList {
  length: i32 = 0;

  get start(): usize {
    return changetype<usize>(this) + OPERAND_BYTES;
  }

  get bytes(): usize {
    return this.length * OPERAND_BYTES;
  }

  at(index: i32): Operand {
    return load<Operand>(this.start + index * OPERAND_BYTES);
  }

  add(word: Operand): void {
    if (this.length == MAX_WORDS) abandon();
    else store<Operand>(this.start + this.length++ * OPERAND_BYTES, word);
  }
}

function listNumbered(index: i32): OperandList {
  return changetype<OperandList>(SCRATCH + index * (MAX_WORDS + 1) * OPERAND_BYTES);
}

// The template that is being written.
export const heapWords = listNumbered(0);
export const pushedWords = listNumbered(1);
// The shape that is being taken.
export const bodyWords = listNumbered(2);
export const slotWords = listNumbered(3);
/** Stays empty. */
export const noWords = listNumbered(4);
