// Watches a run: graph reduction by the five plain rules, with cost-centre stacks as in Sansom and Peyton Jones,
// "Time and space profiling for non-strict, higher-order functional languages". docs/calls.md has the rules for users.
//
// Each named function is wrapped in a mark, which counts arguments and which the rules see through. Each argument on
// the stack, and each thunk, carries the context of the call that made it, and a step is charged to the context of the
// argument that it takes. In `twice = \n. succ (succ n)`, the inner `succ n` is needed by the outer `succ`. But its thunk
// was made by `twice`, so both are calls of `twice`.
import { MAX_MEMORY_MIB, type LimitName, type Limits } from '../limits';
import {
  APPLIED,
  APPLY,
  BODY,
  BUSY,
  CALLED,
  CELL_WORDS,
  FORK,
  INDIRECT,
  KIND,
  LEAF,
  LEAF_CELL,
  NAMED,
  NULL,
  NUMBER_SHIFT,
  resolve,
  ROOT_CONTEXT,
  SCOPED,
  STEM,
  TOP_LEVEL,
  unmarked,
  VISITED,
} from './cells';
import { Contexts } from './contexts';
import { Heap } from './heap';
import type { Recorder } from './recorder';
import type { Subject } from './subject';

// The frames that are no arguments.
/** Its thunk waits for the value. */
const UPDATE = -1;
/** Its cell is applied again, once what it has to look at is evaluated. */
const RETRY = -2;
/** The value is normalised, and then its cell. */
const VISIT = -3;
/** The value is the leaf of a missing arm, which must not be taken for one again. */
const UNMARK = -4;
/** Its cell is applied again, once it is known whether what it holds has a name. */
const REAPPLY = -5;

const STACK_HEADROOM = 8;
/** How far down the stack the further arguments of a function are looked for. */
const MAX_RESCOPED_WORDS = 32;

export type Ending = 'finished' | LimitName | 'cancelled';

export class Run {
  readonly heap: Heap;
  readonly contexts: Contexts;
  steps = 0;
  ending: Ending | undefined;
  root: number;
  private cell: number;
  private context = ROOT_CONTEXT;

  constructor(
    readonly subject: Subject,
    private readonly limits: Limits,
    private readonly recorder?: Recorder,
    spaceWords?: number,
  ) {
    this.heap = new Heap(subject.image, CELL_WORDS * (subject.functions.length + 16), spaceWords);
    this.contexts = new Contexts(subject, this.heap, recorder);
    this.cell = this.root = subject.image.root;
    this.heap.stack.set([NULL, VISIT]);
    this.heap.top = 2;
  }

  /** Takes so many steps more, unless it ends first. */
  advance(steps: number): void {
    const { heap, limits } = this;
    const until = Math.min(this.steps + steps, limits.maxSteps);
    try {
      while (!this.ending) {
        const isPaused = this.reduce(Math.floor(until - this.steps));
        if (heap.top === 0) this.ending = 'finished';
        else if (isPaused && this.steps + 1 > limits.maxSteps) this.ending = 'maxSteps';
        else if (isPaused) return;
        else if (!this.makeRoom()) this.ending = 'maxMemoryMiB';
      }
    } catch (error) {
      // A typed array and a Map throw this when they cannot be made or grown.
      if (!(error instanceof RangeError)) throw error;
      this.ending = 'maxMemoryMiB';
    }
  }

  private makeRoom(): boolean {
    const { heap, contexts, recorder } = this;
    const limitBytes = Math.min(this.limits.maxMemoryMiB, MAX_MEMORY_MIB) * 2 ** 20 - contexts.stacks.bytes;
    if (heap.free < heap.end) return heap.growStack(limitBytes);
    const roots = (keep: (cell: number) => number) => {
      [this.cell, this.context, this.root] = [keep(this.cell), keep(this.context), keep(this.root)];
      contexts.latest.forEach((context, fn) => (contexts.latest[fn] = keep(context)));
    };
    const hasRoom = heap.collect(roots, (keep) => recorder?.keepCells(keep), limitBytes);
    recorder?.settle(heap);
    return hasRoom;
  }

