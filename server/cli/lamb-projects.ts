import { existsSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { printable } from '../../shared/bytes/text';
import type { CompilerInput } from '../../shared/program/compiler';
import { COMPILER_PATH, isLamb, namespaceOf } from '../../shared/program/discovery';
import type { ProgramInput } from '../../shared/program/input';
import type { OptionSpec } from './command';
import { readInput } from './input';
import { printError } from './output';

const OURS = 'none';

export const COMPILER_OPTION: OptionSpec = {
  value: 'FILE',
  help: `The compiler for .lamb files, or ${OURS} for our own translation (default: the project's, if it has one)`,
};

/** Gives each `.lamb` input the namespace and the compiler that its place implies. */
export class LambProjects {
  private readonly folders: string[];
  private readonly compilers = new Map<string | undefined, Promise<CompilerInput | undefined>>();

  /** `folders` are those that the command was given. */
  constructor(
    folders: readonly string[],
    private readonly compilerPath: string | undefined,
  ) {
    this.folders = folders.map((folder) => resolve(folder)).sort((a, b) => a.length - b.length);
  }

  /** The outermost given folder around a file. */
  givenRootOf(path: string): string | undefined {
    return this.folders.find((folder) => foldersBetween(folder, path) !== undefined);
  }

  /** The nearest `src` above a file, within its repository. */
  sourceRootOf(path: string): string | undefined {
    const found = foldersAbove(dirname(resolve(path))).find(
      (folder) => basename(folder) === 'src' || existsSync(join(folder, '.git')),
    );
    return found !== undefined && basename(found) === 'src' ? found : undefined;
  }

  async place(input: ProgramInput): Promise<ProgramInput> {
    const { name } = input;
    if (!isLamb(name)) return input;
    const home = this.givenRootOf(name) ?? this.sourceRootOf(name) ?? dirname(resolve(name));
    const path =
      this.compilerPath ??
      foldersAbove(home)
        .map((folder) => join(folder, COMPILER_PATH))
        .find(existsSync);
    if (!this.compilers.has(path)) this.compilers.set(path, readCompiler(path));
    return {
      ...input,
      home,
      namespace: namespaceOf(foldersBetween(home, name)!),
      compiler: await this.compilers.get(path),
    };
  }
}

async function readCompiler(path: string | undefined): Promise<CompilerInput | undefined> {
  if (path === undefined || path === OURS) {
    printError(`arboricx: .lamb files are translated in our own way${path ? '' : ', as the project has no compiler'}`);
    return undefined;
  }
  const name = relative('.', path);
  const bytes = await readInput(path);
  printError(`arboricx: .lamb files are compiled by ${printable(name)}`);
  return { name, bytes };
}

/** From this one up. */
function foldersAbove(folder: string): string[] {
  const folders = [folder];
  for (let at = folder; dirname(at) !== at; at = dirname(at)) folders.push(dirname(at));
  return folders;
}

/** Undefined unless the file is under `root`. */
function foldersBetween(root: string, path: string): string[] | undefined {
  const way = relative(root, resolve(path));
  return isAbsolute(way) || way.split(sep)[0] === '..' ? undefined : way.split(sep).slice(0, -1);
}
