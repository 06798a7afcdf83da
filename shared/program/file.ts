import type { Library } from '../calculus/library';
import { treeTerm } from '../calculus/term';
import type { Bundle } from '../formats/arboricx/bundle';
import { closedDefinition, moduleWith, type Definition, type Module } from '../languages/module';
import { positionOf } from '../languages/tree/syntax/source-error';
import type { LimitName } from '../calculus/limits';

/** Where a file stands among the others. That settles which of them lends it a name: see lenders.ts. */
export interface Standing {
  /** Files that the user named together, such as the inputs of a command. */
  readonly group?: string | undefined;
  /** It was only found, and must not take the place of a file that was named. */
  readonly isLastResort?: boolean | undefined;
  /** The user named its folder, and not the file itself. */
  readonly isFromFolder?: boolean | undefined;
  /** Its folder, or the root of its project. */
  readonly home?: string | undefined;
  /** Only a `.lamb` file has one, though it may be empty. It goes before the names of its exports. */
  readonly namespace?: string | undefined;
}

export function standingOf({ group, isLastResort, isFromFolder, home, namespace }: Standing): Standing {
  return { group, isLastResort, isFromFolder, home, namespace };
}

export interface Export {
  readonly name: string;
  readonly definition: Definition;
}

/** A file of a program, read and not yet linked. */
export interface ProgramFile extends Standing {
  /** Printable. */
  readonly name: string;
  readonly module: Module;
  readonly exports: readonly Export[];
  /** Undefined for a bundle. */
  readonly text?: string | undefined;
  readonly bundle?: Bundle | undefined;
  /** For a `.lamb` file that is not translated in our own way. */
  readonly compiler?: { compileAll(codes: Iterable<string>): void } | undefined;
  /** Why nothing of it can be used. */
  readonly unreadable?: { readonly message: string; readonly offset?: number } | undefined;
  /** About the file as a whole. */
  readonly warning?: string | undefined;
}

/** A definition, with the file that its names are looked up from. */
export interface Entry {
  readonly file: ProgramFile;
  readonly definition: Definition;
}

export interface InputError {
  message: string;
  /** An index into the inputs. */
  input?: number;
  /** From 1. */
  line?: number;
  /** From 1, in characters. */
  column?: number;
  limit?: LimitName;
  /** The message says why the limit was reached, so there is no call to raise it. */
  isExplained?: boolean;
}

export class InputFault extends Error {
  constructor(readonly error: InputError) {
    super(error.message);
  }
}

export function exportsOf({ definitions }: Module): Export[] {
  return definitions.flatMap((definition) =>
    definition.isExported && definition.name !== undefined ? { name: definition.name, definition } : [],
  );
}

export function moduleOfLibrary({ dag, exports }: Pick<Library, 'dag' | 'exports'>): Module {
  return moduleWith(
    exports.map(({ name, node }, place) => closedDefinition(name, place, treeTerm({ dag, root: node }))),
  );
}

/** An export without a name lends nothing. In the files that are run or packed it is `root`, or `root0`, `root1`, … */
export function namingRoots(files: readonly ProgramFile[]): ProgramFile[] {
  const isRoot = ({ isExported, name }: Definition) => isExported && name === undefined;
  const isAlone = files.filter(({ module }) => module.definitions.some(isRoot)).length === 1;
  let count = 0;
  return files.map((file) => {
    const definition = file.module.definitions.find(isRoot);
    return definition ? { ...file, exports: [{ name: isAlone ? 'root' : `root${count++}`, definition }] } : file;
  });
}

/** A line and a column, if the file is a text. */
export function positionIn({ text }: ProgramFile, offset: number | undefined): Pick<InputError, 'line' | 'column'> {
  return text === undefined || offset === undefined ? {} : positionOf(text, offset);
}

/** Such as `a.tree:3:5`. */
export function placeIn(file: ProgramFile, offset: number | undefined): string {
  const { line, column } = positionIn(file, offset);
  return [file.name, line, column].filter(Boolean).join(':');
}
