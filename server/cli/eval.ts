import { counted, duration } from '../../shared/bytes/quantity';
import { printable, quote } from '../../shared/bytes/text';
import type { Tree } from '../../shared/calculus/dag';
import { describeLimit } from '../../shared/calculus/limit-text';
import type { Limits } from '../../shared/calculus/limits';
import type { Term } from '../../shared/calculus/term';
import { bytesOf, filesOf, looksLikeFiles, NOTATIONS, print, stringValue } from '../../shared/program/values';
import { looksLikeData } from '../../shared/program/argument-count';
import { evaluate } from '../../shared/program/evaluate';
import type { Program } from '../../shared/program/program';
import { resultAsData } from '../../shared/program/result-data';
import { CALL_OPTIONS, callOf, noteArguments, readSubject } from './call';
import { CommandError, EXIT, type Command, type Invocation } from './command';
import { OUTPUT_OPTION, outputOf, type Output } from './destination';
import { ARGUMENT_OPTIONS } from './eval-arguments';
import { flagOf, howToRaise, LIMIT_OPTIONS, limitsOf } from './limit-options';
import { printError } from './output';
import { ProgressLine } from './progress';

const FORMATS = [...NOTATIONS, 'bytes'] as const;
type Format = (typeof FORMATS)[number];

/** The options that each of these leaves nothing to do for. */
const EXCLUDED = {
  trace: ['format', 'raw', 'stats', 'max-memory', 'save', 'json'],
  save: ['format', 'raw', 'output', 'json'],
  json: ['format', 'raw'],
};

export const command: Command = {
  usage: 'FILE [--export NAME] [--format F] [-o FILE | --save FOLDER] [--max-steps N] [--timeout SECONDS] [ARG…]',
  description: [
    'Applies an export to each ARG in turn and prints the normal form.',
    'FILE is a bundle or a source, as for pack. Of a source, only what is needed is evaluated.',
    `An ARG is an expression: 42, true, '"text"', '[1, 2]', 0t21100, '\\x. △ x x', an export's name, '#1a2b3c4d'.`,
    'Exits with 0, with 1 for a faulty FILE or a result that has no such reading, and with 3 at a limit.',
  ].join('\n\n'),
  options: {
    ...CALL_OPTIONS,
    format: { value: 'F', short: 'f', help: `How to print the result: ${FORMATS.join(', ')}` },
    json: { help: 'Print the result as JSON, with every reading that fits' },
    raw: { help: 'Print a string without quotes, and with its line breaks and tabs as they are' },
    output: OUTPUT_OPTION,
    save: { value: 'FOLDER', help: 'Write a result that is a file, or a list of files, into this folder' },
    force: { help: 'With --save, replace files that exist' },
    trace: { help: 'Print every step, with its redex and its rule' },
    stats: { help: 'Print the steps and the time on standard error' },
    ...LIMIT_OPTIONS,
  },
  operands: { min: 1, max: Infinity },
  async run(invocation) {
    checkOptions(invocation);
    const limits = limitsOf(invocation);
    const subject = await readSubject(invocation);
    const output = outputOf(invocation, subject.paths);
    const format = formatOf(invocation, output);
    const program = await subject.open();
    if (invocation.flag('trace')) {
      // Without arguments, the steps to show are those of the definition itself.
      const isAlone = invocation.inOrder(Object.keys(ARGUMENT_OPTIONS)).length === 1;
      const named = await program.withValues(
        isAlone ? (invocation.option('export') ?? program.defaultExport?.name) : undefined,
      );
      const term = await callOf(invocation, named.program);
      const typed = [invocation.option('export') ?? '', ...invocation.operands.slice(1)];
      try {
        return (await import('./trace')).printTrace(term, named, typed, limits, output);
      } finally {
        // The steps up to a limit are a result too.
        await output.finish();
      }
    }

    const { tree: result, steps } = await run(
      program,
      await callOf(invocation, program),
      limits,
      invocation.flag('stats'),
    );
    if (invocation.flag('json')) {
      output.print(JSON.stringify({ ...resultAsData(result), steps }).replace(/[^\n]+/g, (line) => printable(line)));
      await output.finish();
      return EXIT.ok;
    }
    const folder = invocation.option('save');
    if (folder === undefined) printResult(result, format, invocation.flag('raw'), output);
    else await (await import('./eval-save')).saveFiles(accepted(filesOf(result)), folder, invocation.flag('force'));
    await output.finish();
    return EXIT.ok;
  },
};

