// Templates that have run often wait in a queue, and are compiled together, since each module has its price.

import { beginModule, endModule, MAX_FUNCTIONS } from './assembler';
import { putFunction } from './compiler';
import { PARAMETERS } from './locals';
import { machine } from '../heap/memory';
import { Template } from '../specialize/templates';

let queue: usize = 0;
let queued = 0;

export function resetBatches(): void {
  queue = 0;
  queued = 0;
}

export function enqueue(template: Template): void {
  // The count of runs may wrap round.
  if (!template.isSite || template.compiled != 0 || machine.compileAfter == 0) return;
  template.nextQueued = queue;
  queue = changetype<usize>(template);
  queued++;
}

/** Writes a module for the next batch, and returns how many functions it has. */
export function writeBatch(): i32 {
  const count = min(queued, MAX_FUNCTIONS);
  if (count == 0) return 0;
  const begun = beginModule(count, PARAMETERS);
  for (let index = 0, at = queue; index < count; index++, at = changetype<Template>(at).nextQueued) {
    putFunction(changetype<Template>(at));
  }
  endModule(begun);
  return count;
}

/** The host has put the functions of that module into the table, from `firstIndex` on. */
export function adoptBatch(firstIndex: i32, count: i32): void {
  for (let index = 0; index < count; index++) {
    const template = changetype<Template>(queue);
    template.compiled = firstIndex + index;
    template.setMemoized(template.isMemoized);
    queue = template.nextQueued;
  }
  queued -= count;
}
