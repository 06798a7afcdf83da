import {
  APPLY,
  ARGUMENTS,
  CALLED,
  CONTEXT,
  FORK,
  headerFor,
  KIND,
  LEAF_CELL,
  MAYBE_DATA,
  MISSING_ARM_CELL,
  NAMED,
  NULL,
  NUMBER_SHIFT,
  resolve,
  ROOT_CONTEXT,
  SCOPED,
  TOP_LEVEL,
  unmarked,
} from './cells';
import type { Heap } from './heap';
import type { Recorder } from './recorder';
import { Stacks } from './stacks';
import type { Subject } from './subject';

/** What happens to marks: it gathers arguments, begins calls, and says whose context is whose. It takes no step. */
export class Contexts {
  readonly stacks: Stacks;
  /** By function, the context of its latest call. That pays for the thunks in its definition. */
  readonly latest: Int32Array;
  /** Calls have ids from 1, in the order in which they begin. */
  count = 0;
  /** The recursive function that has been called, and has yet to hand itself to its body. */
  unrolling = TOP_LEVEL;

  constructor(
    private readonly subject: Subject,
    private readonly heap: Heap,
    private readonly recorder: Recorder | undefined,
  ) {
    this.stacks = new Stacks(subject.functions.length + 1);
    this.latest = new Int32Array(subject.functions.length + 1);
  }

  /** Gives a named function one more argument. With the last it is called, and the thunk of its result comes back. */
  apply(named: number, argument: number, context: number): number {
    const { heap } = this;
    const { words } = heap;
    const fn = words[named]! >> NUMBER_SHIFT;
    const earlier = words[named + 2]!;
    const count = (words[earlier]! >> NUMBER_SHIFT) + 1;
    const passed = this.scoped(argument, context);
    const list = heap.add(headerFor(ARGUMENTS, count), earlier, passed, NULL);
    const result = heap.add(APPLY, words[named + 1]!, passed, NULL);
    if (count < this.subject.signatureOf(fn).arity) return heap.add(headerFor(NAMED, fn), result, list, context);
    words[result + 3] = this.enter(fn, context, list, result);
    return result;
  }

  /**
   * Something looks inside a named cell. For a constant, or a function with some of its arguments, that is its call.
   * Gives the context in which to evaluate what it stands for.
   */
  inspect(named: number, context: number): number {
    const { words } = this.heap;
    const header = words[named]!;
    const [inner, list] = [words[named + 1]!, words[named + 2]!];
    if ((words[inner]! & KIND) !== APPLY || (list === NULL && !(header & MAYBE_DATA))) return context;
    words[named] = header | CALLED;
    return this.enter(header >> NUMBER_SHIFT, words[named + 3] || context, list, inner);
  }

  /** Whether the function that is unrolling is about to give `argument`, which is then itself, to its body. */
  isUnrolledBy(fork: number, argument: number): boolean {
    const { heap } = this;
    const { words } = heap;
    const { body, fixedPoint } = this.subject.signatureOf(this.unrolling).recursion!;
    if (fork !== unmarked(words, heap.placeOf(body))) return false;
    if (fixedPoint === NULL) return true;
    const thunk = unmarked(words, argument);
    if ((words[thunk]! & KIND) !== APPLY) return false;
    return unmarked(words, words[thunk + 1]!) === unmarked(words, heap.placeOf(fixedPoint));
  }

  /** Marks a cell as a function that has had no argument yet. */
  named(fn: number, cell: number): number {
    return this.heap.add(headerFor(NAMED, fn), cell, NULL, NULL);
  }

  /** The nearest call of `fn` around a context, or else that context. */
  callOf(fn: number, context: number): number {
    const { words } = this.heap;
    for (let outer = context; outer !== ROOT_CONTEXT; outer = words[outer + 3]!) {
      if (this.functionOf(outer) === fn) return outer;
    }
    return context;
  }

  /** Tells the recorder if the arm that triage has chosen is one that the case does not have. */
  isMissingArm(arm: number, subject: number, context: number): boolean {
    const { words } = this.heap;
    // The arm is in as many constant functions as there are variables that it does not use.
    let variables = 0;
    for (arm = resolve(words, arm); (words[arm]! & KIND) === APPLY; variables++) arm = resolve(words, words[arm + 1]!);
    for (; variables > 0 && (words[arm]! & KIND) === FORK && words[arm + 1] === LEAF_CELL; variables--) {
      arm = resolve(words, words[arm + 2]!);
    }
    if (variables > 0) return false;
    // A bundle has only the one leaf. As the arm for a leaf, it is more likely to be 0 or false.
    const isBare = arm === LEAF_CELL && words[subject]! & KIND && this.subject.isTree(this.functionOf(context));
    if (arm !== MISSING_ARM_CELL && !isBare) return false;
    this.recorder?.noteUnmatched(words[context + 1]!, words[context + 2]!, subject);
    return true;
  }

  private functionOf(context: number): number {
    return this.stacks.functions[this.heap.words[context]! >> NUMBER_SHIFT]!;
  }

  private scoped(argument: number, context: number): number {
    const { words } = this.heap;
    const cell = resolve(words, argument);
    const kind = words[cell]! & KIND;
    if (kind !== FORK && kind !== APPLY) return cell;
    return this.heap.add(headerFor(SCOPED, this.functionOf(context)), cell, NULL, NULL);
  }

  private enter(fn: number, caller: number, list: number, result: number): number {
    const { heap, stacks } = this;
    const { words } = heap;
    const outer = words[caller]! >> NUMBER_SHIFT;
    const stack = stacks.push(outer, fn);
    const id = ++this.count;
    let account = words[caller + 2]!;
    if (this.recorder?.wants(fn, id, words[caller + 1]!))
      account = this.recorder.add(words, fn, id, account, list, result);
    const around = stacks.widths[stack] === stacks.widths[outer] ? this.without(fn, caller) : caller;
    if (list !== NULL && this.subject.signatureOf(fn).recursion) this.unrolling = fn;
    return (this.latest[fn] = heap.add(headerFor(CONTEXT, stack), id, account, around));
  }

  /** A context holds only the nearest call of each function around it, so that a loop needs no more and more of them. */
  private without(fn: number, context: number): number {
    const { heap } = this;
    const { words } = heap;
    const first = heap.free;
    for (; context !== ROOT_CONTEXT && this.functionOf(context) !== fn; context = words[context + 3]!) {
      const copy = heap.add(words[context]!, words[context + 1]!, words[context + 2]!, NULL);
      words[copy + 3] = heap.free;
    }
    const rest = context === ROOT_CONTEXT ? context : words[context + 3]!;
    if (heap.free === first) return rest;
    words[heap.free - 1] = rest;
    return first;
  }
}
