// A run by the plain rules, a step at a time.
import { trace } from '../calculus/steps';
import { stepPage, summariseSteps, type Read } from '../calculus/steps/stepper';
import type { Host } from '../formats/format';
import { gistOfWhole } from '../inspection/gist';
import type { FileRequests } from '../protocol/server';
import { fingerprintOfFiles, openQuestion, type Question } from './question';
import { asNamedIn } from './shown-names';

export { MAX_TRACE_STEPS, traceSteps, type TraceStep } from '../calculus/steps';

export async function itinerary(
  question: Question & FileRequests['itinerary']['params'],
  host: Pick<Host, 'sha256'>,
): Promise<FileRequests['itinerary']['result']> {
  const { compiled, program, programs } = await openQuestion(question, host);
  const inputs = fingerprintOfFiles(question, host);
  return 'error' in compiled
    ? compiled
    : { ...summariseSteps(compiled.term, asNamedIn(programs, program, question.expression)), inputs };
}

export async function steps(
  { from, count, ...question }: Question & FileRequests['steps']['params'],
  host: Pick<Host, 'sha256'>,
): Promise<FileRequests['steps']['result']> {
  const { compiled, program, programs } = await openQuestion(question, host);
  const read: Read = (tree, options) => gistOfWhole(programs, tree, options);
  const inputs = fingerprintOfFiles(question, host);
  return 'error' in compiled
    ? compiled
    : { ...stepPage(compiled.term, asNamedIn(programs, program, question.expression), read, { from, count }), inputs };
}

export async function tracePage(
  { from, count, ...question }: Question & FileRequests['trace']['params'],
  host: Pick<Host, 'sha256'>,
): Promise<FileRequests['trace']['result']> {
  const { compiled, program, programs } = await openQuestion(question, host);
  return 'error' in compiled
    ? compiled
    : trace(compiled.term, asNamedIn(programs, program, question.expression), { from, count });
}
