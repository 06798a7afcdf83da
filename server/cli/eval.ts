import { counted, duration } from '../../shared/bytes/quantity';
import { printable, quote } from '../../shared/bytes/text';
import type { Tree } from '../../shared/calculus/dag';
import { mentionName, suggestion } from '../../shared/languages/tree/syntax/names';
import { describeLimit } from '../../shared/calculus/limit-text';
import type { Limits } from '../../shared/calculus/limits';
import { normalize } from '../../shared/calculus/normalize';
import { apply, type Term } from '../../shared/calculus/term';
import { NOTATIONS, print, stringValue } from '../../shared/calculus/values';
import { bytesOf, filesOf, looksLikeFiles } from '../../shared/calculus/values/files';
import type { OpenPrograms } from '../../shared/program/open';
import { expectOneStandardInput, programsOf, readModules, WITH_OPTION } from './any-input';
import { CommandError, EXIT, type Command, type Invocation } from './command';
import { OUTPUT_OPTION, outputOf, type Output } from './destination';
import { ARGUMENT_OPTIONS, argumentsOf } from './eval-arguments';
import { readInput } from './input';
import { howToRaise, LIMIT_OPTIONS, limitsOf } from './limit-options';
import { printError } from './output';
import { ProgressLine } from './progress';

const LISTED_EXPORTS = 20;
const FORMATS = [...NOTATIONS, 'bytes'] as const;
type Format = (typeof FORMATS)[number];

/** The options that each of these leaves nothing to do for. */
const EXCLUDED = { trace: ['format', 'raw', 'stats', 'max-memory', 'save'], save: ['format', 'raw', 'output'] };

export const command: Command = {
  usage: 'FILE [--export NAME] [--format F] [-o FILE | --save FOLDER] [--max-steps N] [--timeout SECONDS] [ARG…]',
  description: [
    'Applies an export to each ARG in turn and prints the normal form.',
    'FILE is a bundle or a source, as for pack. Of a source, only what is needed is evaluated.',
    `An ARG is an expression: 42, true, '"text"', '[1, 2]', 0t21100, '\\x. △ x x', an export's name, '#1a2b3c4d'.`,
    'Exits with 0, with 1 for a faulty FILE or a result that has no such reading, and with 3 at a limit.',
  ].join('\n\n'),
  options: {
    export: { value: 'NAME', short: 'e', help: "The export to apply (default: the default root's)" },
    with: WITH_OPTION,
    ...ARGUMENT_OPTIONS,
    format: { value: 'F', short: 'f', help: `How to print the result: ${FORMATS.join(', ')}` },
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
    const file = invocation.operands[0]!;
    checkOptions(invocation);
    const limits = limitsOf(invocation);
    const paths = [file, ...['with', 'text', 'bytes'].flatMap((option) => invocation.options(option))];
    expectOneStandardInput(paths);
    const input = { name: file, bytes: await readInput(file) };
    const modules = await readModules(invocation.options('with'), [file]);
    const output = outputOf(invocation, [...paths, ...modules.map((module) => module.name)]);
    const format = formatOf(invocation, output);
    const opened = await programsOf(input, modules);
    const name = invocation.option('export');
    const termIn = async (programs: OpenPrograms) => {
      const program = chosenExport(programs, name);
      return (await argumentsOf(invocation, programs)).reduce(apply, program);
    };
    if (invocation.flag('trace')) {
      // Without arguments, the steps to show are those of the definition itself.
      const isAlone = invocation.inOrder(Object.keys(ARGUMENT_OPTIONS)).length === 1;
      const { programs, library } = opened.named(isAlone ? (name ?? opened.defaultExport?.name) : undefined);
      const term = await termIn(programs);
      try {
        return (await import('./trace')).printTrace(term, library, limits, output);
      } finally {
        // The steps up to a limit are a result too.
        await output.finish();
      }
    }

    const result = evaluate(await termIn(opened), limits, invocation.flag('stats'));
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
  if (format === 'bytes' && output.isTerminal) {
    throw new CommandError(
      '--format bytes does not write to a terminal. Send it to a pipe, or to a file with -o.',
      EXIT.usage,
    );
  }
  return format;
}

function chosenExport(programs: OpenPrograms, name: string | undefined): Term {
  const { exports, defaultExport } = programs;
  if (name === undefined) {
    if (defaultExport) return defaultExport.term;
    throw new CommandError('the file exports nothing. --export takes any name that it defines.', EXIT.failed);
  }
  const found = programs.find(name);
  if (found && 'term' in found) return found.term;
  if (found) throw new CommandError(found.refusal, EXIT.usage);
  const listed =
    exports.slice(0, LISTED_EXPORTS).map(mentionName).join(', ') + (exports.length > LISTED_EXPORTS ? ', …' : '');
  const advice = suggestion(name, programs.names()) || (listed && ` There are: ${listed}`);
  throw new CommandError(`there is no export ${mentionName(name)}.${advice}`, EXIT.usage);
}

function evaluate(term: Term, limits: Limits, wantsStats: boolean): Tree {
  const started = performance.now();
  const progress = new ProgressLine(limits);
  const outcome = normalize(term, limits, progress.report);
  progress.erase();
  const steps = counted(outcome.steps, 'step');
  if (wantsStats) printError(`${steps} in ${duration(performance.now() - started)}`);
  if (outcome.kind === 'value') return outcome.tree;
  const when = outcome.limit === 'maxSteps' ? '' : ` after ${steps}`;
  const message = `evaluation reached ${describeLimit(outcome.limit, limits)}${when}. ${howToRaise(outcome.limit)}`;
  throw new CommandError(message, EXIT.limit);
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
