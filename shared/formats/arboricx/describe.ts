import { hexPreview, toHex } from '../../bytes/hex';
import { byteSize, counted } from '../../bytes/quantity';
import { slice } from '../../bytes/range';
import { printable } from '../../bytes/text';
import { field, withUnclaimed, type Field } from '../../inspection/field';
import type { Structure } from '../../inspection/structure';
import type { BundleParts } from './bundle';
import { sectionName, type Section } from './container/model';
import { directoryField, headerField } from './container/fields';
import { VERSION_1_0 } from './dialects';
import { metadataOf } from './manifest';
import { nodeKindOf } from './nodes';
import type { NodeFields } from './nodes/fields';

export function describeBundle(bundle: BundleParts): Structure {
  const { bytes, container, dialect, fileDigest, nodes, programs } = bundle;
  const { header, directory, sections } = container;
  const nodeFields = nodeKindOf(dialect).fields(bundle);
  const fields = sections
    .filter(({ data }) => data.length > 0)
    .map((section) => sectionField(bundle, section, nodeFields));
  if (header && directory)
    fields.unshift(headerField(header, directory), directoryField(bytes, directory, sections, bundle.digests));

  const metadata = metadataOf(bundle.manifest);
  const labelled = { Description: metadata.description, Licence: metadata.license, 'Created by': metadata.createdBy };
  const facts = Object.entries(labelled).flatMap(([label, value]) =>
    value ? { label, value: printable(value, 500) } : [],
  );
  return {
    title: printable([metadata.package, metadata.version].filter(Boolean).join(' '), 120) || undefined,
    dialect: header && { id: dialect.id, title: dialect.title, isOriginal: dialect.id.startsWith(VERSION_1_0.id) },
    summary: nodes && programs ? [counted(nodes.count, 'node'), counted(programs.exports.length, 'export')] : [],
    facts,
    sha256: fileDigest && toHex(fileDigest),
    fields: withUnclaimed(bytes, { offset: 0, length: bytes.length }, fields),
    programs,
  };
}

function sectionField(
  { bytes, container, dialect, manifest, nodes }: BundleParts,
  section: Section,
  nodeFields: NodeFields,
): Field {
  const { data } = section;
  if (section === container.manifest && manifest) {
    return field('manifest', 'group', data, {
      note: manifest.encoding === 'binary' ? undefined : manifest.encoding.toUpperCase(),
      meaning: 'Says what the bundle holds, how to run it and what it exports.',
      children: withUnclaimed(bytes, data, manifest.fields(nodeFields.reference)),
    });
  }
  if (section === container.nodes) {
    const kind = nodeKindOf(dialect);
    return field('nodes', 'group', data, {
      note: nodes && counted(nodes.count, 'entry', 'entries'),
      meaning: kind.meaning,
      children: nodeFields.sectionChildren(data, kind.countSize(bytes, data)),
    });
  }
  return field(`${sectionName(section)} section`, 'bytes', data, {
    value: hexPreview(slice(bytes, data), 8),
    note: byteSize(data.length),
    meaning: 'A section that this reader skips.',
  });
}
