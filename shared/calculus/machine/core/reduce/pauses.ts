// Why the reducer hands back to its caller, other than the ways in which a slice ends.

export const YOUNG_SPACE_FULL = -1;
export const INTERNED_SPACE_FULL = -2;
/** The inputs of `machine.template` are in the registers, and its arguments are off the stack. */
export const MEMOIZED_TEMPLATE = -3;
/** A value has met a INTERN or RECORD frame. */
export const MEMO_FRAME = -4;
/** Something has to look inside the current cell, which is an interned closure. */
export const INTERNED_CLOSURE = -5;
/** The cell whose header is `machine.thawed` has been entered. */
export const FROZEN_CELL = -6;
/** The current cell is a warm fork that has been applied often enough. */
export const FORK_IS_HOT = -7;
/** The pause has been dealt with. */
export const GO_ON = -8;
