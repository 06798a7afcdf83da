import type { Limits } from '../limits';
import { Run } from './run';
import type { Stacks } from './stacks';
import type { Subject } from './subject';

const STEPS_PER_SLICE = 1 << 15;
/** Enough to see past the start of most runs. With time to spare, the answer is the same on every machine. */
const STEPS = { fewest: 1 << 19, most: 1 << 24, forEachOfTheEvaluator: 20 };
const MAX_MEMORY_MIB = 256;
const FEWEST_CALLS = 3;
/** The repeating calls must have at least this share of the late steps. */
const LEAST_SHARE = 0.1;
const MOST_NAMED = 3;

type Repetition =
  | { readonly kind: 'ends' }
  /** `within` has the calls around the repeating ones, the innermost first. */
  | { readonly kind: 'repeats'; readonly names: string[]; readonly within: string[] }
  /** No named function repeats, but the steps were all in this call. */
  | { readonly kind: 'stays'; readonly within: string[] }
  | { readonly kind: 'unknown' };

interface Tally {
  readonly at: number;
  readonly calls: readonly number[];
  readonly steps: Float64Array;
}

/** Runs again what reached a limit, until `deadline` at most, and finds the outermost calls that kept being made. */
export function findRepetition(
  subject: Subject,
  evaluatorSteps: number,
  deadline: number,
): Repetition & { readonly steps: number } {
  const maxSteps = Math.max(STEPS.fewest, Math.min(STEPS.forEachOfTheEvaluator * evaluatorSteps, STEPS.most));
  const limits: Limits = { maxSteps, maxMemoryMiB: MAX_MEMORY_MIB, timeoutSeconds: 0 };
  const run = new Run(subject, limits);
  const { stacks } = run.contexts;
  const tallies: Tally[] = [];
  // However late it is, a few slices take little time, and are often enough.
  while (!run.ending && (run.steps < STEPS.fewest / 4 || Date.now() < deadline)) {
    if (run.steps >= 2 * (tallies.at(-1)?.at ?? 0)) {
      tallies.push({ at: run.steps, calls: [...stacks.calls], steps: stacks.steps.slice() });
    }
    run.advance(STEPS_PER_SLICE);
  }
  if (run.ending === 'finished') return { kind: 'ends', steps: run.steps };
  const halfway = tallies.findLast(({ at }) => at > 0 && at <= run.steps / 2);
  return { ...(halfway ? repetitionSince(halfway, stacks, subject) : { kind: 'unknown' }), steps: run.steps };
}

function repetitionSince(halfway: Tally, stacks: Stacks, subject: Subject): Repetition {
  const { parents, functions } = stacks;
  const own = parents.map((_, stack) => stacks.steps[stack]! - (halfway.steps[stack] ?? 0));
  const totals = stacks.totals(own);
  const repeats = stacks.calls.map((calls, stack) => calls - (halfway.calls[stack] ?? 0) >= FEWEST_CALLS);
  const namesOf = (some: number[]) => [...new Set(some)].map((fn) => subject.nameOf(fn));
  const isInside = [false];
  const outermost: number[] = [];
  for (let stack = 1; stack < parents.length; stack++) {
    const parent = parents[stack]!;
    isInside[stack] = isInside[parent]! || repeats[parent]!;
    if (repeats[stack] && !isInside[stack] && totals[stack]! >= LEAST_SHARE * totals[0]!) outermost.push(stack);
  }
  const [costliest] = outermost.sort((a, b) => totals[b]! - totals[a]!);
  if (costliest === undefined) {
    const busiest = own.findIndex((steps) => steps > totals[0]! / 2);
    return busiest > 0 ? { kind: 'stays', within: namesOf(stacks.framesOf(busiest)) } : { kind: 'unknown' };
  }
  const siblings = outermost.filter((stack) => parents[stack] === parents[costliest]).slice(0, MOST_NAMED);
  const names = namesOf(siblings.map((stack) => functions[stack]!));
  const within = namesOf(stacks.framesOf(parents[costliest]!)).filter((name) => !names.includes(name));
  return { kind: 'repeats', names, within };
}
