import { stepPage, summariseSteps, type Read } from '../../shared/calculus/steps/stepper';
import { gistOfWhole } from '../../shared/inspection/gist';
import type { FileRequests } from '../../shared/protocol/server';
import type { JobContext } from './job-context';
import { asNamedIn, fingerprintOfFiles, openQuestion, type Question } from '../../shared/program/question';

export async function itinerary(
  question: Question & FileRequests['itinerary']['params'],
  context: JobContext,
): Promise<FileRequests['itinerary']['result']> {
  const { compiled, programs } = await openQuestion(question, context);
  const inputs = fingerprintOfFiles(question, context);
  return 'error' in compiled
    ? compiled
    : { ...summariseSteps(compiled.term, asNamedIn(programs, question.expression)), inputs };
}

export async function steps(
  { from, count, ...question }: Question & FileRequests['steps']['params'],
  context: JobContext,
): Promise<FileRequests['steps']['result']> {
  const { compiled, programs } = await openQuestion(question, context);
  const read: Read = (tree, options) => gistOfWhole(programs, tree, options);
  const inputs = fingerprintOfFiles(question, context);
  return 'error' in compiled
    ? compiled
    : { ...stepPage(compiled.term, asNamedIn(programs, question.expression), read, { from, count }), inputs };
}
