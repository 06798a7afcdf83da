import { counted } from '../../shared/bytes/quantity';
import type { Library } from '../../shared/calculus/library';
import { describeLimit } from '../../shared/calculus/limit-text';
import type { LimitName, Limits } from '../../shared/calculus/limits';
import type { Term } from '../../shared/calculus/term';
import { MAX_TRACE_STEPS, traceSteps, type TraceStep } from '../../shared/program/stepping';
import type { Program } from '../../shared/program/program';
import { asNamedIn } from '../../shared/program/shown-names';
import { CommandError, EXIT, type ExitCode } from './command';
import type { Output } from './destination';
import { howToRaise } from './limit-options';
import type { Paint } from './output';

const MARGIN = `${MAX_TRACE_STEPS}`.length;

/** What `eval --trace` prints. The last line holds the normal form. `typed` is the text that the term came from. */
export function printTrace(
  term: Term,
  { program, library }: { program: Program; library: Library },
  typed: readonly string[],
  limits: Limits,
  output: Output,
): ExitCode {
  const deadline = limits.timeoutSeconds > 0 ? Date.now() + 1000 * limits.timeoutSeconds : Infinity;
  const reached = (limit: LimitName) =>
    new CommandError(`the trace reached ${describeLimit(limit, limits)}. ${howToRaise(limit)}`, EXIT.limit);
  for (const step of traceSteps(term, asNamedIn(library, program, ...typed))) {
    if (!output.print(stepText(step, output.paint)) || !step.rule) return EXIT.ok;
    if (step.index >= limits.maxSteps) throw reached('maxSteps');
    if (Date.now() > deadline) throw reached('timeoutSeconds');
  }
  throw new CommandError(
    `a trace ends after ${counted(MAX_TRACE_STEPS, 'step')}. Without --trace, evaluation goes on.`,
    EXIT.limit,
  );
}

/** Marks rather than an underline, which would be lost where a long term wraps. */
function stepText({ index, text, redex, rule }: TraceStep, paint: Paint): string {
  const number = `${index}`.padStart(MARGIN);
  if (!redex || !rule) return `${number}  ${text}`;
  const marked = paint('yellow', `«${text.slice(redex.start, redex.end)}»`);
  const why = paint('dim', `${rule.name}: ${rule.law}`);
  return `${number}  ${text.slice(0, redex.start)}${marked}${text.slice(redex.end)}\n${' '.repeat(MARGIN)}    ${why}`;
}
