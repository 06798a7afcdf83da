import { counted } from '../../shared/bytes/quantity';
import { printable, quote } from '../../shared/bytes/text';
import type { PackedFile } from '../../shared/inspection/structure';
import { extractFiles } from '../node/extract';
import { reasonOf } from '../node/read-file';
import { CommandError, EXIT } from './command';

const NAMES_LISTED = 10;

/** Writes files whose names are not to be trusted, or none of them. Returns how many there were. */
export async function writeFiles(
  files: Iterable<PackedFile>,
  folder: string,
  options: { overwrite: boolean; verb: 'extracted' | 'saved'; origin: string },
): Promise<number> {
  const outcome = await extractFiles(files, folder, options).catch((error: unknown) => {
    throw new CommandError(`cannot write to ${printable(folder)}: ${printable(reasonOf(error))}`, EXIT.usage);
  });
  if ('written' in outcome) return outcome.written;
  if ('refused' in outcome) throw new CommandError(outcome.refused, EXIT.failed);
  const { existing } = outcome;
  const count = `${counted(existing.length, 'file')} of ${options.origin}`;
  const lines = [
    `nothing was ${options.verb}, because ${printable(folder)} already has ${count}; --force replaces them`,
    ...existing.slice(0, NAMES_LISTED).map((path) => `  ${quote(path)}`),
    ...(existing.length > NAMES_LISTED ? ['  …'] : []),
  ];
  throw new CommandError(lines.join('\n'), EXIT.failed);
}
