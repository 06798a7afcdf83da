import { draftValues, type DraftValues } from '../../shared/program/draft';
import { glanceAt, showValue as show, type Glance } from '../../shared/program/glance';
import type { AnyInput } from '../../shared/program/input';
import { Linker } from '../../shared/program/link';
import { LinkedProgram } from '../../shared/program/linked-program';
import { readFiles } from '../../shared/program/open';
import type { JobContext } from './job-context';

interface SourceOrder {
  /** A source, and then the files that it needs. */
  readonly inputs: readonly AnyInput[];
}

export function draft({ inputs }: SourceOrder, { sha256 }: JobContext): Promise<DraftValues> {
  return draftValues(inputs, { sha256 });
}

/** At the definition that the source has at `place`, or else at what it borrows under `name`. */
export async function glance(
  { inputs, name, place }: SourceOrder & { name: string; place: number | undefined },
  { sha256 }: JobContext,
): Promise<Glance | undefined> {
  const lenders = await readFiles(inputs, 1, { sha256 });
  const file = lenders.files[0]!;
  const definition = file.module.definitions.find((found) => found.place === place && found.name === name);
  const entry = definition ? { file, definition } : lenders.of(name, file)[0];
  return entry && glanceAt(entry, new Linker(lenders), sha256);
}

export async function showValue(
  { inputs, expression }: SourceOrder & { expression: string },
  { sha256 }: JobContext,
): ReturnType<typeof show> {
  return show(new LinkedProgram(await readFiles(inputs, 1, { sha256 })), expression);
}
