import type { Host } from '../formats/format';
import { errorIn, explain, inputErrorOf, ownFaultsOf } from './faults';
import { InputFault, namingRoots, placeIn, type InputError, type ProgramFile } from './file';
import { readFile, type AnyInput } from './input';
import { Lenders } from './lenders';
import type { Linker } from './link';
import { LinkedProgram } from './linked-program';
import { warningLines } from './warnings';

const MAX_SKIPPED_ERRORS = 5;

export interface OpenOptions {
  /** More inputs, read only if a name is lacking. They are numbered after the others. */
  readonly reserve?: (() => Promise<AnyInput[]>) | undefined;
  /** For a caller that reports each unreadable input itself. */
  readonly mayBeUnreadable?: boolean;
}

/** Reads the inputs, of which the first `own` are the ones to run or pack. Throws an `InputFault` if one of those is unreadable. */
export async function readFiles(
  inputs: readonly AnyInput[],
  own: number,
  host: Host,
  { reserve, mayBeUnreadable }: OpenOptions = {},
): Promise<Lenders> {
  const read: ProgramFile[] = [];
  for (const input of inputs) read.push(await readFile(input, host));
  const files = [...namingRoots(read.slice(0, own)), ...read.slice(own)];
  const lenders = new Lenders(files);
  const broken = files.slice(0, own).find(({ unreadable }) => unreadable);
  if (broken && !mayBeUnreadable)
    throw new InputFault(errorIn(broken, broken.unreadable!.offset, broken.unreadable!.message, lenders));
  if (!reserve || !lenders.leavesLacking(lenders.neededBy(files.slice(0, own)))) return lenders;
  const more = [...files];
  for (const input of await reserve()) more.push(await readFile(input, host));
  return new Lenders(more);
}

/**
 * Where all of a file is asked for, any fault of its own is an error, and this throws the first as an `InputFault`.
 * Where only some of its names are, it gives warnings, and those fail that need a faulty definition.
 */
export function checkOwnFiles(own: readonly ProgramFile[], linker: Linker, isWhole: boolean): string[] {
  const faults = own.flatMap((file) => ownFaultsOf(file, linker));
  if (isWhole && faults[0]) throw new InputFault(inputErrorOf(faults[0], linker.lenders));
  const skipped = faults.slice(0, MAX_SKIPPED_ERRORS).map((fault) => {
    const { offset, message } = explain(fault, linker.lenders);
    return `${placeIn(fault.file, offset)}: warning: ${message}`;
  });
  return [...skipped, ...warningLines(own, linker.lenders)];
}

/** The first input is the one to run. The others lend it their exports. `isWhole` is as for `checkOwnFiles`. */
export async function openProgram(
  inputs: readonly AnyInput[],
  host: Host,
  { isWhole = false, ...options }: OpenOptions & { readonly isWhole?: boolean } = {},
): Promise<{ program: LinkedProgram; warnings: string[] } | { error: InputError }> {
  try {
    const lenders = await readFiles(inputs, 1, host, options);
    const program = new LinkedProgram(lenders);
    return { program, warnings: checkOwnFiles(lenders.files.slice(0, 1), program.linker, isWhole) };
  } catch (thrown) {
    if (thrown instanceof InputFault) return { error: thrown.error };
    throw thrown;
  }
}
