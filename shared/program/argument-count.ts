// Notes a function that is given more or fewer arguments than it has parameters. Neither is an error.
import { counted } from '../bytes/quantity';
import { printable } from '../bytes/text';
import { seemsToTake } from '../calculus/calls/arity';
import type { Tree } from '../calculus/dag';
import type { Term } from '../calculus/term';
import { DataReader } from '../calculus/values/data-reader';
import { looksLikeFiles } from '../calculus/values/files';
import { Lexer } from '../languages/tree/syntax/lexer';
import { mentionName } from '../languages/tree/syntax/names';
import type { LinkedDefinition, Program } from './program';

/** To find the parameters in a longer text takes a noticeable share of a short run. */
const LONG_TEXT = 100_000;

export interface ArgumentCount {
  readonly name: string;
  readonly parameters: readonly string[];
  readonly given: number;
}

/**
 * For the named function at the head of a term that gives it arguments. Undefined when there is no telling, and, unless
 * `isThorough`, when the count seems right and to be sure would take the decompiler.
 */
export async function countArguments(
  program: Program,
  term: Term,
  isThorough: boolean,
): Promise<ArgumentCount | undefined> {
  if (term.kind !== 'apply') return undefined;
  const { definition, given } = headOf(program, term);
  if (!definition || given === 0) return undefined;
  const { name } = definition;
  const { text, programs } = program.inputs()[definition.input]!;
  const seemsRight = seemsToTake(definition.term, given);
  const isSkipped = seemsRight && !isThorough;
  const declared = isSkipped && (text?.length ?? 0) > LONG_TEXT ? undefined : definition.parameters;
  if (declared?.length && declared.length >= given) return { name, parameters: declared, given };
  if (isSkipped && !declared?.length) return undefined;
  const parameters = (await import('./parameters')).decompiledParameters(definition.term, programs);
  // A definition such as `map = \f. fold (…) []` names only the first of its parameters.
  if (declared?.length) {
    const unnamed = parameters && parameters.length >= given ? parameters.slice(declared.length) : [];
    return { name, parameters: [...declared, ...unnamed], given };
  }
  // The decompiler may write `\f. compose f` where the author had more parameters.
  return parameters && !(seemsRight && parameters.length < given) ? { name, parameters, given } : undefined;
}

export function noteOn(count: ArgumentCount | undefined): string | undefined {
  if (!count || count.given === count.parameters.length) return undefined;
  const { name, parameters, given } = count;
  const takes =
    parameters.length === 0 ? 'no argument' : `${counted(parameters.length, 'argument')} (${listed(parameters)})`;
  const start = `${mentionName(name)} takes ${takes} and was given ${given}`;
  if (given < parameters.length) return `${start}, so it still waits for ${listed(parameters.slice(given))}.`;
  return `${start}, so its result is applied to the ${given - parameters.length === 1 ? 'last one' : 'others'}.`;
}

/** A result that does not may be a function that waits for more, which is worth a thorough count. */
export function looksLikeData({ dag, root }: Tree): boolean {
  return new DataReader(dag, 0).looksLikeData(root) || looksLikeFiles({ dag, root });
}

/** Where the last argument starts, in an expression that is a name and then all the arguments that it takes. */
export function lastArgumentIn(expression: string, count: ArgumentCount | undefined): number | undefined {
  if (!count || count.given !== count.parameters.length) return undefined;
  const lexer = new Lexer(expression);
  const starts: number[] = [];
  for (let token = lexer.next(), depth = 0; token.kind !== 'end'; token = lexer.next()) {
    if (token.kind === '\\' && depth === 0) return undefined;
    if (depth === 0) starts.push(token.start);
    if (token.kind === '(' || token.kind === '[') depth++;
    else if (token.kind === ')' || token.kind === ']') depth--;
  }
  return starts.length === count.given + 1 ? starts.at(-1) : undefined;
}

function listed(parameters: readonly string[]): string {
  return printable(parameters.join(' '), 200);
}

function headOf(program: Program, term: Term): { definition: LinkedDefinition | undefined; given: number } {
  const definitions = program.definitions();
  const terms = new Map(definitions.map((definition) => [definition.term, definition]));
  let given = 0;
  for (; term.kind === 'apply' && !terms.has(term); term = term.fn) given++;
  const head = term.kind === 'tree' ? term.tree : undefined;
  const isHead = ({ term: other }: LinkedDefinition) =>
    other.kind === 'tree' && other.tree.dag === head?.dag && other.tree.root === head.root;
  return { definition: terms.get(term) ?? definitions.find(isHead), given };
}
