import { counted } from '../../shared/bytes/quantity';
import { printable } from '../../shared/bytes/text';
import { cite, firstError } from '../../shared/inspection/finding';
import type { PackedFile } from '../../shared/inspection/structure';
import { CommandError, EXIT, type Command } from './command';
import { destinationOf } from './destination';
import { readVerified, refuseTricuSource } from './input';
import { printOut } from './output';
import { writeFiles } from './write-files';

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
    const overwrite = invocation.flag('force');
    const written = await writeFiles(files, folder, { overwrite, verb: 'extracted', origin: 'the pack' });
    printOut(`Extracted ${counted(written, 'item')} to ${printable(folder)}`);
    return EXIT.ok;
  },
};

async function readPackedFiles(path: string): Promise<Iterable<PackedFile>> {
  const { bytes, registration, format, host, findings, index } = await readVerified(path);
  refuseTricuSource(path, bytes);
  const { packedFiles } = format.describe(bytes, index, host);
  if (!packedFiles)
    throw new CommandError(`${printable(path)} is not a Spudpack: it has no files to extract`, EXIT.failed);
  const fault = firstError(findings);
  if (!fault) return packedFiles();
  const message = `${printable(path)} is not a valid ${registration.title}: ${cite(fault)}`;
  throw new CommandError(message, EXIT.failed);
}
