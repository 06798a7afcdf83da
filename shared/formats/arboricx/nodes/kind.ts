import type { ByteRange } from '../../../bytes/range';
import type { Sha256 } from '../../../bytes/sha256';
import type { Dag } from '../../../calculus/dag';
import type { Host } from '../../format';
import type { Findings } from '../codes';
import type { Section } from '../container/model';
import type { Manifest } from '../manifest/model';
import type { Described, NodeFields } from './fields';
import type { NodeIndex, Nodes } from './table';

export interface NodesToCheck {
  readonly bytes: Uint8Array;
  readonly section: Section;
  readonly manifest: Manifest | undefined;
  /** The hash domain that holds for the file. */
  readonly domain: string;
}

/** How one bundle writes its nodes. */
export interface NodeStyle {
  readonly countSize: number;
  readonly domain: string;
}

export interface PlannedNodes {
  readonly length: number;
  fill(space: Uint8Array): void;
  /** What names each of the roots that were given. */
  readonly references: readonly Uint8Array[];
}

/** All that differs between nodes that name their children by hash and by index. */
export interface NodeKind {
  readonly referenceSize: number;
  /** What the nodes section is, for its field. */
  readonly meaning: string;
  countSize(bytes: Uint8Array, data: ByteRange): number;
  /** The caller does its own work before it calls the result, while a second core may have started. */
  startChecking(nodes: NodesToCheck, host: Host, findings: Findings): () => Promise<NodeIndex | undefined>;
  open(bytes: Uint8Array, index: NodeIndex, host: Host): Nodes;
  /** Computes the hashes that `open` would leave until they are needed. */
  withHashes(nodes: Nodes): NodeIndex;
  fields(bundle: Described): NodeFields;
  /** `dag` holds only what the roots reach, each tree once. */
  plan(dag: Dag, roots: readonly number[], style: NodeStyle, sha256: Sha256): PlannedNodes;
}
