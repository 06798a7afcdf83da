// Work that is shared out among several workers.
import type { CompilerInput } from '../../shared/program/compiler';
import type { TestOrder, TestOutcome, TestPlace } from '../../shared/program/tests';
import type { RunJob } from './run-job';

/** Less than this is done before another worker has started. */
const CHARACTERS_A_WORKER = 20_000;
const TESTS_A_WORKER = 8;

export interface Workers {
  readonly runJob: RunJob;
  readonly cores: number;
  /** A counter that every worker sees. Undefined where they share no memory. */
  readonly sharedCounter?: () => Int32Array;
}

const dealt = <T>(items: readonly T[], hands: number) =>
  Array.from({ length: hands }, (_, hand) => items.filter((_item, i) => i % hands === hand));

/** Adds to `compiled` what it lacks of `codes`. */
export async function compileInto(
  compiled: Map<string, string>,
  { name, bytes }: CompilerInput,
  codes: readonly string[],
  { runJob, cores }: Workers,
  signal?: AbortSignal,
): Promise<void> {
  const pending = [...new Set(codes)].filter((code) => !compiled.has(code));
  const length = pending.reduce((sum, code) => sum + code.length, 0);
  const shares = dealt(pending, Math.min(cores, Math.ceil(length / CHARACTERS_A_WORKER)));
  const results = await Promise.all(
    shares.map((share) => runJob('compile', { compiler: { name, bytes }, codes: share }, { signal })),
  );
  for (const result of results) for (const [code, text] of result) compiled.set(code, text);
}

/** Every test gets an outcome. One that takes its worker down fails alone, and another worker goes on. */
export async function spreadTests(
  order: Omit<TestOrder, 'next'>,
  { runJob, cores, sharedCounter }: Workers,
  report: (outcome: TestOutcome) => void,
  signal?: AbortSignal,
): Promise<void> {
  const keyOf = ({ input, index }: TestPlace) => `${input} ${index}`;
  const pending = new Map(order.tests.map((place) => [keyOf(place), place]));
  const onInterim = (outcome: TestOutcome | undefined) => {
    if (outcome && pending.delete(keyOf(outcome))) report(outcome);
  };
  const run = (tests: readonly TestPlace[], next: Int32Array, more?: Partial<TestOrder>) =>
    runJob('test', { ...order, tests, next, ...more }, { signal, onInterim });

  const count = Math.min(cores, Math.ceil(order.tests.length / TESTS_A_WORKER));
  const shared = sharedCounter?.();
  await Promise.allSettled(
    dealt(order.tests, count).map((share) => (shared ? run(order.tests, shared) : run(share, new Int32Array(1)))),
  );
  while (pending.size > 0) {
    signal?.throwIfAborted();
    // Strictly in order, so that the first without an outcome is the one that took the worker down.
    await run([...pending.values()], new Int32Array(1), { quickSteps: undefined }).catch((error: unknown) => {
      const [culprit] = pending.values();
      if (culprit && !signal?.aborted)
        onInterim({ ...culprit, isAsRecorded: false, error: (error as Error).message, milliseconds: 0 });
    });
  }
}
