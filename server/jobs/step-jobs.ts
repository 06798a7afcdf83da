import { stepPage, summariseSteps, type Read } from '../../shared/calculus/steps/stepper';
import { gistOfWhole } from '../../shared/inspection/gist';
import type { FileRequests } from '../../shared/protocol/server';
import { compileWithFiles } from './file-arguments';
import type { JobContext } from './job-context';
import { programsOf, type Question } from './program-jobs';

export function itinerary(
  { expression, ...source }: Question & FileRequests['itinerary']['params'],
  context: JobContext,
): FileRequests['itinerary']['result'] {
  const programs = programsOf(source, context);
  const compiled = compileWithFiles(expression, programs, source.files);
  return 'error' in compiled ? compiled : summariseSteps(compiled.term, programs);
}

export function steps(
  { expression, from, count, ...source }: Question & FileRequests['steps']['params'],
  context: JobContext,
): FileRequests['steps']['result'] {
  const programs = programsOf(source, context);
  const compiled = compileWithFiles(expression, programs, source.files);
  const read: Read = (tree, options) => gistOfWhole(programs, tree, options);
  return 'error' in compiled ? compiled : stepPage(compiled.term, programs, read, { from, count });
}
