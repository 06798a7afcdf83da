import { STANDARD_TEXT } from '../../../shared/languages/tree/standard';
import type { Entry } from '../../../shared/program/file';
import { STANDARD_URI } from '../../../shared/protocol/sources';
import { sourceFile, type ProjectFile } from './project-file';
import { Source } from './source';

let source: Source | undefined;

/** A name of the standard library, in the read-only document that shows it. */
export function shownStandardEntry(name: string): Entry & { readonly file: ProjectFile } {
  const file = sourceFile((source ??= new Source(STANDARD_URI, 'tree', STANDARD_TEXT)));
  return { file, definition: file.exports.find((found) => found.name === name)!.definition };
}
