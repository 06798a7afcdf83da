import { printable, quote } from '../../shared/bytes/text';
import type { SourceError } from '../../shared/languages/tree/syntax';
import { treeTerm, type Term } from '../../shared/calculus/term';
import { INPUT_READINGS, inputTree, MAX_INPUT_BYTES, stringTerm, type InputReading } from '../../shared/program/values';
import type { Program } from '../../shared/program/program';
import { CommandError, EXIT, type Command, type Invocation } from './command';
import { readInput } from './input';
import { printError } from './output';

const EXCERPT_MARGIN = 40;

export const ARGUMENT_OPTIONS: Command['options'] = {
  string: { value: 'TEXT', isVerbatim: true, help: 'An argument in this place: this very text, as a string' },
  text: { value: 'FILE', help: "An argument in this place: the file's text, as a string; - is standard input" },
  bytes: { value: 'FILE', help: "An argument in this place: the file's bytes, as a list of numbers" },
};

/** All that follows the program, in the order given. */
export async function argumentsOf(invocation: Invocation, programs: Program): Promise<Term[]> {
  const given = invocation.inOrder(['string', ...INPUT_READINGS]);
  const program = given.find(({ option }) => !option);
  const terms: Term[] = [];
  for (const [i, { option, value }] of given.filter((item) => item !== program).entries()) {
    const label = `argument ${i + 1}`;
    if (option === 'string') terms.push(stringTerm(value));
    else terms.push(option ? await fileArgument(label, value, option) : expressionArgument(label, value, programs));
  }
  return terms;
}

async function fileArgument(label: string, path: string, reading: InputReading): Promise<Term> {
  const tree = inputTree(printable(path), await readInput(path, MAX_INPUT_BYTES), reading);
  if ('refusal' in tree) throw new CommandError(`${label}: ${tree.refusal}`, EXIT.usage);
  return treeTerm(tree);
}

function expressionArgument(label: string, text: string, programs: Program): Term {
  const compiled = programs.compile(text);
  if ('term' in compiled) {
    for (const warning of compiled.warnings) {
      printError(`arboricx: ${label}: warning: ${warning.message}\n${pointAt(text, warning)}`);
    }
    return compiled.term;
  }
  const { error } = compiled;
  // The shell takes the quotes off "text", which is the most common slip.
  const isBareText = error.message.startsWith('Unknown name') && !/["\\[(]/.test(text);
  const hint = isBareText ? `\nTo give it as a string, write --string ${quote(text, EXCERPT_MARGIN)}` : '';
  throw new CommandError(`${label}: ${error.message}\n${pointAt(text, error)}${hint}`, EXIT.usage);
}

function pointAt(text: string, { offset, length }: SourceError): string {
  const start = Math.max(offset - EXCERPT_MARGIN, 0);
  const before = (start > 0 ? '…' : '') + printable(text.slice(start, offset));
  const fault = printable(text.slice(offset, offset + length), EXCERPT_MARGIN);
  const after = printable(text.slice(offset + length), EXCERPT_MARGIN);
  return `  ${before}${fault}${after}\n  ${' '.repeat(before.length)}${'^'.repeat(Math.max(fault.length, 1))}`;
}
