import { byteSize, counted } from '../../shared/bytes/quantity';
import { printable } from '../../shared/bytes/text';
import { pack } from '../../shared/program/pack';
import { METADATA_KEYS, type MetadataKey } from '../../shared/program/bundles';
import { nativeSha256 } from '../node/sha256';
import {
  expectOneStandardInput,
  inputFailure,
  printWarnings,
  readInputs,
  readProject,
  reserveOf,
  WITH_OPTION,
} from './any-input';
import { CommandError, EXIT, type Command } from './command';
import { destinationOf, reporterFor, writeBundle } from './destination';
import { COMPILER_OPTION } from './lamb-projects';
import { LIMIT_OPTIONS, limitsOf } from './limit-options';
import { ProgressLine } from './progress';

const flagOf = (key: MetadataKey) => (key === 'createdBy' ? 'created-by' : key);

export const command: Command = {
  usage: 'INPUT… -o FILE [--export NAME]… [--with PATH]… [--like BUNDLE]',
  description: [
    'Writes a canonical bundle from .tree, .lamb, .dag and .ternary files, plain terms and bundles, in any mix; - is standard input.',
    'A folder stands for the sources under it.',
    'A name that an input does not define is taken from the exports of the others, in any order, and then from --with.',
    'It writes version 1.0, but of indexed bundles alone it makes one like the first.',
    'The limits apply to each export that has to be evaluated.',
    'Exits with 0, with 1 for a fault in an input, and with 3 at a limit.',
  ].join('\n\n'),
  options: {
    output: { value: 'FILE', short: 'o', help: 'The bundle to write' },
    export: {
      value: 'NAME',
      short: 'e',
      help: "Keep only these exports, the first as the default; * is any text, as in 'Qr.*'",
    },
    with: WITH_OPTION,
    compiler: COMPILER_OPTION,
    like: { value: 'BUNDLE', help: 'Write in the layout and constants of this bundle' },
    ...Object.fromEntries(METADATA_KEYS.map((key) => [flagOf(key), { value: 'TEXT', help: `Set the ${key} field` }])),
    ...LIMIT_OPTIONS,
  },
  operands: { min: 1, max: Infinity, areAllPaths: true },
  async run(invocation) {
    const output = destinationOf(invocation, 'file');
    if (/\.(tree|lamb|dag|ternary|term)$/i.test(output)) {
      throw new CommandError(`${printable(output)} is named like a source; -o takes the bundle to write`, EXIT.usage);
    }
    const options = {
      exports: invocation.options('export'),
      metadata: Object.fromEntries(METADATA_KEYS.map((key) => [key, invocation.option(flagOf(key))])),
      limits: limitsOf(invocation),
    };
    const models = invocation.options('like').slice(-1);
    expectOneStandardInput([...invocation.operands, ...models, ...invocation.options('with')]);
    // The file that is about to be replaced must not lend its old code to the new one.
    const { inputs, ownCount, bundles } = await readProject(invocation, [output]);
    const linking = { libraries: inputs.length - ownCount, reserve: reserveOf(bundles, inputs) };
    const [like] = await readInputs(models);
    const progress = new ProgressLine(options.limits);
    const packed = await pack(
      inputs,
      { ...options, ...linking, like, onProgress: progress.report },
      { sha256: nativeSha256 },
    );
    progress.erase();
    if ('error' in packed) throw inputFailure(packed.error, inputs);
    const say = reporterFor(output);
    await writeBundle(output, packed.bytes);
    printWarnings(packed.warnings);
    say(`${printable(output)}: ${counted(packed.exports.length, 'export')}, ${byteSize(packed.bytes.length)}`);
    return EXIT.ok;
  },
};
