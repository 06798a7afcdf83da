import type { Format, Host, Report } from '../../shared/formats/format';
import { FORMATS } from '../../shared/formats/registry';
import type { Fix } from '../../shared/inspection/fix';
import type { RemedyOutcome } from '../../shared/inspection/remedy';
import type { JobContext } from './job-context';

export interface FileInput {
  readonly format: string;
  readonly bytes: Uint8Array;
  readonly fileName?: string;
  readonly publicKey?: Uint8Array;
  readonly skipsCauses?: boolean;
}

export async function verify(input: FileInput, context: JobContext): Promise<Report> {
  return (await load(input.format)).verify(input.bytes, hostFor(input, context));
}

export async function hashes(
  { format, bytes, index }: FileInput & { index: unknown },
  { sha256 }: JobContext,
): Promise<unknown> {
  return (await load(format)).withHashes?.(bytes, index, { sha256 }) ?? index;
}

export async function assist({ format, job }: { format: string; job: unknown }, { sha256 }: JobContext): Promise<void> {
  await (await load(format)).assist?.(job, { sha256 });
}

export async function remedy(
  { id, ...input }: FileInput & { id: string },
  context: JobContext,
): Promise<RemedyOutcome> {
  const found = (await load(input.format)).remedies?.find((candidate) => candidate.id === id);
  if (!found) return { done: false, reason: 'Files of this format cannot be repaired or rewritten.' };
  return found.apply(input.bytes, hostFor(input, context));
}

export async function fix(
  { fix: wanted, ...input }: FileInput & { fix: Fix },
  context: JobContext,
): Promise<RemedyOutcome> {
  const outcome = await (await load(input.format)).fix?.(input.bytes, wanted, hostFor(input, context));
  return outcome ?? { done: false, reason: 'Files of this format cannot be rewritten.' };
}

function hostFor({ format, bytes, ...options }: FileInput, { sha256, progress, shareFor }: JobContext): Host {
  return { ...options, sha256, progress, share: shareFor(format, bytes) };
}

function load(id: string): Promise<Format> {
  return FORMATS.find((format) => format.id === id)!.load();
}
