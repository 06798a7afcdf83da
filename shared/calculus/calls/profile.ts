import { TOP_LEVEL } from './cells';
import { drive, outcomeOf, type Outcome, type Watch } from './drive';
import { Run } from './run';
import type { Subject } from './subject';

export interface FunctionCost {
  readonly name: string;
  readonly calls: number;
  /** The steps of its own code. */
  readonly self: number;
  /** With those of the calls that it made. A step counts once, however often the function is on the stack. */
  readonly total: number;
}

/** A distinct stack. The first is the expression itself, and each comes after its parent. */
export interface StackCost extends FunctionCost {
  /** Its index among the subject's functions, or -1. */
  readonly definition: number;
  readonly parent: number;
}

export interface Profile extends Outcome {
  /** Those that took part, the costliest first. Their own steps add up to the run's. */
  readonly functions: (FunctionCost & { readonly definition: number })[];
  readonly stacks: StackCost[];
}

export async function profile(subject: Subject, watch: Watch): Promise<Profile> {
  const run = new Run(subject, watch.limits);
  await drive(run, watch);
  return profileOf(run);
}

/** So far. */
export function profileOf(run: Run): Profile {
  const { subject } = run;
  const { stacks } = run.contexts;
  const totals = stacks.totals();
  const costs = new Map<number, { name: string; calls: number; self: number; total: number; definition: number }>();
  const stackCosts = stacks.functions.map((fn, stack): StackCost => {
    const parent = stacks.parents[stack]!;
    const [name, self, total] = [subject.nameOf(fn), stacks.steps[stack]!, totals[stack]!];
    const calls = fn === TOP_LEVEL ? 1 : stacks.calls[stack]!;
    const cost = costs.get(fn) ?? { name, calls: 0, self: 0, total: 0, definition: fn - 1 };
    cost.calls += calls;
    cost.self += self;
    // Only the outermost frame of a function makes its stack wider.
    if (fn === TOP_LEVEL || stacks.widths[stack]! > stacks.widths[parent]!) cost.total += total;
    if (fn !== TOP_LEVEL || self > 0) costs.set(fn, cost);
    return { name, calls, self, total, definition: fn - 1, parent };
  });
  const functions = [...costs.values()].sort((a, b) => b.self - a.self || b.total - a.total);
  return { ...outcomeOf(run), functions, stacks: stackCosts };
}
