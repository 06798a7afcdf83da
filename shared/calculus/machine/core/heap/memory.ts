// The fixed part of memory, in address order. Pages cost nothing until they are touched.

import { MODULE_START } from '../../layout';

const MACHINE: usize = 64;
export const REGISTERS: usize = 256;
export const SCRATCH: usize = 1 << 10;
const SCRATCH_END: usize = 64 << 10;
export const BUCKETS: usize = SCRATCH_END;
export const BUCKETS_END: usize = 80 << 10;
export const NODES: usize = BUCKETS_END;
export const NODES_END: usize = 1 << 20;
export const SHAPES: usize = NODES_END;
export const SHAPES_END: usize = 3 << 20;
/** Laid out like the shapes, with the table index of each entry's function if that is to be called, and else 0. */
export const CALLABLES: usize = SHAPES_END;
export const CODE: usize = CALLABLES + (SHAPES_END - SHAPES);
export const CODE_END: usize = 20 << 20;
export const STATIC_INDEX: usize = CODE_END;
export const STATIC_INDEX_END: usize = MODULE_START;
export const MODULE: usize = MODULE_START;

/**
 * After the static cells come the interned ones, the young space and the old space. In the young space new cells grow
 * up and the stack grows down, so that one comparison guards both.
 */
@unmanaged
export class Machine {
  /** What is being evaluated. */
  cell: usize = 0;
  free: usize = 0;
  top: usize = 0;
  /** Steps left in this slice. Evaluation pauses once it is negative. */
  fuel: i32 = 0;
  /** The count of steps at which the fuel is 0. */
  horizon: i64 = 0;

  staticEnd: usize = 0;
  youngStart: usize = 0;
  youngEnd: usize = 0;
  oldEnd: usize = 0;
  /** A list of the old cells that were updated since the last collection. */
  remembered: usize = 0;

  /** The memoised template that is to run. */
  template: usize = 0;
  /** The first template that ran after the last tick. */
  sample: usize = 0;
  /** The header of the frozen cell or key whose slots are in the registers. */
  thawed: u32 = 0;

  /** How often a static fork is applied before it is specialised. */
  hotAfter: u32 = 0;
  /** How often a template runs before it is compiled. */
  compileAfter: u32 = 0;

  get steps(): i64 {
    return this.horizon - this.fuel;
  }
}

export const machine = changetype<Machine>(MACHINE);
