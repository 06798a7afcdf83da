import { compileExpression } from '../../shared/languages/tree/syntax';
import type { Library } from '../../shared/calculus/library';
import { treeTerm } from '../../shared/calculus/term';
import { inputTree, type InputReading } from '../../shared/calculus/values/input';

/** A file that an expression mentions. */
export interface FileArgument {
  /** The name by which it does. */
  readonly name: string;
  /** Printable. */
  readonly fileName: string;
  readonly reading: InputReading;
  readonly bytes: Uint8Array;
}

/** Throws for a file that cannot be read as the expression asks. */
export function compileWithFiles(
  expression: string,
  library: Library,
  files: readonly FileArgument[],
): ReturnType<typeof compileExpression> {
  return compileExpression(expression, library, (name) => {
    const file = files.find((candidate) => candidate.name === name);
    const tree = file && inputTree(file.fileName, file.bytes, file.reading);
    if (tree && 'refusal' in tree) throw new Error(tree.refusal);
    return tree && treeTerm(tree);
  });
}
