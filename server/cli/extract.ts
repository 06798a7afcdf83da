import { counted } from '../../shared/bytes/quantity';
import { printable, quote } from '../../shared/bytes/text';
import { cite, firstError } from '../../shared/inspection/finding';
import type { PackedFile } from '../../shared/inspection/structure';
import { extractFiles } from '../node/extract';
import { reasonOf } from '../node/read-file';
import { CommandError, EXIT, type Command } from './command';
import { destinationOf } from './destination';
import { readVerified } from './input';
import { printOut } from './output';

const NAMES_LISTED = 10;

export const command: Command = {
  usage: 'FILE -o FOLDER [--force]',
  description:
    'Writes the source, assets and dependencies of a valid Spudpack into FOLDER, which is made if need be. It never writes outside FOLDER or through a link in it.\n\nExits with 0 when done, 1 when the pack is invalid or nothing was written for the sake of safety, and 2 when a file cannot be read or written.',
  options: {
    output: { value: 'FOLDER', short: 'o', help: 'Where to write' },
    force: { help: 'Replace files that exist' },
  },
  operands: { min: 1, max: 1 },
  async run(invocation) {
    const folder = destinationOf(invocation, 'folder');
    const files = await readPackedFiles(invocation.operands[0]!);
    const outcome = await extractFiles(files, folder, { overwrite: invocation.flag('force') }).catch(
      (error: unknown) => {
        throw new CommandError(`cannot write to ${printable(folder)}: ${printable(reasonOf(error))}`, EXIT.usage);
      },
    );
    if ('refused' in outcome) throw new CommandError(outcome.refused, EXIT.failed);
    if ('existing' in outcome) throw new CommandError(inTheWay(outcome.existing, folder), EXIT.failed);
    printOut(`Extracted ${counted(outcome.written, 'item')} to ${printable(folder)}`);
    return EXIT.ok;
  },
};

async function readPackedFiles(path: string): Promise<Iterable<PackedFile>> {
  const { bytes, registration, format, host, findings, index } = await readVerified(path);
  const { packedFiles } = format.describe(bytes, index, host);
  if (!packedFiles)
    throw new CommandError(`${printable(path)} is not a Spudpack: it has no files to extract`, EXIT.failed);
  const fault = firstError(findings);
  if (!fault) return packedFiles();
  const message = `${printable(path)} is not a valid ${registration.title}: ${cite(fault)}`;
  throw new CommandError(message, EXIT.failed);
}

function inTheWay(existing: readonly string[], folder: string): string {
  return [
    `nothing was extracted, because ${printable(folder)} already has ${counted(existing.length, 'file')} of the pack; --force replaces them`,
    ...existing.slice(0, NAMES_LISTED).map((path) => `  ${quote(path)}`),
    ...(existing.length > NAMES_LISTED ? ['  …'] : []),
  ].join('\n');
}
