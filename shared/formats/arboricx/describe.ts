import { hexPreview } from '../../bytes/hex';
import { byteSize, counted } from '../../bytes/quantity';
import { slice } from '../../bytes/range';
import { printable } from '../../bytes/text';
import { field, withUnclaimed, type Field } from '../../inspection/field';
import type { Structure } from '../../inspection/structure';
import type { BundleParts } from './bundle';
import { sectionName, type Section } from './container/read';
import { directoryField, headerField } from './container/fields';
import { metadataOf } from './manifest';
import { NodeFields } from './nodes/fields';

export function describeBundle(bundle: BundleParts): Structure {
  const { bytes, container, nodes, programs } = bundle;
  const { header, directory, sections } = container;
  const nodeFields = new NodeFields(bundle);
  const fields = sections
    .filter(({ data }) => data.length > 0)
    .map((section) => sectionField(bundle, section, nodeFields));
  if (header && directory)
    fields.unshift(headerField(header, directory), directoryField(directory, sections, bundle.digests));

  const metadata = metadataOf(bundle.manifest);
  const labelled = { Description: metadata.description, Licence: metadata.license, 'Created by': metadata.createdBy };
  return {
    title: printable([metadata.package, metadata.version].filter(Boolean).join(' '), 120) || undefined,
    summary: nodes && programs ? [counted(nodes.count, 'node'), counted(programs.exports.length, 'export')] : [],
    facts: Object.entries(labelled).flatMap(([label, value]) => (value ? { label, value: printable(value, 500) } : [])),
    fields: withUnclaimed(bytes, { offset: 0, length: bytes.length }, fields),
    programs,
  };
}

function sectionField(
  { bytes, container, manifest, nodes }: BundleParts,
  section: Section,
  nodeFields: NodeFields,
): Field {
  const { data } = section;
  if (section === container.manifest && manifest) {
    return field('manifest', 'group', data, {
      note: manifest.encoding === 'cbor' ? 'CBOR' : undefined,
      meaning: 'Says what the bundle holds, how to run it and what it exports.',
      children: withUnclaimed(bytes, data, manifest.fields(nodeFields.reference)),
    });
  }
  if (section === container.nodes) {
    return field('nodes', 'group', data, {
      note: nodes && counted(nodes.count, 'entry', 'entries'),
      meaning: 'Every distinct subtree, stored once under its hash.',
      children: nodeFields.sectionChildren(data),
    });
  }
  return field(`${sectionName(section)} section`, 'bytes', data, {
    value: hexPreview(slice(bytes, data), 8),
    note: byteSize(data.length),
    meaning: 'A section that this reader skips.',
  });
}
