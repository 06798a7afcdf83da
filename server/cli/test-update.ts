import { mkdir, rm, rmdir } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { printable } from '../../shared/bytes/text';
import type { ProgramFile } from '../../shared/program/file';
import type { ProgramInput } from '../../shared/program/input';
import { encodedLike, withResults } from '../../shared/program/suite';
import { OUTPUT_FOLDER } from '../../shared/program/test-cases';
import { walkFolder } from '../node/find-files';
import { readRegularFile, reasonOf } from '../node/read-file';
import { writeAtomically } from '../node/write-atomically';
import { CommandError, EXIT } from './command';
import { printError } from './output';
import type { Result } from './test-report';

const NOT_OURS =
  "This is our own translation's result, and the recorded one may be the project's compiler's. --force replaces it.";

interface Run {
  /** Those that were tested, and each one's input. */
  readonly files: readonly ProgramFile[];
  readonly inputs: readonly ProgramInput[];
  readonly folders: readonly string[];
  /** Every test of those files has run. */
  readonly isWhole: boolean;
  readonly isForced: boolean;
}

/** Records what differs, and marks each result that it has recorded. */
export async function update(
  results: readonly Result[],
  { files, inputs, folders, isWhole, isForced }: Run,
): Promise<void> {
  const mayReplace = ({ namespace, compiler }: ProgramFile) =>
    isForced || namespace === undefined || compiler !== undefined;
  for (const [input, file] of files.entries()) {
    if (file.text === undefined || file.unreadable) continue;
    const own = results.filter((result) => result.input === input && result.actual !== undefined);
    const failed = own.filter(({ passed }) => !passed);
    const accepted = failed.filter(
      ({ expected, isAsRecorded }) => expected === undefined || isAsRecorded || mayReplace(file),
    );
    for (const result of failed) if (!accepted.includes(result)) result.error = NOT_OURS;
    const isTidied = isWhole && mayReplace(file);
    // LambAda's build writes every result anew, which moves a right one that has strayed from its test.
    const written =
      isTidied && file.namespace !== undefined ? own : accepted.filter(({ isAsRecorded }) => !isAsRecorded);
    const recorded = new Map(written.map(({ index, actual, exact }) => [index, exact ?? actual!]));
    const text = withResults(file, recorded, isTidied);
    const refusal = text === file.text ? undefined : await rewrite(inputs[input]!, file.text, text);
    for (const result of accepted) {
      result.error = refusal;
      if (refusal !== undefined) continue;
      if (result.isStale) await write(result.output!.path, result.output!.content);
      result.updated = true;
    }
  }
  const isSettled = isWhole && files.every(mayReplace) && results.every(({ passed, updated }) => passed || updated);
  if (isSettled) await prune(folders, results);
}

/** Gives the reason if it does not. */
async function rewrite({ name, bytes }: ProgramInput, before: string, after: string): Promise<string | undefined> {
  const now = await readRegularFile(name).catch(() => undefined);
  if (!now || Buffer.compare(now, bytes) !== 0) return 'It was not recorded: the file has changed since it was read.';
  const encoded = encodedLike(bytes, before, after);
  if (!encoded) return 'It was not recorded: writing the file would change more of it. Save it as UTF-8.';
  await write(name, encoded);
  return undefined;
}

async function write(path: string, bytes: Uint8Array): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeAtomically(path, bytes);
  } catch (error) {
    throw new CommandError(`cannot write ${printable(path)}: ${reasonOf(error)}`, EXIT.usage);
  }
}

/** Removes the files that no test gives any longer, as LambAda's own build does. */
async function prune(folders: readonly string[], results: readonly Result[]): Promise<void> {
  const claimed = new Set(results.flatMap(({ output }) => (output ? resolve(output.path) : [])));
  for (const folder of folders) {
    for await (const { path, isFolder } of walkFolder(folder, () => undefined)) {
      // The tests of a folder's files are above it, so one that was given itself has none in this run.
      const isOutput =
        !isFolder && basename(dirname(path)) === OUTPUT_FOLDER && resolve(dirname(path)) !== resolve(folder);
      if (!isOutput || claimed.has(resolve(path))) continue;
      await rm(path);
      await rmdir(dirname(path)).catch(() => undefined);
      printError(`arboricx: removed ${printable(path)}, which no test gives`);
    }
  }
}
