import { byteSize, counted } from '../../shared/bytes/quantity';
import { printable } from '../../shared/bytes/text';
import { pack } from '../../shared/formats/arboricx/authoring/pack';
import type { PackError, PackInput } from '../../shared/formats/arboricx/authoring/pack-input';
import { METADATA_KEYS, type MetadataKey } from '../../shared/formats/arboricx/constants';
import { nativeSha256 } from '../node/sha256';
import { CommandError, EXIT, type Command } from './command';
import { destinationOf, reporterFor, writeBundle } from './destination';
import { readInput } from './input';
import { howToRaise, LIMIT_OPTIONS, limitsOf } from './limit-options';
import { printError } from './output';

const flagOf = (key: MetadataKey) => (key === 'createdBy' ? 'created-by' : key);

export const command: Command = {
  usage: 'INPUT… -o FILE [--export NAME]…',
  description: [
    'Writes a canonical bundle from .tree, .dag and .ternary files and from bundles, in any mix; - is standard input.',
    'The limits apply to each export that has to be evaluated.',
    'Exits with 0, with 1 for a fault in an input, and with 3 at a limit.',
  ].join('\n\n'),
  options: {
    output: { value: 'FILE', short: 'o', help: 'The bundle to write' },
    export: { value: 'NAME', short: 'e', help: 'Keep only the exports given; the first becomes the default' },
    ...Object.fromEntries(METADATA_KEYS.map((key) => [flagOf(key), { value: 'TEXT', help: `Set the ${key} field` }])),
    ...LIMIT_OPTIONS,
  },
  operands: { min: 1, max: Infinity },
  async run(invocation) {
    const output = destinationOf(invocation, 'file');
    if (/\.(tree|dag|ternary)$/i.test(output)) {
      throw new CommandError(`${printable(output)} is named like a source; -o takes the bundle to write`, EXIT.usage);
    }
    const options = {
      exports: invocation.options('export'),
      metadata: Object.fromEntries(METADATA_KEYS.map((key) => [key, invocation.option(flagOf(key))])),
      limits: limitsOf(invocation),
    };
    const inputs: PackInput[] = [];
    for (const name of invocation.operands) inputs.push({ name, bytes: await readInput(name) });
    const packed = await pack(inputs, options, { sha256: nativeSha256 });
    if ('error' in packed) throw failure(packed.error, inputs);
    const say = reporterFor(output);
    await writeBundle(output, packed.bytes);
    for (const warning of packed.warnings) printError(`arboricx: ${warning}`);
    say(`${printable(output)}: ${counted(packed.exports.length, 'export')}, ${byteSize(packed.bytes.length)}`);
    return EXIT.ok;
  },
};

function failure({ message, input, line, column, limit }: PackError, inputs: readonly PackInput[]): CommandError {
  const place = [input === undefined ? undefined : printable(inputs[input]!.name), line, column]
    .filter(Boolean)
    .join(':');
  const text = place ? `${place}: ${message}` : message;
  return limit ? new CommandError(`${text} ${howToRaise(limit)}`, EXIT.limit) : new CommandError(text, EXIT.failed);
}
