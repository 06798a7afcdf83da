// The core's interface to the host: see docs/evaluator.md.

import { OUT_OF_MEMORY, STATIC_START, WORD } from '../layout';
import { writePair } from './cells';
import { resetCode } from './code';
import { collect, createHeap } from './collector';
import { VISIT } from './frames';
import { machine } from './memory';
import { reduce, YOUNG_SPACE_FULL } from './reducer';

/** Returns where the host is to write `pendingBytes` of unevaluated cells, or 0 if they do not fit. */
export function prepare(staticEnd: usize, pendingBytes: usize, youngBytes: usize, limitBytes: usize): usize {
  return createHeap(staticEnd, youngBytes, pendingBytes, u64(STATIC_START) + limitBytes) ? machine.youngEnd : 0;
}

export function start(root: usize, hotAfter: u32, codeBytes: usize): void {
  resetCode(codeBytes);
  machine.hotAfter = hotAfter;
  machine.cell = root;
  machine.top -= 2 * WORD;
  writePair(machine.top, VISIT, root);
}

/** Goes on until more than `fuel` steps are taken, unless it ends sooner. */
export function run(fuel: i32): i32 {
  machine.fuel = fuel;
  let status = reduce();
  while (status == YOUNG_SPACE_FULL) status = collect() ? reduce() : OUT_OF_MEMORY;
  return status;
}

export function fuelLeft(): i32 {
  return machine.fuel;
}

export function result(): usize {
  return machine.cell;
}
