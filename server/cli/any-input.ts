import { readdirSync, statSync, type Stats } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { printable } from '../../shared/bytes/text';
import { isSystemLitter } from '../../shared/formats/file-patterns';
import { isLamb, lendingFiles, mayLend } from '../../shared/program/discovery';
import type { InputError, Standing } from '../../shared/program/file';
import { isSource, type ProgramInput } from '../../shared/program/input';
import { openProgram } from '../../shared/program/open';
import { programOfBundle, type Program } from '../../shared/program/program';
import { identityOf, walkFolder } from '../node/find-files';
import { reasonOf } from '../node/read-file';
import { nativeSha256 } from '../node/sha256';
import { CommandError, EXIT, type Invocation, type OptionSpec } from './command';
import { readInput, validBundle } from './input';
import { LambProjects } from './lamb-projects';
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

export interface Modules extends Gathered {
  /** Gives the command's own input what it has from its project. */
  place(input: ProgramInput): Promise<ProgramInput>;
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
async function gather(
  paths: readonly string[],
  group: string,
  isNew: (path: string, isFromFolder: boolean) => boolean,
  prefersBuilt = false,
): Promise<Gathered> {
  const inputs: ProgramInput[] = [];
  const bundles: string[] = [];
  for (const path of paths) {
    if (!isFolder(path)) {
      if (isNew(path, false)) inputs.push(await inputAt(path, { group }));
      continue;
    }
    const found = lendingFiles(await filesUnder(path), prefersBuilt);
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
function firstSight(known: readonly string[]): (path: string) => boolean {
  const seen = new Set(known.map((path) => identityOf(path) ?? path));
  return (path) => seen.size < seen.add(identityOf(path) ?? path).size;
}

/** What `--with` names and the projects of the `.lamb` files in `operands`: each file once, and none of `operands`. */
export async function readModules(
  paths: readonly string[],
  operands: readonly string[],
  compiler?: string,
): Promise<Modules> {
  expectOneStandardInput([...paths, ...operands]);
  const projects = new LambProjects([...paths, ...operands].filter(isFolder), compiler);
  const implied = operands
    .filter((path) => isLamb(path) && projects.givenRootOf(path) === undefined)
    .flatMap((path) => {
      const root = projects.sourceRootOf(path);
      return root === undefined ? lambFilesBeside(path) : relative('.', root) || '.';
    });
  const isNew = firstSight(operands);
  // A built module is linked with the other built modules, as it always was.
  const prefersBuilt = operands.some((path) => /\.dag$/i.test(path));
  const gathered = await gather([...paths, ...new Set(implied)], 'modules', isNew, prefersBuilt);
  const place = (input: ProgramInput) => projects.place(input);
  return { inputs: await Promise.all(gathered.inputs.map(place)), bundles: gathered.bundles.filter(isNew), place };
}

function lambFilesBeside(path: string): string[] {
  const folder = dirname(path);
  const names = isFolder(folder) ? readdirSync(folder).filter((name) => isLamb(name) && !isSystemLitter(name)) : [];
  return names
    .map((name) => join(folder, name))
    .filter(isFile)
    .sort();
}

/** For a command whose operands are files and folders. The first `ownCount` inputs are theirs. `except` lends nothing. */
export async function readProject(
  invocation: Invocation,
  except: readonly string[] = [],
): Promise<{ inputs: ProgramInput[]; ownCount: number; bundles: string[]; folders: string[] }> {
  const { operands } = invocation;
  expectOneStandardInput([...operands, ...invocation.options('with')]);
  const isFirstSight = firstSight([]);
  const own = await gather(operands, 'inputs', (path, isFromFolder) => isFirstSight(path) || !isFromFolder);
  if (own.inputs.length === 0)
    throw new CommandError(`there is no source under ${printable(operands.join(', '))}`, EXIT.usage);
  const folders = operands.filter(isFolder);
  const modules = await readModules(
    invocation.options('with'),
    [...folders, ...own.inputs.map(({ name }) => name)],
    invocation.option('compiler'),
  );
  const inputs = [...(await Promise.all(own.inputs.map((input) => modules.place(input)))), ...modules.inputs];
  const bundles = [...own.bundles, ...modules.bundles].filter(
    firstSight([...except, ...inputs.map(({ name }) => name)]),
  );
  return { inputs, ownCount: own.inputs.length, bundles, folders };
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
export async function programOf(input: ProgramInput, modules: Modules, isWhole: boolean): Promise<Program> {
  if (modules.inputs.length === 0 && !isSource(input)) {
    return programOfBundle((await validBundle(input.name, input.bytes)).programs);
  }
  const inputs = [await modules.place(input), ...modules.inputs];
  const opened = await openProgram(inputs, HOST, { isWhole, reserve: reserveOf(modules.bundles, inputs) });
  if ('error' in opened) throw inputFailure(opened.error, inputs);
  printWarnings(opened.warnings);
  return opened.program;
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