function checkOptions(invocation: Invocation): void {
  for (const [option, excluded] of Object.entries(EXCLUDED)) {
    const idle = invocation.flag(option) && excluded.find((name) => invocation.flag(name));
    if (idle) throw invocation.wrongUsage(`--${idle} does not go with --${option}`);
  }
  const folder = invocation.option('save');
  if (folder === '' || folder === '-') throw invocation.wrongUsage('--save needs a folder to write');
  if (!folder && invocation.flag('force')) throw invocation.wrongUsage('--force goes only with --save');
}

function formatOf(invocation: Invocation, output: Output): Format {
  const isRaw = invocation.flag('raw');
  const given = invocation.option('format') ?? (isRaw ? 'string' : 'auto');
  const format = FORMATS.find((known) => known === given);
  if (!format) throw new CommandError(`--format takes one of ${FORMATS.join(', ')}, not ${quote(given)}`, EXIT.usage);
  if (isRaw && format !== 'string') throw new CommandError('--raw goes only with --format string', EXIT.usage);
  if (format === 'bytes' && output.isTerminal()) {
    throw new CommandError(
      '--format bytes does not write to a terminal. Send it to a pipe, or to a file with -o.',
      EXIT.usage,
    );
  }
  return format;
}

async function run(
  program: Program,
  term: Term,
  limits: Limits,
  wantsStats: boolean,
): Promise<{ tree: Tree; steps: number }> {
  // Before the run, since a function that lacks an argument may run for long.
  const isNoted = await noteArguments(program, term);
  const started = process.uptime();
  const progress = new ProgressLine(limits);
  const outcome = await evaluate(term, { limits, onProgress: progress.report });
  progress.erase();
  const steps = counted(outcome.steps, 'step');
  if (wantsStats) printError(`${steps} in ${duration(1000 * (process.uptime() - started))}`);
  if (outcome.kind === 'value') {
    if (!isNoted && !looksLikeData(outcome.tree)) await noteArguments(program, term, true);
    return outcome;
  }
  const { text, cause } = await (await import('../../shared/program/limit-cause')).explainLimit(program, term, outcome);
  const when = outcome.limit === 'maxSteps' ? '' : ` after ${steps}`;
  const reached = `evaluation reached ${describeLimit(outcome.limit, limits)}${when}`;
  const sentences = cause
    ? [`${reached}.`, `${flagOf(outcome.limit)} sets it.`, text]
    : [`${reached}.`, text, howToRaise(outcome.limit)];
  throw new CommandError(sentences.filter(Boolean).join(' '), EXIT.limit);
}

function printResult(result: Tree, format: Format, isRaw: boolean, output: Output): void {
  if (format === 'bytes') {
    output.write(accepted(bytesOf(result)));
    return;
  }
  const printed = print(result, format);
  if ('text' in printed) output.print(isRaw ? unquoted(stringValue(result)!) : printed.text);
  const files = looksLikeFiles(result) && filesOf(result);
  if (files && !('refusal' in files)) {
    const what = files.length === 1 ? `the file ${quote(files[0]!.name)}` : counted(files.length, 'file');
    printError(`arboricx: the result is ${what}. --save FOLDER writes ${files.length === 1 ? 'it' : 'them'}.`);
  }
  accepted(printed);
}

function accepted<Reading extends object>(reading: Reading | { refusal: string }): Reading {
  if ('refusal' in reading) throw new CommandError(reading.refusal, EXIT.failed);
  return reading;
}

/** Other control characters stay escaped: a bundle's result must not be able to drive the terminal. */
function unquoted(text: string): string {
  return text.replace(/\n$/, '').replace(/[^\n\t]+/g, (run) => printable(run));
}
