// What `calls` and `profile` share.
import { counted } from '../../shared/bytes/quantity';
import { describeLimit, watch, type Outcome, type Watch, type Watched } from '../../shared/program/calls';
import { callOf, noteArguments, readSubject } from './call';
import { EXIT, type ExitCode, type Invocation } from './command';
import { outputOf, type Output } from './destination';
import { limitsOf } from './limit-options';
import { printError } from './output';
import { ProgressLine } from './progress';

/** What a shell reports of a command that Ctrl+C has ended. */
const INTERRUPTED = 130;

export interface WatchedCommand extends Watched {
  readonly output: Output;
  /** Ctrl+C ends the run, and what it has so far comes back. `stop` ends it without a word. */
  run<Result extends Outcome>(work: (watch: Watch, stop: () => void) => Promise<Result>): Promise<Result>;
  /** Writes the output, and says why it is incomplete if it is. */
  finish(outcome: Outcome): Promise<ExitCode>;
}

/** `preferred` is the name to go by, where several functions are the same. */
export async function watchedCommand(invocation: Invocation, preferred?: string): Promise<WatchedCommand> {
  const limits = limitsOf(invocation);
  const files = await readSubject(invocation);
  const output = outputOf(invocation, files.paths);
  const program = await files.open();
  const term = await callOf(invocation, program);
  await noteArguments(program, term);
  const cancellation = new AbortController();
  let isInterrupted = false;
  return {
    ...(await watch(program, term, { preferred: [preferred, invocation.option('export')] })),
    output,
    async run(work) {
      const progress = new ProgressLine(limits);
      const interrupt = () => {
        isInterrupted = true;
        cancellation.abort();
      };
      process.once('SIGINT', interrupt);
      try {
        const onProgress = preferred !== undefined && output.isTerminal() ? undefined : progress.report;
        return await work({ limits, signal: cancellation.signal, onProgress }, () => cancellation.abort());
      } finally {
        process.off('SIGINT', interrupt);
        progress.erase();
      }
    },
    async finish({ ending, steps }) {
      await output.finish();
      if (ending === 'finished' || (ending === 'cancelled' && !isInterrupted)) return EXIT.ok;
      const why = ending === 'cancelled' ? 'was cancelled' : `reached ${describeLimit(ending, limits)}`;
      const when = ending === 'maxSteps' ? '' : ` after ${counted(steps, 'step')}`;
      printError(`arboricx: the run ${why}${when}. This is what it had so far.`);
      return ending === 'cancelled' ? (INTERRUPTED as ExitCode) : EXIT.limit;
    },
  };
}
