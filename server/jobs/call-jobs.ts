import type { Run } from '../../shared/calculus/calls/run';
import type { Limits } from '../../shared/calculus/limits';
import { countArguments, noteOn } from '../../shared/program/argument-count';
import {
  callTree,
  describeLimit,
  expressionOf,
  mentionOf,
  placeOf,
  profileOf,
  watch,
  type CallTree,
} from '../../shared/program/calls';
import { fingerprintOfFiles, openQuestion, type Question } from '../../shared/program/question';
import type { CallsPage, CallsParams, DefinitionPlace, WatchedRun } from '../../shared/protocol/calls';
import type { FileRequests } from '../../shared/protocol/server';
import { STANDARD_URI } from '../../shared/protocol/sources';
import type { JobContext } from './job-context';

/** `uris` are those of the program's inputs. */
type Order<Params> = Question & Params & { readonly uris: readonly string[]; readonly limits: Limits };

export async function calls(order: Order<CallsParams>, context: JobContext): Promise<FileRequests['calls']['result']> {
  const { compiled, program } = await openQuestion(order, context, { asWritten: true });
  if ('error' in compiled) return compiled;
  const watched = await watch(program, compiled.term, preferringNamesIn(order));
  const note = order.withProfile ? noteOn(await countArguments(program, compiled.term, true)) : undefined;
  const inputs = fingerprintOfFiles(order, context);
  const places: Record<number, DefinitionPlace> = {};
  function pageOf(tree: CallTree, run: Run): CallsPage {
    if (!order.withProfile) return { ...tree, inputs };
    const profile = profileOf(run);
    for (const { definition } of profile.functions) {
      if (definition < 0 || places[definition]) continue;
      const { input, name, line, column, node } = placeOf(watched, definition);
      places[definition] = { uri: order.uris[input] ?? STANDARD_URI, name, line, column, node };
    }
    const { ending } = tree;
    const limit =
      ending === 'finished' || ending === 'cancelled'
        ? undefined
        : `The run reached ${describeLimit(ending, order.limits)}.`;
    return { ...tree, inputs, profile, places, note, limit };
  }
  const { tree, run } = await callTree(
    watched.subject,
    order,
    { limits: limitsOf(order), onProgress: context.progress },
    order.withProfile ? (soFar, running) => context.interim(pageOf(soFar, running)) : undefined,
  );
  return pageOf(tree, run);
}

export async function callExpression(
  order: Order<FileRequests['callExpression']['params']>,
  context: JobContext,
): Promise<FileRequests['callExpression']['result']> {
  const { compiled, program } = await openQuestion(order, context, { asWritten: true });
  if ('error' in compiled) return { refusal: compiled.error.message };
  const watched = await watch(program, compiled.term, preferringNamesIn(order));
  const mention = (definition: number) => mentionOf(watched, definition);
  const expression = await expressionOf(watched.subject, order.id, mention, { limits: limitsOf(order) });
  if (expression === undefined) return { refusal: 'The arguments of this call are too large for the Evaluate line.' };
  return { expression, inputs: fingerprintOfFiles(order, context) };
}

/** Of two exports that are the same tree, the user expects the one that they typed. */
function preferringNamesIn({ expression }: Question): { preferred: string[] } {
  return { preferred: expression.split(/[\s()[\],`]+/, 100) };
}

function limitsOf({ limits, stopAt }: Order<WatchedRun>): Limits {
  return stopAt === undefined ? limits : { ...limits, maxSteps: stopAt, timeoutSeconds: 0 };
}
