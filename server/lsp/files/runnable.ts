import type { Export } from '../../../shared/inspection/structure';
import { programOfBundle, type Program } from '../../../shared/program/program';
import type { StoredProgram } from '../../../shared/program/question';
import { programsIn, type Snapshot } from './snapshot';

/** A bundle or a source, as the requests that take an expression see it. */
interface Runnable {
  /** For checking an expression on this thread. */
  readonly program: Program;
  /** For running it in a job. */
  stored(): Promise<StoredProgram>;
}

/** The index of a source's snapshot. */
export abstract class Draft implements Runnable {
  /** What the source defines and what it borrows. The node is negative where the value is not known. */
  abstract readonly listed: readonly Export[];
  abstract readonly program: Program;
  abstract stored(): Promise<StoredProgram>;
}

export function runnableOf(snapshot: Snapshot): Runnable {
  const { bytes, index } = snapshot;
  if (index instanceof Draft) return index;
  return { program: programOfBundle(programsIn(snapshot)), stored: () => Promise.resolve({ bytes, index }) };
}
