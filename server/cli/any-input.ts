import { statSync, type Stats } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { printable } from '../../shared/bytes/text';
import type { Limits } from '../../shared/calculus/limits';
import type { Bundle } from '../../shared/formats/arboricx/bundle';
import type { Programs } from '../../shared/inspection/structure';
import { lendingFiles, mayLend } from '../../shared/program/discovery';
import type { InputError, Standing } from '../../shared/program/file';
import { isSource, type ProgramInput } from '../../shared/program/input';
import { openProgram } from '../../shared/program/open';
import { pack } from '../../shared/program/pack';
import { programOfBundle, type Program } from '../../shared/program/program';
import { identityOf, walkFolder } from '../node/find-files';
import { reasonOf } from '../node/read-file';
import { nativeSha256 } from '../node/sha256';
import { CommandError, EXIT, type OptionSpec } from './command';
import { readInput, validBundle } from './input';
import { howToRaise } from './limit-options';
import { printError } from './output';

const HOST = { sha256: nativeSha256 };

export const WITH_OPTION: OptionSpec = {
  value: 'PATH',
  help: 'Take other names from this input, or from the sources and bundles under this folder',
};

/** What some paths stand for. */
export interface Gathered {
  readonly inputs: readonly ProgramInput[];
  /** Bundles that lie in the folders. They are read only if a name is lacking. */
  readonly bundles: readonly string[];
}

export async function readInputs(paths: readonly string[]): Promise<ProgramInput[]> {
  expectOneStandardInput(paths);
  const inputs: ProgramInput[] = [];
  for (const path of paths) inputs.push(await inputAt(path));
  return inputs;
}

async function inputAt(name: string, standing: Standing = { group: 'inputs' }): Promise<ProgramInput> {
  return { name, bytes: await readInput(name), home: dirname(resolve(name)), ...standing };
}

export function expectOneStandardInput(paths: readonly string[]): void {
  if (paths.indexOf('-') === paths.lastIndexOf('-')) return;
  throw new CommandError('standard input (-) can be read only once', EXIT.usage);
}

/** A folder stands for the sources under it. `isNew` is asked once about each file. */
export async function gather(
  paths: readonly string[],
  group: string,
  isNew: (path: string, isFromFolder: boolean) => boolean,
): Promise<Gathered> {
  const inputs: ProgramInput[] = [];
  const bundles: string[] = [];
  for (const path of paths) {
    if (!isFolder(path)) {
      if (isNew(path, false)) inputs.push(await inputAt(path, { group }));
      continue;
    }
    const found = lendingFiles(await filesUnder(path));
    for (const text of found.texts.filter((other) => isNew(other, true)))
      inputs.push(await inputAt(text, { group, isFromFolder: true }));
    bundles.push(...found.bundles);
  }
  return { inputs, bundles };
}

/** A link that leads nowhere is no file. */
async function filesUnder(folder: string): Promise<string[]> {
  const refuse = (unreadable: string, error: unknown) => {
    throw new CommandError(`cannot read ${printable(unreadable)}: ${reasonOf(error)}`, EXIT.usage);
  };
  const files: string[] = [];
  for await (const { path } of walkFolder(folder, refuse))
    if (mayLend(basename(path)) && isFile(path)) files.push(path);
  return files;
}

/** Tells whether a file is met for the first time, under any name. */
export function firstSight(known: readonly string[]): (path: string) => boolean {
  const seen = new Set(known.map((path) => identityOf(path) ?? path));
  return (path) => seen.size < seen.add(identityOf(path) ?? path).size;
}

/** What `--with` names, each file once, and none of those in `operands`. */
export async function readModules(paths: readonly string[], operands: readonly string[]): Promise<Gathered> {
  expectOneStandardInput([...paths, ...operands]);
  const isNew = firstSight(operands);
  const { inputs, bundles } = await gather(paths, 'modules', isNew);
  return { inputs, bundles: bundles.filter(isNew) };
}

/** Reads the bundles when it is called, and adds them to `inputs`, so that an error can name one. */
export function reserveOf(bundles: readonly string[], inputs: ProgramInput[]): () => Promise<ProgramInput[]> {
  return async () => {
    const first = inputs.length;
    for (const path of bundles) inputs.push(await inputAt(path, { isLastResort: true }));
    return inputs.slice(first);
  };
}

/** A bundle as it is, or a source with its modules, unevaluated. Unless it `isWhole`, only what is asked for must be sound. */
export async function programOf(input: ProgramInput, modules: Gathered, isWhole: boolean): Promise<Program> {
  if (modules.inputs.length === 0 && !isSource(input)) {
    return programOfBundle((await validBundle(input.name, input.bytes)).programs);
  }
  const inputs = [input, ...modules.inputs];
  const opened = await openProgram(inputs, HOST, { isWhole, reserve: reserveOf(modules.bundles, inputs) });
  if ('error' in opened) throw inputFailure(opened.error, inputs);
  printWarnings(opened.warnings);
  return opened.program;
}

/** A bundle as it is, or what a source packs to. Of a source, only `exports` are evaluated if there are any. */
export async function bundleOf(
  input: ProgramInput,
  modules: Gathered,
  limits: Limits,
  exports: readonly string[] = [],
): Promise<Bundle & { programs: Programs }> {
  if (!isSource(input)) return validBundle(input.name, input.bytes);
  const inputs = [input, ...modules.inputs];
  const options = { limits, exports, libraries: modules.inputs.length, reserve: reserveOf(modules.bundles, inputs) };
  const packed = await pack(inputs, options, HOST);
  if ('error' in packed) throw inputFailure(packed.error, inputs);
  printWarnings(packed.warnings);
  return validBundle(input.name, packed.bytes);
}

export function inputFailure(
  { message, input, line, column, limit, isExplained }: InputError,
  inputs: readonly ProgramInput[],
): CommandError {
  const place = [input === undefined ? undefined : printable(inputs[input]!.name), line, column]
    .filter(Boolean)
    .join(':');
  const text = place ? `${place}: ${message}` : message;
  if (!limit) return new CommandError(text, EXIT.failed);
  return new CommandError(isExplained ? text : `${text} ${howToRaise(limit)}`, EXIT.limit);
}

export function printWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) printError(`arboricx: ${warning}`);
}

const isFolder = (path: string) => path !== '-' && statsOf(path)?.isDirectory() === true;
const isFile = (path: string) => statsOf(path)?.isFile() === true;

function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    // Reading it will say why.
    return undefined;
  }
}
