import type { Format, Report } from '../../shared/formats/format';
import { FORMATS } from '../../shared/formats/registry';
import type { RemedyOutcome } from '../../shared/inspection/remedy';
import { nodeHost } from '../node/host';
import { nativeSha256 } from '../node/sha256';
import type { Progress } from './jobs';

export interface FileInput {
  readonly format: string;
  readonly bytes: Uint8Array;
  readonly fileName?: string;
  readonly publicKey?: Uint8Array;
}

export async function verify({ format, bytes, ...options }: FileInput, progress: Progress): Promise<Report> {
  return (await load(format)).verify(bytes, nodeHost(format, bytes, { ...options, progress }));
}

export async function assist({ format, job }: { format: string; job: unknown }): Promise<void> {
  (await load(format)).assist?.(job, { sha256: nativeSha256 });
}

export async function remedy(
  { format, bytes, id, ...options }: FileInput & { id: string },
  progress: Progress,
): Promise<RemedyOutcome> {
  const found = (await load(format)).remedies?.find((candidate) => candidate.id === id);
  if (!found) return { done: false, reason: 'Files of this format cannot be repaired or rewritten.' };
  return found.apply(bytes, nodeHost(format, bytes, { ...options, progress }));
}

function load(id: string): Promise<Format> {
  return FORMATS.find((format) => format.id === id)!.load();
}
