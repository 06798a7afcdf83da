// Decompiles a program, with the names of the library functions that it is built from.
import { DagBuilder } from '../calculus/dag-builder';
import { DEFAULT_LIMITS } from '../calculus/limits';
import { stringLiteral } from '../calculus/values/expression-writer';
import { decompile, stringsOf, type LibraryFunction, type ProgramString } from '../decompiler';
import type { Host } from '../formats/format';
import { placesByDefault, type Programs } from '../inspection/structure';
import { spellName } from '../languages/tree/syntax/names';
import type { AnyInput } from './input';
import type { Lenders } from './lenders';
import { Linker } from './link';
import { readFiles } from './open';
import { settleAll } from './settle';

export { decompile, DEFAULT_WIDTH, stringsOf, TooLargeToDecompile } from '../decompiler';

/** What is spent on finding the tree of one export of a library, and of all. A memo table takes a few million steps. */
const LIBRARY_STEPS = { each: 20_000_000, all: 200_000_000 };

/** The users of a longer string follow it directly. */
const ALIGNED_COLUMNS = 40;

/** The exports of these files that have a value. A file that cannot be read, and an export with a fault, are left out. */
export async function libraryFunctionsOf(
  inputs: readonly AnyInput[],
  host: Host,
  totalSteps = LIBRARY_STEPS.all,
): Promise<LibraryFunction[]> {
  return inputs.length === 0 ? [] : functionsLentBy(await readFiles(inputs, 0, host), totalSteps);
}

async function functionsLentBy(lenders: Lenders, totalSteps: number): Promise<LibraryFunction[]> {
  const entries = lenders.files.flatMap((file) => file.exports.map((found) => ({ ...found, file })));
  const limits = { ...DEFAULT_LIMITS, maxSteps: LIBRARY_STEPS.each };
  const trees = await settleAll(new Linker(lenders), entries, { limits, totalSteps });
  const settled = entries.filter((entry) => trees.has(entry));
  const builder = new DagBuilder();
  const roots = builder.addTrees(settled.map((entry) => trees.get(entry)!));
  return settled.map(({ name, file }, i) => ({ name, origin: file.name, tree: { dag: builder.dag, root: roots[i]! } }));
}

/** The strings of all its exports, with the names that the source gives to the definitions that use them. */
export function programStrings(programs: Programs): ProgramString[] {
  return stringsOf(decompile(programs, { shown: placesByDefault(programs) }).definitions);
}

/** One line a string: its literal, and then its users. */
export function stringLines(strings: readonly ProgramString[]): string[] {
  const literals = strings.map(({ text }) => stringLiteral(text));
  const width = literals.reduce((most, { length }) => (length > ALIGNED_COLUMNS ? most : Math.max(most, length)), 0);
  return strings.map(({ usedBy }, i) => `${literals[i]!.padEnd(width)}  ${usedBy.map(spellName).join(', ')}`);
}
