import { MAX_FILE_BYTES, tooLarge } from '../../../bytes/limits';
import { grouped } from '../../../bytes/quantity';
import type { Sha256 } from '../../../bytes/sha256';
import { DagBuilder } from '../../../calculus/dag-builder';
import { HEADER_SIZE, SECTION_MANIFEST, SECTION_NODES } from '../constants';
import { MAX_INDEXED_NODES, MAX_MANIFEST_ENTRIES } from '../limits';
import { nodeKindOf } from '../nodes';
import { ByteWriter } from './byte-writer';
import type { Content } from './content';
import { setField, usualStyle, type EntryStyle, type Style } from './style';
import { Unwritable } from './unwritable';
import { manifestBytes } from './write-manifest';

export { Unwritable };

interface PlannedSection {
  readonly type: number;
  readonly version?: number;
  readonly flags?: number;
  readonly entry: EntryStyle;
  readonly length: number;
  fill(space: Uint8Array): void;
}

/** The canonical bundle: the same content in the same style always gives the same bytes. Throws `Unwritable`. */
export function writeBundle(content: Content, sha256: Sha256, style: Style = usualStyle()): Uint8Array {
  checkExports(content);
  const builder = new DagBuilder();
  const roots = builder.addTrees(content.exports.map(({ tree }) => tree));
  if (builder.size > MAX_INDEXED_NODES)
    throw new Unwritable(`There are ${grouped(builder.size)} nodes; the limit is ${grouped(MAX_INDEXED_NODES)}.`);
  const nodeStyle = { countSize: style.countSize, domain: style.texts.treeHashDomain };
  const nodes = nodeKindOf(style.dialect).plan(builder.finish(), roots, nodeStyle, sha256);

  const copyOf = (data: Uint8Array) => ({ length: data.length, fill: (space: Uint8Array) => space.set(data) });
  const required = [
    { type: SECTION_MANIFEST, entry: style.manifestEntry, ...copyOf(manifestBytes(content, nodes.references, style)) },
    { type: SECTION_NODES, entry: style.nodesEntry, ...nodes },
  ];
  const optional = (content.sections ?? []).map((section) => ({
    ...section,
    entry: style.nodesEntry,
    ...copyOf(section.data),
  }));
  return layOut([...(style.areNodesFirst ? required.reverse() : required), ...optional], style, sha256);
}

function layOut(sections: readonly PlannedSection[], { dialect, minor, flags }: Style, sha256: Sha256): Uint8Array {
  let offset = sections.reduce((sum, { entry }) => sum + entry.template.length, HEADER_SIZE);
  const size = sections.reduce((sum, { length }) => sum + length, offset);
  if (size > MAX_FILE_BYTES) throw new Unwritable(`The bundle is too large: ${tooLarge(size, MAX_FILE_BYTES)}.`);
  const bytes = new Uint8Array(size);
  const head = new ByteWriter().bytes(dialect.magic).u16(1).u16(minor).u32(sections.length);
  head.bytes(flags).u64(HEADER_SIZE);
  for (const section of sections) {
    const space = bytes.subarray(offset, offset + section.length);
    section.fill(space);
    const { template, places } = section.entry;
    const entry = new Uint8Array(template);
    const values = { ...section, offset };
    for (const name of ['type', 'version', 'flags', 'offset', 'length'] as const) {
      if (values[name] !== undefined) setField(entry, places[name], values[name]);
    }
    if (places.digest) entry.set(sha256.digest(space), places.digest.offset);
    head.bytes(entry);
    offset += section.length;
  }
  bytes.set(head.finish());
  return bytes;
}

function checkExports({ exports }: Content): void {
  if (exports.length === 0) throw new Unwritable('A bundle needs at least one export.');
  if (exports.some(({ name }) => name === '')) throw new Unwritable('An export needs a name.');
  if (exports.length > MAX_MANIFEST_ENTRIES) {
    throw new Unwritable(
      `There are ${grouped(exports.length)} exports; the limit is ${grouped(MAX_MANIFEST_ENTRIES)}.`,
    );
  }
}
