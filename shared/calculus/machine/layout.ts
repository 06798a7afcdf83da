// What the host and the Wasm core agree on. This file is both TypeScript and AssemblyScript.
//
// A cell is a header word and then its slots, each the address of a cell. The header's lowest byte is the kind and the
// next is the number of slots. The upper half is a shape's number, or what the kind says below.

export const LEAF = 0;
export const STEM = 1;
export const FORK = 2;
/** A static fork that counts, in the upper half of its header, how often it is applied. */
export const WARM_FORK = 3;
/** A static fork that is applied through the templates of its shape. */
export const HOT_FORK = 4;
/** A fork that is kept as a shape and slots until something looks inside it. */
export const CLOSURE = 5;
/** Its first slot applied to its second, not yet evaluated. */
export const APPLY = 6;
/** A shape and slots, not yet evaluated. */
export const THUNK = 7;
/** A thunk that nothing else refers to, so its value need not be kept. */
export const CALL = 8;
/** Stands for the cell in its slot. */
export const INDIRECT = 9;
/** Being evaluated. It has let go of its slots, so that they can be collected. */
export const BUSY = 10;
/** Copied by the collector to the address in its slot. */
export const MOVED = 11;
/** A frame that was taken off the stack: its shape and slots, and then the cell that it waits for. */
export const FROZEN = 12;
/** Where a speculation stopped: the cell to go on with, the template that it was for, and its steps. */
export const FRONTIER = 13;
/** A template and its inputs, not yet run. It is the key under which the memo keeps a result. */
export const MEMO_KEY = 14;
/** A key's slots, and then its result. */
export const ANSWER = 15;

export const KIND_MASK = 0xff;
export const SLOTS_SHIFT = 8;
export const SHAPE_SHIFT = 16;

export const STEM_HEADER = STEM | (1 << SLOTS_SHIFT);
export const FORK_HEADER = FORK | (2 << SLOTS_SHIFT);
export const WARM_FORK_HEADER = WARM_FORK | (2 << SLOTS_SHIFT);
export const APPLY_HEADER = APPLY | (2 << SLOTS_SHIFT);

export const WORD = 4;
/** The size of a plain fork or application. A plain stem may be padded to it. */
export const CELL_BYTES = 3 * WORD;
/** The address of the only leaf. */
export const LEAF_CELL = 16;
/** Where the core writes a module of compiled templates. */
export const MODULE_START = 28 << 20;
/** Where the host writes the trees of a term. Everything below belongs to the core. */
export const STATIC_START = 30 << 20;

// How a slice of a run ends.
export const FINISHED = 0;
export const OUT_OF_FUEL = 1;
export const OUT_OF_MEMORY = 2;
