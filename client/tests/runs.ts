import {
  CancellationError,
  CancellationTokenSource,
  Disposable,
  Location,
  TestMessage,
  window,
  type CancellationToken,
  type TestController,
  type TestItem,
  type TestRun,
  type TestRunRequest,
} from 'vscode';
import { grouped } from '../../shared/bytes/quantity';
import type { TestResult } from '../../shared/protocol/tests';
import type { Server } from '../server';
import { configuredLimits } from '../settings';
import type { TestItems } from './items';

/** Puts the Accept button on a message. */
const ACCEPTABLE = 'arboricx.acceptable';

export class TestRuns {
  /** The latest of each test. */
  readonly results = new WeakMap<TestItem, TestResult>();
  private nextRun = 0;

  constructor(
    private readonly controller: TestController,
    private readonly server: Server,
    private readonly items: TestItems,
  ) {}

  /** A continuous request runs only those whose code or recorded result is not what it was when they last ran. */
  async run(request: TestRunRequest, tests: readonly TestItem[], token: CancellationToken): Promise<void> {
    let run: TestRun | undefined;
    const counts = { passed: 0, failed: 0 };
    try {
      for (const batch of this.inBatches(tests)) {
        const due = request.continuous ? await this.changedAmong(batch) : batch;
        if (token.isCancellationRequested || run?.token.isCancellationRequested) break;
        if (due.length > 0) await this.runBatch((run ??= this.controller.createTestRun(request)), due, counts, token);
      }
    } finally {
      run?.appendOutput(`${grouped(counts.passed)} passed, ${grouped(counts.failed)} failed\r\n`);
      run?.end();
    }
  }

  /** Those of the file being edited go ahead on their own, since the others may need the whole project read and compiled. */
  private inBatches(tests: readonly TestItem[]): TestItem[][] {
    const edited = window.activeTextEditor?.document.uri.toString();
    const lastTime = (test: TestItem) => this.results.get(test)?.milliseconds ?? 0;
    const sorted = tests.toSorted((a, b) => lastTime(a) - lastTime(b));
    return [true, false].map((isEdited) => sorted.filter(({ uri }) => (uri?.toString() === edited) === isEdited));
  }

  private async changedAmong(tests: readonly TestItem[]): Promise<TestItem[]> {
    const known = tests.map((test) => ({
      ...this.items.addressOf(test),
      fingerprint: this.results.get(test)?.fingerprint,
    }));
    return (await this.server.request('changedTests', { tests: known })).flatMap((test) => this.items.find(test) ?? []);
  }

  private async runBatch(
    run: TestRun,
    tests: readonly TestItem[],
    counts: Record<'passed' | 'failed', number>,
    token: CancellationToken,
  ): Promise<void> {
    const { server, items } = this;
    const id = this.nextRun++;
    const pending = new Set(tests);
    for (const test of tests) run.enqueued(test);
    const listener = server.onTestResult((notice) => {
      const test = notice.run === id ? items.find(notice.result) : undefined;
      if (!test || !pending.delete(test)) return;
      counts[notice.result.passed ? 'passed' : 'failed']++;
      this.report(run, test, notice.result);
    });
    // The Stop button of a continuous run's own runs reaches only their tokens.
    const stopping = new CancellationTokenSource();
    const stops = [token, run.token].map((either) => either.onCancellationRequested(() => stopping.cancel()));
    try {
      const order = { run: id, tests: tests.map((test) => items.addressOf(test)), limits: configuredLimits() };
      await server.request('runTests', order, { token: stopping.token });
    } catch (error) {
      if (!(error instanceof CancellationError))
        for (const test of pending) run.errored(test, new TestMessage((error as Error).message));
    } finally {
      Disposable.from(listener, stopping, ...stops).dispose();
    }
  }

  private report(run: TestRun, test: TestItem, result: TestResult): void {
    const { passed, expected, actual, error, milliseconds } = result;
    this.results.set(test, result);
    const at = (message: TestMessage) => Object.assign(message, { location: new Location(test.uri!, test.range!) });
    if (passed) run.passed(test, milliseconds);
    else if (actual === undefined) run.errored(test, at(new TestMessage(error ?? '')), milliseconds);
    else {
      const message = at(TestMessage.diff(headingOf(result), expected ?? '', actual));
      message.contextValue = ACCEPTABLE;
      run.failed(test, message, milliseconds);
    }
  }
}

function headingOf({ expected, actual, isOurTranslation }: TestResult): string {
  if (expected === undefined) return 'No result is recorded.';
  if (expected === actual) return 'The stored file is missing, or has other content.';
  return `The result is not the recorded one.${isOurTranslation ? ' It comes from our own translation, as the project has no compiler.' : ''}`;
}
