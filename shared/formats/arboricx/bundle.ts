import type { Finding } from '../../inspection/finding';
import type { Programs } from '../../inspection/structure';
import type { Host } from '../format';
import { readContainer, type Container } from './container/read';
import type { SectionDigests } from './container/digests';
import type { DecodedManifest } from './manifest/model';
import { NodeTable } from './nodes/hashed/table';
import { programsOf } from './programs';
import { manifestOf, verifyBundle, type BundleIndex } from './verify';

/** All that could be read. A valid bundle has every part. */
export interface BundleParts {
  readonly bytes: Uint8Array;
  readonly container: Container;
  readonly digests: SectionDigests;
  readonly manifest: DecodedManifest | undefined;
  readonly nodes: NodeTable | undefined;
  readonly programs: Programs | undefined;
}

export interface Bundle extends BundleParts {
  readonly findings: readonly Finding[];
}

export async function openBundle(bytes: Uint8Array, host: Host): Promise<Bundle> {
  const { findings, index } = await verifyBundle(bytes, host);
  return { ...assembleBundle(bytes, index, host), findings };
}

export function assembleBundle(bytes: Uint8Array, index: BundleIndex | undefined, { sha256 }: Host): BundleParts {
  const container = readContainer(bytes);
  const manifest = manifestOf(bytes, container);
  const nodes = index?.nodes && new NodeTable(bytes, index.nodes, sha256);
  return {
    bytes,
    container,
    digests: index?.digests ?? [],
    manifest,
    nodes,
    programs: nodes && programsOf(nodes, manifest, sha256),
  };
}
