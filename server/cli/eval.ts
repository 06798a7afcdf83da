import { counted, duration } from '../../shared/bytes/quantity';
import { printable, quote } from '../../shared/bytes/text';
import { compileExpression, type SourceError } from '../../shared/calculus/expression';
import { mentionName, suggestion } from '../../shared/calculus/expression/names';
import { describeLimit } from '../../shared/calculus/limit-text';
import { normalize } from '../../shared/calculus/normalize';
import { apply, treeTerm, type Term } from '../../shared/calculus/term';
import { NOTATIONS, print, stringValue, type Notation } from '../../shared/calculus/values';
import type { Export, Programs } from '../../shared/inspection/structure';
import { CommandError, EXIT, type Command, type Invocation } from './command';
import { readValidBundle } from './input';
import { howToRaise, LIMIT_OPTIONS, limitsOf } from './limit-options';
import { printError, printOut } from './output';

const LISTED_EXPORTS = 20;
const EXCERPT_MARGIN = 40;

export const command: Command = {
  usage: 'FILE [--export NAME] [--format F] [--max-steps N] [--timeout SECONDS] [ARG…]',
  description: [
    'Applies an export to each ARG in turn and prints the normal form.',
    `An ARG is an expression: 42, true, '"text"', '[1, 2]', 0t21100, '\\x. △ x x', an export's name, '#1a2b3c4d'.`,
    'Exits with 0, with 1 for an invalid bundle or a result that has no such reading, and with 3 at a limit.',
  ].join('\n\n'),
  options: {
    export: { value: 'NAME', short: 'e', help: "The export to apply (default: the default root's)" },
    format: { value: 'F', short: 'f', help: `How to print the result: ${NOTATIONS.join(', ')}` },
    raw: { help: 'Print a string without quotes, and with its line breaks and tabs as they are' },
    trace: { help: 'Print every step, with its redex and its rule' },
    stats: { help: 'Print the steps and the time on standard error' },
    ...LIMIT_OPTIONS,
  },
  operands: { min: 1, max: Infinity },
  async run(invocation) {
    const [file, ...args] = invocation.operands;
    const idle =
      invocation.flag('trace') && ['format', 'raw', 'stats', 'max-memory'].find((name) => invocation.flag(name));
    if (idle) throw invocation.wrongUsage(`--${idle} does not go with --trace`);
    const notation = notationOf(invocation);
    const limits = limitsOf(invocation);
    const { programs } = await readValidBundle(file!);
    const { node } = chosenExport(programs, invocation.option('export'));
    const term = args.reduce(
      (fn, text, i) => apply(fn, argument(text, i, programs)),
      treeTerm({ dag: programs.dag, root: node }),
    );
    if (invocation.flag('trace')) return (await import('./trace')).printTrace(term, programs, limits);

    const started = performance.now();
    const outcome = normalize(term, limits);
    const steps = counted(outcome.steps, 'step');
    if (invocation.flag('stats')) printError(`${steps} in ${duration(performance.now() - started)}`);
    if (outcome.kind === 'limit') {
      const when = outcome.limit === 'maxSteps' ? '' : ` after ${steps}`;
      const message = `evaluation reached ${describeLimit(outcome.limit, limits)}${when}. ${howToRaise(outcome.limit)}`;
      throw new CommandError(message, EXIT.limit);
    }
    const printed = print(outcome.tree, notation);
    if ('refusal' in printed) throw new CommandError(printed.refusal, EXIT.failed);
    printOut(invocation.flag('raw') ? unquoted(stringValue(outcome.tree)!) : printed.text);
    return EXIT.ok;
  },
};

function notationOf(invocation: Invocation): Notation {
  const isRaw = invocation.flag('raw');
  const given = invocation.option('format') ?? (isRaw ? 'string' : 'auto');
  const notation = NOTATIONS.find((known) => known === given);
  if (!notation)
    throw new CommandError(`--format takes one of ${NOTATIONS.join(', ')}, not ${quote(given)}`, EXIT.usage);
  if (isRaw && notation !== 'string') throw new CommandError('--raw goes only with --format string', EXIT.usage);
  return notation;
}

function chosenExport({ exports, defaultExport }: Programs, name: string | undefined): Export {
  if (name === undefined) return defaultExport!;
  const found = exports.find((entry) => entry.name === name);
  if (found) return found;
  const names = exports.map((entry) => entry.name);
  const listed =
    names.slice(0, LISTED_EXPORTS).map(mentionName).join(', ') + (names.length > LISTED_EXPORTS ? ', …' : '');
  throw new CommandError(
    `there is no export ${mentionName(name)}.${suggestion(name, names) || ` There are: ${listed}`}`,
    EXIT.usage,
  );
}

function argument(text: string, index: number, programs: Programs): Term {
  const compiled = compileExpression(text, programs);
  if ('term' in compiled) return compiled.term;
  const { error } = compiled;
  // The shell takes the quotes off "text", which is the most common slip.
  const isBareText = error.message.startsWith('Unknown name') && !/["\\[(]/.test(text);
  const hint = isBareText ? `\nA string needs quotes that the shell leaves on: '${quote(text, EXCERPT_MARGIN)}'` : '';
  throw new CommandError(`argument ${index + 1}: ${error.message}\n${pointAt(text, error)}${hint}`, EXIT.usage);
}

function pointAt(text: string, { offset, length }: SourceError): string {
  const start = Math.max(offset - EXCERPT_MARGIN, 0);
  const before = (start > 0 ? '…' : '') + printable(text.slice(start, offset));
  const fault = printable(text.slice(offset, offset + length), EXCERPT_MARGIN);
  const after = printable(text.slice(offset + length), EXCERPT_MARGIN);
  return `  ${before}${fault}${after}\n  ${' '.repeat(before.length)}${'^'.repeat(Math.max(fault.length, 1))}`;
}

/** Other control characters stay escaped: a bundle's result must not be able to drive the terminal. */
function unquoted(text: string): string {
  return text.replace(/\n$/, '').replace(/[^\n\t]+/g, (run) => printable(run));
}
