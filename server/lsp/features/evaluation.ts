import { between, type ByteRange } from '../../../shared/bytes/range';
import { standardNames } from '../../../shared/languages/tree/standard';
import { spellName } from '../../../shared/languages/tree/syntax';
import { DEFAULT_LIMITS } from '../../../shared/calculus/limits';
import { missingParameters } from '../../../shared/program/parameters';
import { exportNames } from '../../../shared/inspection/node-names';
import type { Programs } from '../../../shared/inspection/structure';
import { toBase64 } from '../../../shared/bytes/base64';
import type { Question } from '../../../shared/program/question';
import type { WatchedRun } from '../../../shared/protocol/calls';
import type { JobOutput } from '../../jobs/jobs';
import type { JobOptions } from '../../jobs/run-job';
import type { RequestScope } from '../channel';
import type { Context } from '../context';
import { compileWithoutFiles, readFileArguments } from '../files/file-arguments';
import { keepResult, resultOf } from '../files/results';
import { runnableOf } from '../files/runnable';
import { programsIn, requireValid, type Snapshot } from '../files/snapshot';

const MAX_COMPLETIONS = 50;
const RESULT_NAME = 'result';

export function provideEvaluation({ platform, channel, files, sources }: Context): void {
  function withValid<T>(
    uri: string,
    scope: RequestScope,
    work: (snapshot: Snapshot, options: JobOptions) => Promise<T>,
  ): Promise<T> {
    return files.useFor(scope, uri, 'verified', (snapshot, options) => {
      requireValid(snapshot, 'it is not evaluated');
      programsIn(snapshot);
      return work(snapshot, options);
    });
  }

  async function questionOf(uri: string, snapshot: Snapshot, expression: string): Promise<Question> {
    const runnable = runnableOf(snapshot);
    const mentioned = await readFileArguments(sources, uri, expression, runnable.program);
    return { stored: await runnable.stored(), expression, files: mentioned };
  }

  channel.answer('evaluate', ({ uri, expression, limits }, scope) =>
    withValid(uri, scope, async (snapshot, options) => {
      const question = await questionOf(uri, snapshot, expression);
      const outcome = await platform.runJob(
        'evaluate',
        { ...question, limits: { ...DEFAULT_LIMITS, ...limits } },
        options,
      );
      if (outcome.kind !== 'value') return outcome;
      const { result, ...value } = outcome;
      return { ...value, resultId: keepResult(snapshot, result) };
    }),
  );

  channel.answer('trace', ({ uri, expression, from, count }, scope) =>
    withValid(uri, scope, async (snapshot, options) =>
      platform.runJob('trace', { ...(await questionOf(uri, snapshot, expression)), from, count }, options),
    ),
  );

  channel.answer('itinerary', ({ uri, expression }, scope) =>
    withValid(uri, scope, async (snapshot, options) =>
      platform.runJob('itinerary', await questionOf(uri, snapshot, expression), options),
    ),
  );

  channel.answer('steps', ({ uri, expression, from, count }, scope) =>
    withValid(uri, scope, async (snapshot, options) =>
      platform.runJob('steps', { ...(await questionOf(uri, snapshot, expression)), from, count }, options),
    ),
  );

  async function watchedRun<Params extends WatchedRun & { uri: string }>(params: Params, snapshot: Snapshot) {
    const question = await questionOf(params.uri, snapshot, params.expression);
    const uris = 'inputs' in question.stored ? question.stored.uris : [params.uri];
    return { ...params, ...question, uris, limits: { ...DEFAULT_LIMITS, ...params.limits } };
  }

  channel.answer('calls', (params, scope) =>
    withValid(params.uri, scope, async (snapshot, options) => {
      let soFar: JobOutput<'calls'> | undefined;
      const onInterim = (output: JobOutput<'calls'>) => (soFar = output);
      return platform
        .runJob('calls', await watchedRun(params, snapshot), { ...options, onInterim })
        .catch((error: unknown) => {
          if (soFar && scope.signal.aborted) return soFar;
          throw error;
        });
    }),
  );

  channel.answer('callExpression', (params, scope) =>
    withValid(params.uri, scope, async (snapshot, options) =>
      platform.runJob('callExpression', await watchedRun(params, snapshot), options),
    ),
  );

  channel.answer('printResult', ({ uri, resultId, notation, isRaw }, scope) =>
    withValid(uri, scope, (snapshot, options) => {
      const { tree, names } = resultOf(snapshot, resultId);
      return platform.runJob('print', { tree, names, notation, isRaw }, options);
    }),
  );

  channel.answer('bundleResult', ({ uri, resultId }, scope) =>
    withValid(uri, scope, async (snapshot, options) => {
      const { tree, names } = resultOf(snapshot, resultId);
      return {
        base64: toBase64(
          await platform.runJob('bundleTree', { tree, name: names.get(tree.root) ?? RESULT_NAME }, options),
        ),
      };
    }),
  );

  channel.answer('checkExpression', ({ uri, expression, cursor }) =>
    files.use(uri, 'verified', (snapshot) => {
      const { program } = runnableOf(snapshot);
      const compiled = compileWithoutFiles(expression, program);
      return {
        error: 'error' in compiled ? compiled.error : undefined,
        ...('warnings' in compiled && { warning: compiled.warnings[0] }),
        parameters: 'term' in compiled ? missingParameters(program, programsIn(snapshot), compiled.term) : undefined,
        ...complete(expression.slice(0, cursor), program.names()),
      };
    }),
  );

  channel.answer('nodeAt', ({ uri, offset }) =>
    files.use(uri, 'verified', (snapshot) => {
      const programs = programsIn(snapshot);
      const node = programs.nodeAt(offset);
      return node === undefined ? null : { node, expression: spellNode(programs, node) };
    }),
  );
}

function complete(before: string, known: readonly string[]): { completions: string[]; replace: ByteRange } {
  // Whole strings and quoted names are matched too, so that a word inside one is passed over.
  const last = [
    ...before.matchAll(/"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?|`(?:[^`\\]|\\.)*`?|[#\\]?[\p{L}\p{N}_'.]+/gu),
  ].pop();
  const word = last && last.index + last[0].length === before.length ? last[0] : '';
  const wanted = word.replace(/^`/, '').toLowerCase();
  const names = /^["'#\\\d]/.test(word) ? [] : [...new Set(known)];
  const rank = (name: string) => name.toLowerCase().indexOf(wanted);
  const matches = names.filter((name) => rank(name) >= 0).sort((a, b) => Math.sign(rank(a)) - Math.sign(rank(b)));
  // They would crowd out the program's own, so they come last, and only once a part of the name has been typed.
  const isAskedFor = (name: string) => [wanted, `std.${wanted}`].some((start) => name.toLowerCase().startsWith(start));
  const standard = wanted.length < 2 ? [] : [...standardNames()].filter(isAskedFor);
  return {
    completions: [...new Set([...matches, ...standard])].slice(0, MAX_COMPLETIONS).map(spellName),
    replace: between(before.length - word.length, before.length),
  };
}

function spellNode(programs: Programs, node: number): string {
  const name = exportNames(programs, node).find(
    (candidate) => programs.exports.find((entry) => entry.name === candidate)?.node === node,
  );
  const hash = programs.hashOf(node);
  return name === undefined
    ? `#${programs.nodesWithPrefix(hash.slice(0, 8), 2).length === 1 ? hash.slice(0, 8) : hash}`
    : spellName(name);
}
