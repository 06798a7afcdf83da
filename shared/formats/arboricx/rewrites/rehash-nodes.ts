import { equalBytes } from '../../../bytes/compare';
import { hexOffset, toHex } from '../../../bytes/hex';
import { counted } from '../../../bytes/quantity';
import { slice, type ByteRange } from '../../../bytes/range';
import { encodeUtf8 } from '../../../bytes/text';
import { DagBuilder } from '../../../calculus/dag-builder';
import { NONE, UNKNOWN, type Dag } from '../../../calculus/dag';
import { childrenFirst } from '../../../calculus/walk';
import { MAX_CHANGES, type Change, type RemedyOutcome } from '../../../inspection/remedy';
import type { Host } from '../../format';
import { Unwritable } from '../writer/write';
import { nodesSectionSize, writeNodesSection } from '../nodes/hashed/write';
import type { Bundle } from '../bundle';
import { EARLY_HASH_DOMAIN, HASH_DOMAIN, HASH_SIZE } from '../constants';
import { hashDag } from '../node-hash';
import { shortHash } from '../nodes/table';
import { storedHash } from '../nodes/hashed/hashing';
import { childOffset, type HashedNodes } from '../nodes/hashed/table';
import {
  ENTRY_FAULTS,
  MANIFEST_FAULTS,
  refuseDamage,
  refuseFaults,
  requireHashed,
  runRewrite,
  type Rewritten,
} from './rewrite';
import { renameNodes, replaceSection, splice } from './splice';

export function apply(file: Uint8Array, host: Host): Promise<RemedyOutcome> {
  return runRewrite(file, host, rehash);
}

function rehash(bundle: Bundle, { sha256 }: Host): Rewritten {
  requireHashed(bundle);
  refuseFaults(bundle, [...MANIFEST_FAULTS, ...ENTRY_FAULTS]);
  const nodes = bundle.nodes!;
  if (nodes.count === 0) throw new Unwritable('The bundle has no nodes.');
  const { dag, copies } = copyNodes(nodes);
  const hashes = hashDag(dag, sha256, nodes.domain);
  const newHash = (node: number) => slice(hashes, { offset: copies[node]! * HASH_SIZE, length: HASH_SIZE });

  const changes: Change[] = [];
  const manifest = rehashManifest(bundle, newHash, changes);
  if (manifest) refuseDamage(bundle, bundle.container.manifest!);
  let rehashed = 0;
  for (let node = 0; node < nodes.count; node++) {
    if (equalBytes(storedHash(bundle.bytes, nodes.index, node), newHash(node))) continue;
    if (++rehashed > MAX_CHANGES) continue;
    const message = `The hash of node ${node} becomes ${shortHash(toHex(newHash(node)))}.`;
    changes.push({ offset: nodes.index.starts[node]!, length: HASH_SIZE, message });
  }
  const merged = nodes.count - dag.left.length;
  if (changes.length === 0 && merged === 0) throw new Unwritable('Every node already has its true hash.');

  const section = new Uint8Array(nodesSectionSize(dag));
  writeNodesSection(section, dag, hashes);
  let bytes = replaceSection(bundle.bytes, 'nodes', section, sha256);
  if (manifest) bytes = replaceSection(bytes, 'manifest', manifest, sha256);
  const merging = merged > 0 ? `, and merges ${counted(merged, 'node')} that another repeats` : '';
  return { bytes, changes, summary: `Gives ${counted(rehashed, 'node')} a new hash, with every reference${merging}.` };
}

/** The trees as the stored references describe them, with equal ones merged. `copies` maps old nodes to new. */
function copyNodes(nodes: HashedNodes): { dag: Dag; copies: Int32Array } {
  const { links, starts } = nodes.index;
  const { left, right } = links;
  for (const [side, children] of [left, right].entries()) {
    const node = children.indexOf(UNKNOWN);
    if (node < 0) continue;
    const place = hexOffset(childOffset(starts[node]!, side));
    throw new Unwritable(`Node ${node} names a child at ${place} that is not in the file, so it cannot be rehashed.`);
  }
  const builder = new DagBuilder();
  const copies = new Int32Array(nodes.count).fill(UNKNOWN);
  const copyOf = (child: number) => (child === NONE ? NONE : copies[child]!);
  for (const node of childrenFirst(links, [...left.keys()])!) {
    const [first, second] = [copyOf(left[node]!), copyOf(right[node]!)];
    if (first === UNKNOWN || second === UNKNOWN) {
      throw new Unwritable(`Node ${node} at ${hexOffset(starts[node]!)} lies below itself, and a cycle has no hash.`);
    }
    copies[node] = builder.node(first, second);
  }
  return { dag: builder.finish(), copies };
}

/** Undefined when nothing in the manifest changes. */
function rehashManifest(
  bundle: Bundle,
  newHash: (node: number) => Uint8Array,
  changes: Change[],
): Uint8Array | undefined {
  const { container, manifest, dialect } = bundle;
  const start = container.manifest!.data.offset;
  const inData = ({ offset, length }: ByteRange) => ({ offset: offset - start, length });
  const { data, changed } = renameNodes(bundle, newHash);
  for (const { place, node } of changed) {
    changes.push({ ...place, message: `The reference to node ${node} becomes ${shortHash(toHex(newHash(node)))}.` });
  }
  const domain = manifest?.texts.treeHashDomain;
  const isOutdated =
    domain?.value === EARLY_HASH_DOMAIN &&
    domain.length === EARLY_HASH_DOMAIN.length &&
    dialect.texts.treeHashDomain === HASH_DOMAIN;
  if (!isOutdated) return changes.length > 0 ? data : undefined;
  changes.push({ offset: domain.offset, length: domain.length, message: `The hash domain becomes "${HASH_DOMAIN}".` });
  // In either encoding the byte before a text this short ends its length.
  data[domain.offset - start - 1]! += HASH_DOMAIN.length - EARLY_HASH_DOMAIN.length;
  return splice(data, inData(domain), encodeUtf8(HASH_DOMAIN));
}
