import type { Tree } from '../../shared/calculus/dag';
import type { Limits } from '../../shared/calculus/limits';
import { contentText } from '../../shared/formats/arboricx/authoring/content-text';
import { pack as packInputs } from '../../shared/formats/arboricx/authoring/pack';
import { writeBundle } from '../../shared/formats/arboricx/authoring/write';
import { openBundle } from '../../shared/formats/arboricx/bundle';
import type { JobContext } from './job-context';

export function pack(
  {
    inputs,
    limits,
  }: {
    inputs: { name: string; bytes: Uint8Array }[];
    limits: Limits;
  },
  { sha256 }: JobContext,
): ReturnType<typeof packInputs> {
  return packInputs(inputs, { limits }, { sha256 });
}

export function bundleTree({ name, tree }: { name: string; tree: Tree }, { sha256 }: JobContext): Uint8Array {
  return writeBundle({ exports: [{ name, tree }] }, sha256);
}

export async function content(
  { bytes }: { bytes: Uint8Array },
  { sha256 }: Pick<JobContext, 'sha256'>,
): Promise<string> {
  return contentText(await openBundle(bytes, { sha256 }));
}
