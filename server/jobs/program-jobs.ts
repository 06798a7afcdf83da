import { describeLimit } from '../../shared/calculus/limit-text';
import type { Limits } from '../../shared/calculus/limits';
import { countArguments, lastArgumentIn, noteOn } from '../../shared/program/argument-count';
import { evaluate as run } from '../../shared/program/evaluate';
import { openQuestion, type Question } from '../../shared/program/question';
import { describeValue, type ResultTree } from '../../shared/program/result';
import type { EvaluatedValue, Evaluation } from '../../shared/protocol/server';
import type { JobContext } from './job-context';

export async function evaluate(
  { limits, ...question }: Question & { limits: Limits },
  context: JobContext,
): Promise<Exclude<Evaluation, EvaluatedValue> | (Omit<EvaluatedValue, 'resultId'> & { result: ResultTree })> {
  const { compiled, program, programs, isFromTricu } = await openQuestion(question, context);
  if ('error' in compiled) return { kind: 'syntax', error: compiled.error };
  const start = performance.now();
  const outcome = await run(compiled.term, { limits, onProgress: context.progress });
  const cost = { steps: outcome.steps, milliseconds: performance.now() - start };
  if (outcome.kind === 'value') {
    const count = await countArguments(program, compiled.term, true);
    const notes = { note: noteOn(count), lastArgument: lastArgumentIn(question.expression, count) };
    return { ...describeValue(outcome.tree, programs, isFromTricu, question.expression), ...notes, ...cost };
  }
  const { limit } = outcome;
  const written = await openQuestion(question, context, { asWritten: true });
  const { explainLimit } = await import('../../shared/program/limit-cause');
  const { text, cause } = await explainLimit(written.program, (written.compiled as typeof compiled).term, outcome);
  const message = `The evaluation reached ${describeLimit(limit, limits)}. ${text}`.trimEnd();
  return { kind: 'limit', limit, message, cause, ...cost };
}
