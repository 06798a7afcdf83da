import { contains, type ByteRange } from '../../bytes/range';
import type { Sha256 } from '../../bytes/sha256';
import { UNKNOWN } from '../../calculus/dag';
import type { Programs } from '../../inspection/structure';
import type { Manifest } from './manifest/model';
import { hashDag } from './node-hash';
import type { NodeTable } from './nodes/hashed/table';

export function programsOf(nodes: NodeTable, manifest: Manifest | undefined, sha256: Sha256): Programs {
  const roots = manifest?.roots?.items ?? [];
  const entries = manifest?.exports?.items ?? [];
  const exports = entries.map(({ name, root, entry }) => ({
    name: name.value,
    node: nodes.resolve(root.offset),
    range: entry,
  }));
  const references = [...roots.map(({ hash }) => hash), ...entries.map(({ root }) => root)].map(
    ({ offset, length }) => ({
      range: { offset, length },
      node: nodes.resolve(offset),
    }),
  );
  const defaultRoot = roots.find(({ role }) => role.value === 'default') ?? roots[0];
  const defaultNode = defaultRoot && nodes.resolve(defaultRoot.hash.offset);

  const referenceAt = (offset: number, entry: number | undefined): ByteRange | undefined =>
    (entry === undefined ? references.map(({ range }) => range) : nodes.childRanges(entry)).find((range) =>
      contains(range, offset),
    );

  return {
    dag: nodes.index.dag,
    exports,
    defaultExport: exports.find(({ node }) => node === defaultNode) ?? exports[0],
    nodesWithPrefix: (prefix, limit) => nodes.withPrefix(prefix, limit),
    hashOf: (node) => nodes.storedHash(node),
    nodeWithHash: (hash) => nodes.withHash(hash),
    entryOf: (node) => nodes.entryOf(node),
    nodeAt(offset) {
      const entry = nodes.entryAt(offset);
      const reference = referenceAt(offset, entry);
      const node = reference
        ? nodes.resolve(reference.offset)
        : (entry ?? exports.find(({ range }) => contains(range, offset))?.node);
      return node === UNKNOWN ? undefined : node;
    },
    parentsOf: (node, limit) => nodes.parentReferences(node, limit),
    mentionsOf: (node) => references.filter((reference) => reference.node === node).map(({ range }) => range),
    hashAll: (dag) => hashDag(dag, sha256),
  };
}
