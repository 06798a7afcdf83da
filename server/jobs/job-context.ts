import type { Sha256 } from '../../shared/bytes/sha256';

/** What a job is given beside its input. */
export interface JobContext {
  readonly sha256: Sha256;
  readonly progress: (progress: number) => void;
  /** Posts what the job has so far, for a caller that may end it. */
  readonly interim: (output: unknown) => void;
  /** Runs a format's `assist` on a spare core. Undefined when no other core could see these bytes. */
  readonly shareFor: (format: string, bytes: Uint8Array) => ((job: unknown) => Promise<void>) | undefined;
}
