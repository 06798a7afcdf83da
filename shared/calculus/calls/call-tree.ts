import { printable } from '../../bytes/text';
import { drive, outcomeOf, type Outcome, type Watch } from './drive';
import { Recorder, type RecordedCall } from './recorder';
import { Run } from './run';
import type { Subject } from './subject';

const VALUE_LENGTH = 60;
const INTERIM_INTERVAL_MS = 250;
/** The most calls that are kept at one time. */
const MAX_KEPT_CALLS = 200_000;
/** Whatever reads JSON recurses. */
const MAX_DEPTH = 500;
const MAX_EXPRESSION_LENGTH = 20_000;

export interface Call {
  /** Its place among all the calls of the run, from 1. It is the same in every run. */
  readonly id: number;
  readonly name: string;
  /** Its index among the subject's functions. */
  readonly definition: number;
  readonly parameters: readonly string[];
  readonly arguments: readonly string[];
  readonly result: string;
  /** The first value for which a case in its own code had no arm. */
  readonly unmatched?: string;
}

export interface CallNode extends Call {
  /** With those of the calls within it. */
  readonly steps: number;
  /** How many calls it made itself. `calls` has the first of them, or none at the depth asked for. */
  readonly callCount: number;
  readonly calls: CallNode[];
  /** Some case had no arm, in it or in a call within it. */
  readonly hasUnmatched: boolean;
}

export interface CallTree extends Outcome {
  readonly calls: CallNode[];
  readonly callCount: number;
  /** Of the expression itself. */
  readonly unmatched?: string;
}

export interface CallQuery {
  /** The calls that this one made. By default, those of the expression. */
  readonly within?: number;
  /** Instead, every call of the functions with this name. */
  readonly of?: string;
  /** How many of those to pass over. */
  readonly from?: number;
  /** The most calls in each list. */
  readonly count?: number;
  readonly depth: number;
}

/** A run that keeps the calls that a query asks for. To see others, it is run again. */
class CallTreeRun {
  readonly run: Run;
  private readonly recorder: Recorder;
  private readonly top = { depth: 0, callCount: 0, ids: [] as number[] };
  private readonly kept = new Map<number, CallTreeRun['top']>();

  constructor(
    private readonly subject: Subject,
    private readonly query: CallQuery,
    { limits }: Watch,
  ) {
    const wants = (fn: number, id: number, callerId: number) => this.wants(fn, id, callerId);
    this.recorder = new Recorder(subject, { wants, hasAccounts: true, maxLength: VALUE_LENGTH });
    this.run = new Run(subject, limits, this.recorder);
  }

  /** So far. */
  tree(): CallTree {
    const { recorder, subject } = this;
    const [topLevel, ...recorded] = recorder.written(this.run.heap);
    const steps = recorder.steps.slice();
    const unmatched = new Set(recorder.unmatchedAccounts);
    const nodes = new Map<number, CallNode>();
    const nodesOf = ({ ids }: CallTreeRun['top']) => ids.map((id) => nodes.get(id)!);
    // A call begins after the one around it.
    for (const call of recorded.reverse()) {
      const { account, outerAccount } = call;
      const made = this.kept.get(call.id)!;
      steps[outerAccount]! += steps[account]!;
      if (unmatched.has(account)) unmatched.add(outerAccount);
      nodes.set(call.id, {
        ...callOf(call, subject),
        steps: steps[account]!,
        callCount: made.callCount,
        hasUnmatched: unmatched.has(account),
        calls: nodesOf(made),
      });
    }
    const { callCount } = this.top;
    return { ...outcomeOf(this.run), callCount, calls: nodesOf(this.top), ...unmatchedIn(topLevel!) };
  }

  private wants(fn: number, id: number, callerId: number): boolean {
    const { within = 0, of, from = 0, count = Infinity, depth } = this.query;
    const caller = this.kept.get(callerId);
    if (caller) caller.callCount++;
    const isTop = of === undefined ? callerId === within : this.subject.nameOf(fn) === of;
    if (isTop && this.top.callCount++ < from) return false;
    const list = isTop ? this.top : caller;
    if (
      !list ||
      list.depth >= Math.min(depth, MAX_DEPTH) ||
      list.ids.length >= count ||
      this.kept.size >= MAX_KEPT_CALLS
    )
      return false;
    list.ids.push(id);
    this.kept.set(id, { depth: list.depth + 1, callCount: 0, ids: [] });
    return true;
  }
}

