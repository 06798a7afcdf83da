// What the specialiser makes, and what the interpreter and the compiler run: templates, and the shapes that own them.

import { SHAPE_SHIFT, WORD } from '../../layout';
import { CALLABLES, REGISTERS, SHAPES } from '../heap/memory';

/** A closure takes up to this many arguments in one template. */
export const MAX_ARGUMENTS = 6;
export const MAX_SLOTS = 64;
/** No template writes more words than this to the heap, nor to the stack. */
export const MAX_WORDS = 1024;

// Registers, by byte offset. Register 0 always holds 0.
export const FREE_REGISTER = WORD;
/** The tree that a frame is resumed with. Its children are in the next two registers. */
export const TREE_REGISTER = 2 * WORD;
export const ARGUMENT_REGISTERS = 5 * WORD;
export const SLOT_REGISTERS = ARGUMENT_REGISTERS + MAX_ARGUMENTS * WORD;

/** A word that is known only when a template runs: a register plus a constant. It takes no branch to compute. */
export type Operand = u64;
export const OPERAND_BYTES = 8;

export function operand(register: i32, constant: usize): Operand {
  return u64(register) | (u64(constant) << 32);
}

export function registerAt(at: usize): u32 {
  return load<u32>(at);
}

export function constantAt(at: usize): usize {
  return load<usize>(at, WORD);
}

export function valueAt(at: usize): usize {
  return load<usize>(registerAt(at), REGISTERS) + constantAt(at);
}

/** What a run of steps comes to. It is followed by the operands of its heap words, and then those of its pushes. */
@unmanaged
export class Template {
  /** The cell to go on with. It comes first, so the template's address is that of this operand. */
  next: Operand = 0;
  steps: i32 = 0;
  poppedBytes: usize = 0;
  heapBytes: usize = 0;
  pushedBytes: usize = 0;
  /** The size of the frame that it resumes, if any. */
  frameBytes: usize = 0;
  /** The address of the entry that it fills. */
  entry: usize = 0;

  /** For a site, the numbers of the registers that it reads, a byte each. */
  inputs: usize = 0;
  inputCount: i32 = 0;
  nextInRing: usize = 0;

  /** How often it has been interpreted. */
  runs: u32 = 0;
  nextQueued: usize = 0;
  /** Its function's index in the table, or 0. */
  compiled: u32 = 0;

  /** Whether its runs go through the memo. The rest is its account there, in steps. */
  isMemoized: bool = false;
  balance: i32 = 0;
  loan: i32 = 0;
  /** What its hits have saved. It wraps round. */
  saved: u32 = 0;
  /** The longest of its speculations that was given up, and then needed. */
  reach: i32 = 0;

  get isSite(): bool {
    return this.inputs != 0;
  }

  get operands(): usize {
    return changetype<usize>(this) + offsetof<Template>();
  }

  setMemoized(isMemoized: bool): void {
    this.isMemoized = isMemoized;
    store<u32>(this.entry, isMemoized ? 0 : this.compiled, CALLABLES - SHAPES);
  }

  /** The address of the register that holds an input. */
  inputAt(index: i32): usize {
    return REGISTERS + load<u8>(this.inputs + index) * WORD;
  }
}

/** A shape has an entry for each number of arguments, and from here on one for each kind of tree that resumes it. */
export const RESUME_ENTRIES = MAX_ARGUMENTS + 1;
/** The body lies just before the entries, so it can be looked up like one. */
export const BODY_ENTRY = -1;
/** Shapes are aligned to this, so the address of an entry gives its shape. */
export const SHAPE_BYTES = 64;

/** A graph with holes, which cells and frames fill with their slots. It is followed by its entries. */
@unmanaged
export class Shape {
  nextInBucket: u32 = 0;
  /** Whether a closure of this shape has been looked into, which shows that it is data. */
  isData: bool = false;
  /** Builds the graph from plain cells, taking no step. It defines the shape, and can stand in for any entry. */
  body: usize = 0;

  /** Where the address of an entry's template is kept, or 0 until it is first needed. */
  entry(index: i32): usize {
    return changetype<usize>(this) + offsetof<Shape>() + index * WORD;
  }
}

export function shapeNumbered(number: u32): Shape {
  return changetype<Shape>(SHAPES + number * SHAPE_BYTES);
}

export function shapeOf(header: u32): Shape {
  return shapeNumbered(header >> SHAPE_SHIFT);
}

export function callableAt(entry: usize): u32 {
  return load<u32>(entry, CALLABLES - SHAPES);
}
