import { DagBuilder } from '../calculus/dag-builder';
import { TreeComparer, type TreeDifferences } from '../calculus/difference';
import { spellName } from '../languages/tree/syntax/names';
import { childrenFirst } from '../calculus/walk';
import type { Bundle } from '../formats/arboricx/bundle';
import { contentOf, type Content } from '../formats/arboricx/writer/content';
import { numberChooser } from './changed-number';
import { NumberedMap, propertiesOf } from './properties';

export interface ExportSummary {
  name: string;
  hash: string;
}

export interface ChangedExport extends TreeDifferences {
  name: string;
  /** Hashes. */
  before: string;
  after: string;
}

/** Printable text. A side that lacks the field has null. */
interface MetadataChange {
  field: string;
  before: string | null;
  after: string | null;
}

/** Plain data: it is what `diff --json` prints. */
export interface Comparison {
  same: boolean;
  exports: {
    added: ExportSummary[];
    removed: ExportSummary[];
    renamed: { from: string; to: string; hash: string }[];
    changed: ChangedExport[];
    unchanged: number;
  };
  metadata: MetadataChange[];
  /** Of the nodes that exports reach. */
  nodes: { shared: number; added: number; removed: number };
}

/** An export whose node is in the dag of both bundles together, where equal trees are one node. */
interface Entry extends ExportSummary {
  node: number;
}

interface Side {
  readonly entries: Map<string, Entry>;
  readonly properties: Map<string, string>;
  readonly defaultExport: Entry;
}

/** Takes two valid bundles. `exportsOnly` is for one that was packed from a source, which has no say in the rest. */
export function compareBundles(beforeBundle: Bundle, afterBundle: Bundle, { exportsOnly = false } = {}): Comparison {
  const builder = new DagBuilder();
  const before = sideOf(beforeBundle, builder);
  const beforeNodes = builder.size;
  const after = sideOf(afterBundle, builder);
  const dag = builder.finish();
  const roots = [...after.entries.values()].map(({ node }) => node);
  const added = builder.size - beforeNodes;
  const shared = childrenFirst(dag, roots)!.length - added;

  const exports = compareExports(before.entries, after.entries, new TreeComparer(dag, numberChooser(dag)));
  const metadata = exportsOnly ? [] : compareProperties(before.properties, after.properties);
  const [from, to] = [before.defaultExport, after.defaultExport];
  // The default is a root, not a name: between exports that are the same tree, it is all one.
  if (from.name !== to.name && from.node !== to.node) {
    metadata.push({ field: 'default export', before: spellName(from.name), after: spellName(to.name) });
  }
  const changes = [exports.added, exports.removed, exports.renamed, exports.changed, metadata];
  const same = changes.every((list) => list.length === 0);
  return { same, exports, metadata, nodes: { shared, added, removed: beforeNodes - shared } };
}

function sideOf(bundle: Bundle, builder: DagBuilder): Side {
  const content: Required<Content> = contentOf(bundle);
  const nodes = builder.addTrees(content.exports.map(({ tree }) => tree));
  const all = content.exports.map(({ name, tree }, i) => ({
    name,
    node: nodes[i]!,
    hash: bundle.programs!.hashOf(tree.root),
  }));
  const entries = new NumberedMap<Entry>();
  for (const entry of all) entries.add(spellName(entry.name), entry);
  return { entries, properties: propertiesOf(bundle, content), defaultExport: all[0]! };
}

function compareExports(
  before: Map<string, Entry>,
  after: Map<string, Entry>,
  comparer: TreeComparer,
): Comparison['exports'] {
  const exports: Comparison['exports'] = { added: [], removed: [], renamed: [], changed: [], unchanged: 0 };
  const goneByNode = new Map<number, Entry[]>();
  const gone = new Set([...before].filter(([key]) => !after.has(key)).map(([, entry]) => entry));
  for (const entry of [...gone].reverse()) {
    if (!goneByNode.get(entry.node)?.push(entry)) goneByNode.set(entry.node, [entry]);
  }
  for (const [key, { name, hash, node }] of after) {
    const old = before.get(key);
    const renamed = old ? undefined : goneByNode.get(node)?.pop();
    if (renamed) {
      gone.delete(renamed);
      exports.renamed.push({ from: renamed.name, to: name, hash });
    } else if (!old) exports.added.push({ name, hash });
    else if (old.node === node) exports.unchanged++;
    else exports.changed.push({ name, before: old.hash, after: hash, ...comparer.differences(old.node, node) });
  }
  exports.removed = [...gone].map(({ name, hash }) => ({ name, hash }));
  return exports;
}

function compareProperties(before: Map<string, string>, after: Map<string, string>): MetadataChange[] {
  return [...new Set([...before.keys(), ...after.keys()])]
    .map((field) => ({ field, before: before.get(field) ?? null, after: after.get(field) ?? null }))
    .filter((change) => change.before !== change.after);
}