/** `onInterim` gets the tree so far, now and then. The run that comes with each has the profile. */
export async function callTree(
  subject: Subject,
  query: CallQuery,
  watch: Watch,
  onInterim?: (tree: CallTree, run: Run) => void,
): Promise<{ tree: CallTree; run: Run }> {
  const watched = new CallTreeRun(subject, query, watch);
  const { run } = watched;
  let due = Date.now() + INTERIM_INTERVAL_MS;
  await drive(run, watch, () => {
    const now = Date.now();
    if (!onInterim || now < due) return false;
    onInterim(watched.tree(), run);
    // Writing the values of a large heap takes long, and must leave most of the time to the run.
    due = Date.now() + Math.max(INTERIM_INTERVAL_MS, 4 * (Date.now() - now));
    return false;
  });
  return { tree: watched.tree(), run };
}

/**
 * Hands over every call of the functions with this name, in order, each once its values can no longer change.
 *
 * An outer call may have its result only at the very end, and holds up those after it. When `window` of them wait, the
 * rest are left to another run.
 */
export async function eachCallOf(
  subject: Subject,
  name: string,
  watch: Watch,
  take: (call: Call) => void,
  window = MAX_KEPT_CALLS,
): Promise<Outcome> {
  const started = Date.now();
  const isWanted = [false, ...subject.functions.map((named) => named.name === name)];
  for (let lastId = 0; ;) {
    let isFull = false as boolean;
    const wants = (fn: number, id: number) => {
      if (!isWanted[fn] || id <= lastId || (isFull ||= recorder.calls.size >= window)) return false;
      lastId = id;
      return true;
    };
    const recorder: Recorder = new Recorder(subject, { wants, hasAccounts: false, maxLength: VALUE_LENGTH });
    const handOver = () => {
      for (const call of recorder.calls.values()) {
        if (!recorder.isSettled(call)) return false;
        recorder.calls.delete(call.id);
        take(callOf(call, subject));
      }
      return isFull;
    };
    const run = new Run(subject, watch.limits, recorder);
    const outcome = await drive(run, watch, handOver, started);
    recorder.settle(run.heap, true);
    handOver();
    if (!isFull || run.ending === 'cancelled' || run.ending === 'timeoutSeconds') return outcome;
  }
}

/** An expression that makes the same call. Undefined if that would be too long. */
export async function expressionOf(
  subject: Subject,
  id: number,
  mention: (definition: number) => string,
  watch: Watch,
): Promise<string | undefined> {
  const style = { maxLength: MAX_EXPRESSION_LENGTH, mention };
  const recorder = new Recorder(subject, { wants: (_, other) => other === id, hasAccounts: false, ...style });
  const run = new Run(subject, watch.limits, recorder);
  const hasArguments = () =>
    recorder.calls
      .get(id)
      ?.values.slice(0, -1)
      .every((slot) => typeof slot === 'string');
  await drive(run, watch, () => hasArguments() ?? false);
  const [, recorded] = recorder.written(run.heap);
  if (!recorded) return undefined;
  const call = callOf(recorded, subject);
  const expression = [mention(call.definition), ...call.arguments].join(' ');
  const isCut = call.arguments.some((text) => text.endsWith('…'));
  return isCut || expression.length > MAX_EXPRESSION_LENGTH ? undefined : expression;
}

/** Such as `factorial 3 = 6`. */
export function callText(call: Call): string {
  return `${[printable(call.name), ...call.arguments].join(' ')} = ${call.result}`;
}

function callOf(call: RecordedCall, subject: Subject): Call {
  const { id, fn } = call;
  const values = call.values.map(String);
  const result = values.pop()!;
  const parameters = subject.parametersOf(fn);
  return {
    id,
    name: subject.nameOf(fn),
    definition: fn - 1,
    parameters,
    arguments: values,
    result,
    ...unmatchedIn(call),
  };
}

function unmatchedIn({ unmatched }: RecordedCall): { unmatched?: string } {
  return unmatched === undefined ? {} : { unmatched: String(unmatched) };
}
