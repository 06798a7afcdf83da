import type { Tree } from '../../shared/calculus/dag';
import type { Limits } from '../../shared/calculus/limits';
import { contentText } from '../../shared/formats/arboricx/authoring/content-text';
import { pack as packInputs } from '../../shared/formats/arboricx/authoring/pack';
import { writeBundle } from '../../shared/formats/arboricx/authoring/write';
import { openBundle } from '../../shared/formats/arboricx/bundle';
import { nativeSha256 } from '../node/sha256';

const HOST = { sha256: nativeSha256 };

export function pack({
  inputs,
  limits,
}: {
  inputs: { name: string; bytes: Uint8Array }[];
  limits: Limits;
}): ReturnType<typeof packInputs> {
  return packInputs(inputs, { limits }, HOST);
}

export function bundleTree({ name, tree }: { name: string; tree: Tree }): Uint8Array {
  return writeBundle({ exports: [{ name, tree }] }, nativeSha256);
}

export async function content({ bytes }: { bytes: Uint8Array }): Promise<string> {
  return contentText(await openBundle(bytes, HOST));
}
