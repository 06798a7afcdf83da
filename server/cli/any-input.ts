import { realpathSync, statSync } from 'node:fs';
import { printable } from '../../shared/bytes/text';
import type { Limits } from '../../shared/calculus/limits';
import { openPrograms, programsOfBundle, type OpenPrograms } from '../../shared/program/open';
import { pack } from '../../shared/program/pack';
import { isSource, type PackError, type PackInput } from '../../shared/program/input';
import type { Bundle } from '../../shared/formats/arboricx/bundle';
import type { Programs } from '../../shared/inspection/structure';
import { walkFolder } from '../node/find-files';
import { reasonOf } from '../node/read-file';
import { nativeSha256 } from '../node/sha256';
import { CommandError, EXIT, type OptionSpec } from './command';
import { readInput, validBundle } from './input';
import { howToRaise } from './limit-options';
import { printError } from './output';

const HOST = { sha256: nativeSha256 };

export const WITH_OPTION: OptionSpec = {
  value: 'PATH',
  help: 'Take other names from this input, or from the .tree and .dag files under this folder',
};

export async function readInputs(paths: readonly string[]): Promise<PackInput[]> {
  expectOneStandardInput(paths);
  const inputs: PackInput[] = [];
  for (const name of paths) inputs.push({ name, bytes: await readInput(name) });
  return inputs;
}

export function expectOneStandardInput(paths: readonly string[]): void {
  if (paths.indexOf('-') === paths.lastIndexOf('-')) return;
  throw new CommandError('standard input (-) can be read only once', EXIT.usage);
}

/** What `--with` names, each file once, and none of those in `operands`. */
export async function readModules(paths: readonly string[], operands: readonly string[]): Promise<PackInput[]> {
  expectOneStandardInput([...paths, ...operands]);
  const files: string[] = [];
  for (const path of paths) {
    if (!isFolder(path)) files.push(path);
    else {
      const refuse = (folder: string, error: unknown) => {
        throw new CommandError(`cannot read ${printable(folder)}: ${reasonOf(error)}`, EXIT.usage);
      };
      for await (const entry of walkFolder(path, refuse)) {
        if (/\.(tree|dag)$/i.test(entry.path) && !isFolder(entry.path)) files.push(entry.path);
      }
    }
  }
  const seen = new Set(operands.map(identityOf));
  return readInputs(files.filter((path) => !seen.has(identityOf(path)) && seen.add(identityOf(path))));
}

/** A bundle as it is, or a source with its modules, unevaluated. */
export async function programsOf(input: PackInput, modules: readonly PackInput[]): Promise<OpenPrograms> {
  if (modules.length === 0 && !isSource(input)) {
    return programsOfBundle((await validBundle(input.name, input.bytes)).programs);
  }
  const inputs = [input, ...modules];
  const opened = await openPrograms(inputs, HOST);
  if ('error' in opened) throw inputFailure(opened.error, inputs);
  printWarnings(opened.warnings);
  return opened;
}

/** A bundle as it is, or what a source packs to. Of a source, only `exports` are evaluated if there are any. */
export async function bundleOf(
  input: PackInput,
  modules: readonly PackInput[],
  limits: Limits,
  exports: readonly string[] = [],
): Promise<Bundle & { programs: Programs }> {
  if (!isSource(input)) return validBundle(input.name, input.bytes);
  const inputs = [input, ...modules];
  const packed = await pack(inputs, { limits, exports, libraries: modules.length }, HOST);
  if ('error' in packed) throw inputFailure(packed.error, inputs);
  printWarnings(packed.warnings);
  return validBundle(input.name, packed.bytes);
}

export function inputFailure(
  { message, input, line, column, limit }: PackError,
  inputs: readonly PackInput[],
): CommandError {
  const place = [input === undefined ? undefined : printable(inputs[input]!.name), line, column]
    .filter(Boolean)
    .join(':');
  const text = place ? `${place}: ${message}` : message;
  return limit ? new CommandError(`${text} ${howToRaise(limit)}`, EXIT.limit) : new CommandError(text, EXIT.failed);
}

export function printWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) printError(`arboricx: ${warning}`);
}

function isFolder(path: string): boolean {
  try {
    return path !== '-' && statSync(path).isDirectory();
  } catch {
    // Reading it will say why.
    return false;
  }
}

function identityOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}
