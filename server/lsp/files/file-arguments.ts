import { tooLarge } from '../../../shared/bytes/limits';
import { printable } from '../../../shared/bytes/text';
import type { Compiled } from '../../../shared/languages/tree/syntax';
import type { Program } from '../../../shared/program/program';
import { LEAF } from '../../../shared/calculus/term';
import { MAX_INPUT_BYTES } from '../../../shared/calculus/values/input';
import { parseFileArgument, uriOfLocation } from '../../../shared/protocol/file-arguments';
import { reasonOf } from '../../../shared/protocol/file-errors';
import { fileNameOf } from '../../../shared/protocol/uris';
import type { FileArgument } from '../../../shared/program/question';
import type { Sources } from './sources';

/** Checks an expression without reading the files that it mentions, and gives their names. */
export function compileWithoutFiles(expression: string, program: Program): Compiled & { fileNames: string[] } {
  const fileNames: string[] = [];
  const compiled = program.compile(expression, (name) =>
    parseFileArgument(name) && fileNames.push(name) ? LEAF : undefined,
  );
  return { ...compiled, fileNames };
}

export function readFileArguments(
  sources: Sources,
  programUri: string,
  expression: string,
  program: Program,
): Promise<FileArgument[]> {
  // Only a name in backticks can have a colon.
  const fileNames = expression.includes('`') ? compileWithoutFiles(expression, program).fileNames : [];
  return Promise.all(
    fileNames.map(async (name) => {
      const { reading, location } = parseFileArgument(name)!;
      const uri = uriOfLocation(location, programUri);
      if (!uri) throw new Error(`Cannot read ${printable(location)}: this program is in no folder, so give a URI.`);
      return { name, fileName: printable(fileNameOf(uri)), reading, bytes: await readArgument(sources, uri) };
    }),
  );
}

export function readArgument(sources: Sources, uri: string): Promise<Uint8Array> {
  const read = sources.readSparsely(uri, async (bytes, load) => {
    if (bytes.length > MAX_INPUT_BYTES) throw new Error(tooLarge(bytes.length, MAX_INPUT_BYTES));
    await load({ offset: 0, length: bytes.length });
    return bytes;
  });
  return read.catch((error: unknown) => {
    throw new Error(`Cannot read ${printable(fileNameOf(uri))}: ${reasonOf(error)}.`, { cause: error });
  });
}
