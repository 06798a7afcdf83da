import { contains, type ByteRange } from '../../bytes/range';
import type { Sha256 } from '../../bytes/sha256';
import { UNKNOWN } from '../../calculus/dag';
import type { Programs } from '../../inspection/structure';
import type { Manifest } from './manifest/model';
import { hashDag } from './node-hash';
import type { Nodes } from './nodes/table';

export function programsOf(nodes: Nodes, manifest: Manifest | undefined, sha256: Sha256): Programs {
  const roots = manifest?.roots?.items ?? [];
  const entries = manifest?.exports?.items ?? [];
  const exports = entries.map(({ name, root, entry }) => ({
    name: name.value,
    node: nodes.named(root.value),
    range: entry,
  }));
  const references = [...roots.map(({ hash }) => hash), ...entries.map(({ root }) => root)].map(
    ({ offset, length, value }) => ({
      range: { offset, length },
      node: nodes.named(value),
    }),
  );
  const defaultRoot = roots.find(({ role }) => role.value === 'default') ?? roots[0];
  const defaultNode = defaultRoot && nodes.named(defaultRoot.hash.value);

  const nodeAt = (offset: number): number | undefined => {
    const holds = ({ range }: { range: ByteRange }) => contains(range, offset);
    const entry = nodes.entryAt(offset);
    if (entry === undefined) return (references.find(holds) ?? exports.find(holds))?.node;
    const child = nodes.childRanges(entry).find((range) => holds({ range }));
    return child ? nodes.resolve(child.offset) : entry;
  };

  return {
    dag: nodes.index.dag,
    exports,
    defaultExport: exports.find(({ node }) => node === defaultNode) ?? exports[0],
    nodesWithPrefix: (prefix, limit) => nodes.withPrefix(prefix, limit),
    hashOf: (node) => nodes.hashOf(node),
    knownHashOf: (node) => nodes.knownHashOf(node),
    nodeWithHash: (hash) => nodes.withHash(hash),
    entryOf: (node) => nodes.entryOf(node),
    nodeAt(offset) {
      const node = nodeAt(offset);
      return node === UNKNOWN ? undefined : node;
    },
    parentsOf: (node, limit) => nodes.parentReferences(node, limit),
    mentionsOf: (node) => references.filter((reference) => reference.node === node).map(({ range }) => range),
    hashAll: (dag) => hashDag(dag, sha256, nodes.domain),
  };
}
