import type { Format, Host } from '../../../shared/formats/format';
import type { Registration } from '../../../shared/formats/registry';
import { cite, firstError, type Finding } from '../../../shared/inspection/finding';
import type { RemedyOutcome } from '../../../shared/inspection/remedy';
import type { Programs, Structure } from '../../../shared/inspection/structure';

/** All that is known of one version of a file's bytes. It never changes: more knowledge makes a new snapshot. */
export interface Snapshot {
  readonly uri: string;
  readonly contentId: string;
  readonly revision: string;
  /** Aborted once these bytes are gone. */
  readonly signal: AbortSignal;
  readonly bytes: Uint8Array;
  readonly registration: Registration;
  readonly format: Format;
  readonly host: Host;
  readonly structure: Structure;
  readonly isVerified: boolean;
  readonly index?: unknown;
  readonly findings: readonly Finding[];
  readonly repair?: RemedyOutcome;
}

export function programsIn({ structure, registration }: Snapshot): Programs {
  if (!structure.programs) throw new Error(`This ${registration.title} holds no programs that could be read.`);
  return structure.programs;
}

/** `consequence` completes "The file is invalid, so …". */
export function requireValid({ findings }: Snapshot, consequence: string): void {
  const fault = firstError(findings);
  if (fault) throw new Error(`The file is invalid, so ${consequence}. Its first fault is ${cite(fault)}`);
}
