import {
  CancellationError,
  Location,
  TestMessage,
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

  async run(request: TestRunRequest, tests: readonly TestItem[], token: CancellationToken): Promise<void> {
    const { server, items } = this;
    const run = this.controller.createTestRun(request);
    const id = this.nextRun++;
    const pending = new Set(tests);
    const counts = { passed: 0, failed: 0 };
    for (const test of tests) run.enqueued(test);
    const listener = server.onTestResult((notice) => {
      const test = notice.run === id ? items.find(notice.result) : undefined;
      if (!test || !pending.delete(test)) return;
      counts[notice.result.passed ? 'passed' : 'failed']++;
      this.report(run, test, notice.result);
    });
    try {
      const order = { run: id, tests: tests.map((test) => items.addressOf(test)), limits: configuredLimits() };
      await server.request('runTests', order, { token });
    } catch (error) {
      if (!(error instanceof CancellationError))
        for (const test of pending) run.errored(test, new TestMessage((error as Error).message));
    } finally {
      listener.dispose();
      run.appendOutput(`${grouped(counts.passed)} passed, ${grouped(counts.failed)} failed\r\n`);
      run.end();
    }
  }

  /** Those whose code or recorded result is not what it was when they last ran. */
  async changedAmong(tests: readonly TestItem[]): Promise<TestItem[]> {
    const known = tests.map((test) => ({
      ...this.items.addressOf(test),
      fingerprint: this.results.get(test)?.fingerprint,
    }));
    return (await this.server.request('changedTests', { tests: known })).flatMap((test) => this.items.find(test) ?? []);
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
