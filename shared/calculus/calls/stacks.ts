import { TOP_LEVEL } from './cells';

const FIRST_CAPACITY = 256;
/** With its entry in the map. */
const BYTES_PER_STACK = 120;

/**
 * The distinct stacks of a run, as a tree whose root is 0, with the calls and steps of each.
 *
 * Recursion is folded: a call goes back to an earlier frame of its function, provided that no function would leave the
 * stack by that. So `f f f` is `f`, and `f g f g f` is `f g f`, and every total stays exact.
 */
export class Stacks {
  readonly functions = [TOP_LEVEL];
  readonly parents = [-1];
  /** How many different functions each has. */
  readonly widths = [0];
  readonly calls = [0];
  steps = new Float64Array(FIRST_CAPACITY);
  private readonly children = new Map<number, number>();

  constructor(private readonly functionCount: number) {}

  get bytes(): number {
    return BYTES_PER_STACK * this.parents.length;
  }

  /** Counts a call, and gives its stack. */
  push(stack: number, fn: number): number {
    const key = stack * this.functionCount + fn;
    let child = this.children.get(key);
    if (child === undefined) this.children.set(key, (child = this.childOf(stack, fn)));
    this.calls[child]!++;
    return child;
  }

  /** The functions of a stack, the innermost first, without the top level. */
  framesOf(stack: number): number[] {
    const frames: number[] = [];
    for (; stack > 0; stack = this.parents[stack]!) frames.push(this.functions[stack]!);
    return frames;
  }

  /** Adds to each stack's figure those of the stacks above it. */
  totals(own: ArrayLike<number> = this.steps): number[] {
    const totals = this.parents.map((_, stack) => own[stack]!);
    for (let stack = totals.length - 1; stack > 0; stack--) totals[this.parents[stack]!]! += totals[stack]!;
    return totals;
  }

  private childOf(stack: number, fn: number): number {
    const { functions, parents, widths } = this;
    let earlier = stack;
    while (earlier > 0 && functions[earlier] !== fn) earlier = parents[earlier]!;
    if (earlier > 0 && widths[earlier] === widths[stack]) return earlier;
    if (parents.length === this.steps.length) {
      const larger = new Float64Array(2 * parents.length);
      larger.set(this.steps);
      this.steps = larger;
    }
    functions.push(fn);
    widths.push(widths[stack]! + (earlier > 0 ? 0 : 1));
    this.calls.push(0);
    return parents.push(stack) - 1;
  }
}