  /** True when it stops before a step for which there is no fuel. Else it is finished, or needs room. */
  private reduce(fuel: number): boolean {
    const { heap, contexts, recorder } = this;
    const { words, stack, end } = heap;
    const { treesEnd } = this.subject.image;
    const stackEnd = stack.length - STACK_HEADROOM;
    let { cell, context } = this;
    let { top } = heap;
    let taken = 0;
    let isPaused = false;

    while (heap.free < end && top < stackEnd) {
      const header = words[cell]!;
      const kind = header & KIND;
      const first = words[cell + 1]!;
      let frame = stack[top - 1]!;
      if (kind === INDIRECT) {
        cell = first;
        continue;
      }
      if (kind === APPLY) {
        context = words[cell + 3] || contexts.latest[header >> NUMBER_SHIFT] || context;
        const argument = words[cell + 2]!;
        words[cell + 2] = words[cell + 3] = NULL;
        if (frame === UPDATE) {
          // Its value will be that of the thunk that waits already. Sharing the frame keeps loops in constant space.
          words[cell] = INDIRECT;
          words[cell + 1] = stack[top - 2]!;
        } else {
          words[cell] = BUSY;
          words[cell + 1] = NULL;
          stack[top++] = cell;
          stack[top++] = UPDATE;
        }
        stack[top++] = argument;
        stack[top++] = context;
        cell = first;
        continue;
      }
      if (frame === UPDATE) {
        const waiting = stack[(top -= 2)]!;
        words[waiting] = INDIRECT;
        words[waiting + 1] = cell;
        frame = stack[top - 1]!;
      }

      if (frame < 0) {
        if (frame === UNMARK) {
          top -= 2;
          cell = LEAF_CELL;
        } else if (kind > FORK && frame !== REAPPLY) {
          if (kind === NAMED) context = contexts.inspect(cell, frame === VISIT ? ROOT_CONTEXT : context);
          cell = first;
        } else if (frame === VISIT && cell >= treesEnd && !(header & VISITED)) {
          words[cell] = header | VISITED;
          if (kind === FORK) {
            stack[top++] = words[cell + 2]!;
            stack[top++] = VISIT;
          }
          cell = first;
        } else {
          cell = stack[(top -= 2)]!;
          if (top === 0) break;
        }
        continue;
      }

      context = frame;
      let z = stack[top - 2]!;
      if (kind !== FORK) {
        if (kind === SCOPED) {
          const inner = resolve(words, first);
          if ((words[inner]! & KIND) === APPLY) {
            stack[top++] = cell;
            stack[top++] = REAPPLY;
          } else if ((words[inner]! & KIND) <= FORK) {
            words[cell] = header | CALLED;
            this.rescope(top, contexts.callOf(header >> NUMBER_SHIFT, context));
          } else {
            words[cell] = INDIRECT;
          }
          cell = inner;
          continue;
        }
        top -= 2;
        if (kind === NAMED) cell = contexts.apply(cell, z, context);
        else cell = kind === LEAF ? heap.add(STEM, z, NULL, NULL) : heap.add(FORK, first, z, NULL);
        continue;
      }

      if (contexts.unrolling !== TOP_LEVEL && contexts.isUnrolledBy(cell, z)) {
        stack[top - 2] = z = contexts.named(contexts.unrolling, z);
        contexts.unrolling = TOP_LEVEL;
        if (header & BODY) cell = heap.add(FORK, first, words[cell + 2]!, NULL);
      } else if (header & BODY) {
        const [fn, body] = [header >> NUMBER_SHIFT, heap.add(FORK, first, words[cell + 2]!, NULL)];
        cell = contexts.named(fn, heap.add(APPLY, body, contexts.named(fn, z), NULL));
        top -= 2;
        continue;
      }
      const test = unmarked(words, first);
      const testKind = words[test]! & KIND;
      const subject = testKind === FORK ? unmarked(words, z) : test;
      const shape = words[subject]! & KIND;
      if (shape > FORK) {
        stack[top++] = cell;
        stack[top++] = RETRY;
        cell = testKind === FORK ? z : first;
        continue;
      }
      if (taken === fuel) {
        isPaused = true;
        break;
      }
      taken++;
      if (cell >= treesEnd) words[cell] = words[cell]! | APPLIED;
      contexts.stacks.steps[words[context]! >> NUMBER_SHIFT]!++;
      if (recorder) recorder.steps[words[context + 2]!]!++;

      const y = words[cell + 2]!;
      if (testKind === STEM) {
        // △ (△ x) y z = x z (y z)
        const yKind = words[y]! & KIND;
        if (yKind > STEM) stack[top - 2] = heap.add(APPLY, y, z, context);
        else stack[top - 2] = yKind === LEAF ? heap.add(STEM, z, NULL, NULL) : heap.add(FORK, words[y + 1]!, z, NULL);
        stack[top++] = z;
        stack[top++] = context;
        cell = words[test + 1]!;
        continue;
      }
      top -= 2;
      if (testKind === LEAF) {
        // △ △ y z = y
        cell = y;
        continue;
      }
      // △ (△ w x) y z is w, x u or y u v, as z is △, △ u or △ u v
      cell = shape === FORK ? y : words[test + 1 + shape]!;
      for (let child = shape; child > 0; child--) {
        stack[top++] = words[subject + child]!;
        stack[top++] = context;
      }
      if (recorder && contexts.isMissingArm(cell, subject, context)) {
        stack[top++] = NULL;
        stack[top++] = UNMARK;
      }
    }
    [this.cell, this.context, heap.top] = [cell, context, top];
    this.steps += taken;
    return isPaused;
  }

  /** A function that was passed as an argument is applied: the arguments that it is given move to its owner's context. */
  private rescope(top: number, owner: number): void {
    const { stack } = this.heap;
    const applier = stack[top - 1];
    for (let at = top - 1; at > top - MAX_RESCOPED_WORDS && (stack[at] === applier || stack[at] === UPDATE); at -= 2) {
      if (stack[at] === applier) stack[at] = owner;
    }
  }
}
