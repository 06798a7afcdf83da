// What the commands that run a program share: FILE, --export, --with and the arguments.
import { apply, type Term } from '../../shared/calculus/term';
import { countArguments, noteOn } from '../../shared/program/argument-count';
import { noSuchExport, type Program } from '../../shared/program/program';
import { expectOneStandardInput, programOf, readInputs, readModules, WITH_OPTION } from './any-input';
import { CommandError, EXIT, type Command, type Invocation } from './command';
import { ARGUMENT_OPTIONS, argumentsOf } from './eval-arguments';
import { COMPILER_OPTION } from './lamb-projects';
import { printError } from './output';

export const CALL_OPTIONS: Command['options'] = {
  export: { value: 'NAME', short: 'e', help: "The export to apply (default: the default root's)" },
  with: WITH_OPTION,
  compiler: COMPILER_OPTION,
  ...ARGUMENT_OPTIONS,
};

interface Subject {
  /** Every file that the command reads. */
  readonly paths: readonly string[];
  open(): Promise<Program>;
}

export async function readSubject(invocation: Invocation): Promise<Subject> {
  const file = invocation.operands[0]!;
  const paths = [file, ...['with', 'text', 'bytes'].flatMap((option) => invocation.options(option))];
  expectOneStandardInput(paths);
  const [input] = await readInputs([file]);
  const modules = await readModules(invocation.options('with'), [file], invocation.option('compiler'));
  return {
    paths: [...paths, ...modules.inputs.map(({ name }) => name), ...modules.bundles],
    open: () => programOf(input!, modules, invocation.option('export') === undefined),
  };
}

/** The chosen export, applied to the arguments. */
export async function callOf(invocation: Invocation, program: Program): Promise<Term> {
  const fn = chosenExport(program, invocation.option('export'));
  return (await argumentsOf(invocation, program)).reduce(apply, fn);
}

/** Says on standard error if the function has more or fewer parameters than arguments. True if it did. */
export async function noteArguments(program: Program, term: Term, isThorough = false): Promise<boolean> {
  const note = noteOn(await countArguments(program, term, isThorough));
  if (note) printError(`arboricx: note: ${note}`);
  return note !== undefined;
}

function chosenExport(program: Program, name: string | undefined): Term {
  const found = name === undefined ? program.defaultExport?.find() : program.find(name);
  if (found && 'term' in found) return found.term;
  if (found) throw new CommandError(found.refusal, found.error ? EXIT.failed : EXIT.usage);
  if (name !== undefined) throw new CommandError(`there is ${noSuchExport(name, program)}`, EXIT.usage);
  throw new CommandError('the file exports nothing. --export takes any name that it defines.', EXIT.failed);
}
