import type { Tree } from '../../shared/calculus/dag';
import { contentText } from '../../shared/program/content-text';
import { offersOf, pack as packInputs } from '../../shared/program/pack';
import type { AnyInput } from '../../shared/program/input';
import { bundleOfTree, openBundle } from '../../shared/program/bundles';
import type { JobContext } from './job-context';

export function pack(
  { inputs, ...options }: { inputs: AnyInput[] } & Parameters<typeof packInputs>[1],
  { sha256 }: JobContext,
): ReturnType<typeof packInputs> {
  return packInputs(inputs, options, { sha256 });
}

export function packable({ inputs }: { inputs: AnyInput[] }, { sha256 }: JobContext): ReturnType<typeof offersOf> {
  return offersOf(inputs, { sha256 });
}

export function bundleTree({ name, tree }: { name: string; tree: Tree }, { sha256 }: JobContext): Promise<Uint8Array> {
  return bundleOfTree(name, tree, sha256);
}

export async function content(
  { bytes }: { bytes: Uint8Array },
  { sha256 }: Pick<JobContext, 'sha256'>,
): Promise<string> {
  return contentText(await openBundle(bytes, { sha256 }));
}
