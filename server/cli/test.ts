import { dirname, join } from 'node:path';
import { counted, grouped } from '../../shared/bytes/quantity';
import { printable } from '../../shared/bytes/text';
import type { Limits } from '../../shared/calculus/limits';
import { explain, ownFaultsOf } from '../../shared/program/faults';
import { positionIn, type ProgramFile } from '../../shared/program/file';
import type { ProgramInput } from '../../shared/program/input';
import { Linker } from '../../shared/program/link';
import { readFiles } from '../../shared/program/open';
import { lambCodes } from '../../shared/program/suite';
import { entriesOf, labelOf, OUTPUT_FOLDER, recordedFor, testsOf } from '../../shared/program/test-cases';
import type { TestOutcome } from '../../shared/program/tests';
import { compileInto, spreadTests } from '../jobs/spread';
import { workers } from '../node/jobs';
import { readRegularFile } from '../node/read-file';
import { nativeSha256 } from '../node/sha256';
import { readProject, reserveOf, WITH_OPTION } from './any-input';
import { EXIT, type Command } from './command';
import { COMPILER_OPTION } from './lamb-projects';
import { LIMIT_OPTIONS, limitsOf } from './limit-options';
import { printError, printOut } from './output';
import { ProgressLine } from './progress';
import { failureText, testsAsJson, type Listed, type Result, type SourceProblem } from './test-report';
import { update } from './test-update';

export const command: Command = {
  usage: 'PATH… [--filter TEXT] [--update] [--json]',
  description: [
    'Runs each bare expression of the .lamb and .tree files given, or of those under a folder, against the result that is recorded below it.',
    'The limits apply to each test.',
    'Exits with 0 when every test passes or was updated and no source has an error, and else with 1.',
  ].join('\n\n'),
  options: {
    filter: { value: 'TEXT', help: 'Run only the tests with this text in their FILE:LINE or their expression' },
    update: { help: 'Record the results that differ, and write the files that tests give' },
    force: { help: "With --update, let our own translation of .lamb replace results of the project's compiler" },
    json: { help: 'Print {passed, failed, tests, errors} instead' },
    with: WITH_OPTION,
    compiler: COMPILER_OPTION,
    ...LIMIT_OPTIONS,
  },
  operands: { min: 1, max: Infinity, areAllPaths: true },
  async run(invocation) {
    if (invocation.flag('force') && !invocation.flag('update'))
      throw invocation.wrongUsage('--force goes only with --update');
    const limits = limitsOf(invocation);
    const { inputs, ownCount, bundles, folders } = await readProject(invocation);
    const lenders = await readFiles(
      inputs,
      ownCount,
      { sha256: nativeSha256 },
      { reserve: reserveOf(bundles, inputs), mayBeUnreadable: true },
    );
    const linker = new Linker(lenders);
    const own = lenders.files.slice(0, ownCount);
    const errors = own.flatMap((file) => problemsOf(file, linker));
    const filters = invocation.options('filter');
    const listed = own.flatMap(listTests).filter(({ file, line, expression }) => {
      const text = `${file.name.replaceAll('\\', '/')}:${line} ${expression}`;
      return filters.length === 0 || filters.some((filter) => text.includes(filter));
    });
    const results = await judge(listed, await runAll(listed, inputs, linker, limits), inputs);
    if (invocation.flag('update')) {
      const isWhole = filters.length === 0 && errors.length === 0;
      await update(results, { files: own, inputs, folders, isWhole, isForced: invocation.flag('force') });
    }

    const failed = results.filter(({ passed, updated }) => !passed && !updated);
    if (invocation.flag('json')) printOut(testsAsJson(results, errors));
    else {
      for (const { file, line, column, message } of errors)
        printError(`${[file, line, column].filter(Boolean).join(':')}: error: ${message}`);
      for (const result of results) if (!result.passed) printOut(failureText(result));
      printOut(summaryOf(results, failed.length, errors.length));
    }
    if (results.length === 0 && filters.length > 0)
      printError(`arboricx: no test has ${printable(filters.join(' or '))} in it`);
    return failed.length > 0 || errors.length > 0 || (results.length === 0 && filters.length > 0)
      ? EXIT.failed
      : EXIT.ok;
  },
};

