// What the commands that decompile have in common.
import { printable } from '../../shared/bytes/text';
import { libraryFunctionsOf, TooLargeToDecompile } from '../../shared/program/decompile';
import { nativeSha256 } from '../node/sha256';
import { readInputs, type Gathered } from './any-input';
import { CommandError, EXIT, type OptionSpec } from './command';

export const LIBRARY_OPTION: OptionSpec = {
  value: 'PATH',
  help: 'Take names from this input, or from the sources and bundles under this folder, also for the trees that they export',
};

export async function librariesOf({ inputs, bundles }: Gathered): ReturnType<typeof libraryFunctionsOf> {
  return libraryFunctionsOf([...inputs, ...(await readInputs(bundles))], { sha256: nativeSha256 });
}

export function withinLimit<Result>(file: string, decompile: () => Result): Result {
  try {
    return decompile();
  } catch (error) {
    if (!(error instanceof TooLargeToDecompile)) throw error;
    throw new CommandError(`${printable(file)}: ${error.message}`, EXIT.limit);
  }
}
