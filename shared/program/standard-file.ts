import { ParsedSource } from '../languages/parsed-source';
import { TREE } from '../languages/tree';
import { STANDARD_FILE_NAME, STANDARD_TEXT, standardNames } from '../languages/tree/standard';
import { exportsOf, type Entry, type ProgramFile } from './file';

interface StandardFile extends ProgramFile {
  readonly isStandard: true;
}

let file: StandardFile | undefined;

/** The standard library. It is none of a program's files, and borrows nothing from them. */
export function standardFile(): StandardFile {
  if (file) return file;
  const module = new ParsedSource(TREE, STANDARD_TEXT);
  return (file = {
    name: STANDARD_FILE_NAME,
    text: STANDARD_TEXT,
    module,
    exports: exportsOf(module),
    isStandard: true,
  });
}

export function isStandard(other: ProgramFile): boolean {
  return 'isStandard' in other;
}

export function isStandardName(name: string): boolean {
  return name.startsWith('Std.') && standardNames().has(name);
}

/** By its name, or as in `Std.tree:_half`, which names a private definition too. */
export function standardEntry(name: string): Entry | undefined {
  const prefix = `${STANDARD_FILE_NAME}:`;
  const own = name.startsWith(prefix) ? name.slice(prefix.length) : isStandardName(name) ? name : undefined;
  const definition = own && standardFile().module.definitions.find((found) => found.name === own);
  return definition ? { file: standardFile(), definition } : undefined;
}
