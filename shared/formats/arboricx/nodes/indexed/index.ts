import { hexOffset, hexPreview } from '../../../../bytes/hex';
import { counted, grouped } from '../../../../bytes/quantity';
import { slice } from '../../../../bytes/range';
import { COMPLETE } from '../../../../calculus/closure';
import type { Dag } from '../../../../calculus/dag';
import { childrenFirst } from '../../../../calculus/walk';
import type { Host } from '../../../format';
import type { Findings } from '../../codes';
import { NODE_COUNT_SIZE } from '../../constants';
import { spaceForHashes } from '../../node-hash';
import { checkNamed, checkUse } from '../check';
import { NodeFields, type Described } from '../fields';
import type { NodeKind, NodesToCheck } from '../kind';
import { INDEXED_LOOK } from './look';
import { countSizeOf, INDEX_SIZE, recordSize } from './records';
import { findRepeats } from './repeats';
import { scanRecords } from './scan';
import { IndexedNodes, type IndexedIndex } from './table';
import { indexBytes, sectionSize, writeRecords } from './write';

export const indexedNodes: NodeKind = {
  referenceSize: INDEX_SIZE,
  meaning: 'The subtrees, children before their parents. A node is named by its position.',
  countSize: (bytes, data) => countSizeOf(bytes, data) ?? NODE_COUNT_SIZE,
  startChecking: (nodes, host, findings) => () => Promise.resolve(check(nodes, host, findings)),
  open: (bytes, index, host) => new IndexedNodes(bytes, index as IndexedIndex, host),
  withHashes: (nodes) => (nodes as IndexedNodes).hashedIndex(),
  fields: (bundle) => new NodeFields(bundle as Described<IndexedNodes>, INDEXED_LOOK),

  plan(dag, roots, { countSize }) {
    const order = childrenFirst(dag, roots)!;
    const numbers = new Int32Array(dag.left.length);
    order.forEach((node, number) => (numbers[node] = number));
    return {
      length: sectionSize(dag, order, countSize),
      fill: (space) => writeRecords(space, dag, order, numbers, countSize),
      references: roots.map((root) => indexBytes(numbers[root]!)),
    };
  },
};

function check({ bytes, section, manifest }: NodesToCheck, host: Host, findings: Findings): IndexedIndex | undefined {
  const { data, isCut } = section;
  const countSize = countSizeOf(bytes, data);
  if (countSize === undefined) {
    if (isCut) return undefined;
    if (data.length < NODE_COUNT_SIZE + recordSize(0)) {
      findings.add(
        'nodes-truncated',
        data,
        `The nodes section has ${counted(data.length, 'byte')}, too few for a node.`,
      );
    } else {
      const message = `The layout of the nodes section is not one we know. It starts with ${hexPreview(slice(bytes, data))}; expected a count of 4 or 8 bytes, and then the record of a leaf.`;
      findings.add('unknown-layout', { offset: data.offset, length: NODE_COUNT_SIZE }, message);
    }
    return undefined;
  }
  const { isWhole, ...scanned } = scanRecords(bytes, section, countSize, findings);
  const repeats = findRepeats(bytes, scanned.links);
  // In shared memory, the hashes that one thread computes serve all.
  const hashes = bytes.buffer instanceof ArrayBuffer ? undefined : spaceForHashes(scanned.status.length, bytes);
  const nodes = new IndexedNodes(bytes, { ...scanned, dag: repeats.dag, countSize, hashes }, host);
  if (isWhole && manifest?.isWhole) {
    const named = checkNamed(nodes, manifest, findings);
    checkUse(nodes, manifest, named, reached(scanned.links, [...named.roots, ...named.exports]), findings);
  }
  if (repeats.first && findings.errors.length === 0) {
    const { node, original } = repeats.first;
    const others = repeats.count > 1 ? `, and ${grouped(repeats.count - 1)} more after it are repeats too` : '';
    const message = `Node ${node} is the same tree as node ${original} at ${hexOffset(scanned.starts[original]!)}${others}; each is expected once.`;
    findings.add('node-repeated', nodes.entryOf(node), message);
  }
  return nodes.index;
}

/** Children come first, so one sweep from the end finds all that the roots reach. */
function reached({ left, right }: Dag, roots: readonly number[]): Uint8Array {
  const states = new Uint8Array(left.length);
  for (const root of roots) if (root >= 0) states[root] = COMPLETE;
  for (let node = left.length - 1; node >= 0; node--) {
    if (states[node] !== COMPLETE) continue;
    if (left[node]! >= 0) states[left[node]!] = COMPLETE;
    if (right[node]! >= 0) states[right[node]!] = COMPLETE;
  }
  return states;
}
