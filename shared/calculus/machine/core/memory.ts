// The fixed part of memory, in address order. Pages cost nothing until they are touched.

import { STATIC_START } from '../layout';

const MACHINE: usize = 64;
export const REGISTERS: usize = 256;
export const DRAFTS: usize = 1 << 10;
const DRAFTS_END: usize = 64 << 10;
export const BUCKETS: usize = DRAFTS_END;
export const BUCKETS_END: usize = 96 << 10;
export const NODES: usize = BUCKETS_END;
export const NODES_END: usize = 1 << 20;
export const SHAPES: usize = NODES_END;
export const SHAPES_END: usize = 2 << 20;
export const CODE: usize = SHAPES_END;
export const CODE_END: usize = STATIC_START;

/**
 * After the static cells come the young space and then the old space. In the young space new cells grow up and the
 * stack grows down, so that one comparison guards both.
 */
@unmanaged
class Machine {
  /** What is being evaluated. */
  cell: usize = 0;
  free: usize = 0;
  top: usize = 0;
  /** Steps left in this slice. Evaluation pauses once it is negative. */
  fuel: i32 = 0;

  youngStart: usize = 0;
  youngEnd: usize = 0;
  oldEnd: usize = 0;
  /** A list of the old cells that were updated since the last collection. */
  remembered: usize = 0;

  /** How often a static fork is applied before it is specialised. */
  hotAfter: u32 = 0;
}

export const machine = changetype<Machine>(MACHINE);
