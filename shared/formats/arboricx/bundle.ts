import type { Finding } from '../../inspection/finding';
import type { Programs } from '../../inspection/structure';
import type { Host } from '../format';
import type { SectionDigests } from './container/digests';
import type { Container, DigestedSection } from './container/model';
import { readFrame, type Frame } from './frame';
import { nodeKindOf } from './nodes';
import type { HashedNodes } from './nodes/hashed/table';
import type { Nodes } from './nodes/table';
import { programsOf } from './programs';
import { verifyBundle, type BundleIndex } from './verify';

/** All that could be read. A valid bundle has every part. */
export interface BundleParts extends Frame {
  readonly bytes: Uint8Array;
  readonly isVerified: boolean;
  readonly digests: SectionDigests;
  readonly fileDigest: Uint8Array | undefined;
  readonly nodes: Nodes | undefined;
  readonly programs: Programs | undefined;
}

export interface Bundle extends BundleParts {
  readonly findings: readonly Finding[];
}

/** One that holds hashes and digests, which a repair can be proven by. */
export interface HashedBundle extends Bundle {
  readonly container: Container<DigestedSection>;
  readonly nodes: HashedNodes | undefined;
}

export function isHashed(bundle: Bundle): bundle is HashedBundle {
  return bundle.dialect.directory === 'digested' && bundle.dialect.nodes === 'hashed';
}

export async function openBundle(bytes: Uint8Array, host: Host): Promise<Bundle> {
  const { findings, index } = await verifyBundle(bytes, host);
  return { ...assembleBundle(bytes, index, host), findings };
}

export function assembleBundle(bytes: Uint8Array, index: BundleIndex | undefined, host: Host): BundleParts {
  const frame = readFrame(bytes);
  const nodes = index?.nodes && nodeKindOf(frame.dialect).open(bytes, index.nodes, host);
  return {
    ...frame,
    bytes,
    isVerified: index !== undefined,
    digests: index?.digests ?? [],
    fileDigest: index?.fileDigest,
    nodes,
    programs: nodes && programsOf(nodes, frame.manifest, host.sha256),
  };
}
