import { quote } from '../../shared/bytes/text';
import { noSuchExport, programOfBundle } from '../../shared/program/program';
import { placesByDefault, type Programs } from '../../shared/inspection/structure';
import { decompile, DEFAULT_WIDTH } from '../../shared/program/decompile';
import { readInputs, readModules } from './any-input';
import { bundleOf } from './as-bundle';
import { CommandError, EXIT, type Command, type Invocation } from './command';
import { LIBRARY_OPTION, librariesOf, withinLimit } from './decompiling';
import { OUTPUT_OPTION, outputOf } from './destination';
import { COMPILER_OPTION } from './lamb-projects';
import { LIMIT_OPTIONS, limitsOf } from './limit-options';

const NARROWEST = 20;

export const command: Command = {
  usage: '[--exact] [--export NAME]… [--with PATH]… [-o FILE] FILE',
  description: [
    'Decompiles a bundle, or anything that pack takes, to a .tree source, and prints it.',
    'The source packs on its own. A definition marked "exact" packs to the very same tree. Any other has been tried against its tree on sample arguments, unless it is marked "untried".',
    'Exits with 0; with 1 for invalid input; with 2 for an unknown export; and with 3 at a limit.',
  ].join('\n\n'),
  options: {
    export: { short: 'e', value: 'NAME', help: 'Show only this export and what it needs. May be repeated' },
    exact: { help: 'Make every definition exact, as a plain tree where nothing else is' },
    width: { value: 'N', help: `Lay lines out to this many characters (default ${DEFAULT_WIDTH})` },
    output: OUTPUT_OPTION,
    with: LIBRARY_OPTION,
    compiler: COMPILER_OPTION,
    ...LIMIT_OPTIONS,
  },
  operands: { min: 1, max: 1 },
  async run(invocation) {
    const width = widthOf(invocation);
    const file = invocation.operands[0]!;
    const modules = await readModules(invocation.options('with'), [file], invocation.option('compiler'));
    const output = outputOf(invocation, [file, ...modules.inputs.map(({ name }) => name)]);
    const { programs } = await bundleOf((await readInputs([file]))[0]!, modules, limitsOf(invocation));
    const names = invocation.options('export');
    const shown = names.length > 0 ? names.map((name) => placeOf(name, programs)) : placesByDefault(programs);
    const options = { shown, width, exact: invocation.flag('exact'), libraries: await librariesOf(modules) };
    output.print(withinLimit(file, () => decompile(programs, options)).text.trimEnd());
    await output.finish();
    return EXIT.ok;
  },
};

function widthOf(invocation: Invocation): number {
  const text = invocation.option('width') ?? String(DEFAULT_WIDTH);
  if (/^\d{1,9}$/.test(text) && Number(text) >= NARROWEST) return Number(text);
  throw new CommandError(`--width takes a whole number from ${NARROWEST} up, not ${quote(text)}`, EXIT.usage);
}

function placeOf(name: string, programs: Programs): number {
  const names = programs.exports.map((found) => found.name);
  if (names.includes(name)) return names.indexOf(name);
  throw new CommandError(`there is ${noSuchExport(name, programOfBundle(programs))}`, EXIT.usage);
}