function problemsOf(file: ProgramFile, linker: Linker): SourceProblem[] {
  const errors = file.unreadable
    ? [file.unreadable]
    : ownFaultsOf(file, linker).map((fault, i) => explain(fault, linker.lenders, i < 20));
  return errors.map(({ offset, message }) => ({ file: file.name, ...positionIn(file, offset), message }));
}

function listTests(file: ProgramFile, input: number): Listed[] {
  let [line, counted] = [1, 0];
  return testsOf(file).map((test, index) => {
    line += file.text!.slice(counted, (counted = test.span.start)).match(/\r\n?|\n/g)?.length ?? 0;
    return { file, test, input, index, line, expression: labelOf(file, test), expected: recordedFor(file, test) };
  });
}

async function runAll(
  listed: readonly Listed[],
  inputs: readonly ProgramInput[],
  linker: Linker,
  limits: Limits,
): Promise<TestOutcome[]> {
  const progress = new ProgressLine(limits);
  const outcomes: TestOutcome[] = [];
  let stage = 'Compiling';
  const timer = setInterval(
    () => progress.show(`${stage}: ${grouped(outcomes.length)} of ${counted(listed.length, 'test')}`),
    100,
  );
  try {
    const { files } = linker.lenders;
    const codes = [
      ...lambCodes(
        linker,
        listed.flatMap(({ file, test }) => entriesOf(file, test)),
      ),
    ];
    for (const compiler of new Set(inputs.flatMap((input) => input.compiler ?? []))) {
      const own = codes.flatMap(([file, texts]) => (inputs[files.indexOf(file)]?.compiler === compiler ? texts : []));
      await compileInto((compiler.compiled = new Map<string, string>()), compiler, own, workers);
    }
    stage = 'Testing';
    const tests = listed.map(({ input, index }) => ({ input, index }));
    await spreadTests({ inputs, tests, limits }, workers, (outcome) => outcomes.push(outcome));
    return outcomes.sort((a, b) => a.input - b.input || a.index - b.index);
  } finally {
    clearInterval(timer);
    progress.erase();
  }
}

/** A test that gives a file passes only if that file is there too. Where several give one, the last counts. */
async function judge(
  listed: readonly Listed[],
  outcomes: readonly TestOutcome[],
  inputs: readonly ProgramInput[],
): Promise<Result[]> {
  const paths = outcomes.map(({ input, file }) => file && join(dirname(inputs[input]!.name), OUTPUT_FOLDER, file.name));
  const results: Result[] = [];
  for (const [i, { actual, exact, error, file, isAsRecorded }] of outcomes.entries()) {
    const path = paths[i];
    const output =
      file && path !== undefined && paths.lastIndexOf(path) === i ? { path, content: file.content } : undefined;
    const stored = output && (await readRegularFile(output.path).catch(() => undefined));
    const isStale = output !== undefined && !(stored && Buffer.compare(stored, output.content) === 0);
    results.push({
      ...listed[i]!,
      actual,
      exact,
      error,
      output,
      isStale,
      passed: isAsRecorded && !isStale,
      isAsRecorded,
    });
  }
  return results;
}

function summaryOf(results: readonly Result[], failed: number, errors: number): string {
  const updated = results.filter((result) => result.updated).length;
  const counts = [`${grouped(results.length - failed - updated)} passed`, `${grouped(failed)} failed`];
  if (updated > 0) counts.push(`${grouped(updated)} updated`);
  if (errors > 0) counts.push(`${counted(errors, 'error')} in the sources`);
  return counts.join(', ');
}
