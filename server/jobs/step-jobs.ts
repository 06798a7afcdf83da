import { compileExpression } from '../../shared/calculus/expression';
import { itinerary as itineraryOf, leg, type Read } from '../../shared/calculus/trace/tour';
import { preview } from '../../shared/calculus/values/readings';
import { gistOf } from '../../shared/inspection/gist';
import type { FileRequests } from '../../shared/protocol/server';
import type { JobContext } from './job-context';
import { programsOf, type Source } from './program-jobs';

export function itinerary(
  { expression, ...source }: Source & FileRequests['itinerary']['params'],
  context: JobContext,
): FileRequests['itinerary']['result'] {
  const programs = programsOf(source, context);
  const compiled = compileExpression(expression, programs);
  return 'error' in compiled ? compiled : itineraryOf(compiled.term, programs);
}

export function steps(
  { expression, from, count, ...source }: Source & FileRequests['steps']['params'],
  context: JobContext,
): FileRequests['steps']['result'] {
  const programs = programsOf(source, context);
  const compiled = compileExpression(expression, programs);
  const read: Read = (tree, options) =>
    gistOf(programs, tree, options) ?? {
      kind: 'data',
      parameters: [],
      text: preview(tree, options.maxLength),
      cut: true,
    };
  return 'error' in compiled ? compiled : leg(compiled.term, programs, read, { from, count });
}
