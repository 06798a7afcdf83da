import { hexOffset } from '../../bytes/hex';
import { counted } from '../../bytes/quantity';
import { between } from '../../bytes/range';
import { crcValue, spanning } from '../../inspection/content';
import { withUnclaimed, type Field, type FieldDetails } from '../../inspection/field';
import type { Package } from './layout';
import type { RootCheck } from './merkle';
import { entryField, secondsNote, sectionField } from './section-fields';
import { FLAG_NAMES } from './shapes';
import { publisherVerdict } from './verdicts';
import type { PackageIndex } from './verify';

export function packageFields(bytes: Uint8Array, escx: Package, index: PackageIndex | undefined): Field[] {
  const { littleEndian, sections = [] } = escx;
  const views = sections.map((section, i) => ({ bytes, littleEndian, section, verified: index?.sections[i], index }));
  const placed = views.filter(({ section }) => !section.obstacle && section.range.length > 0);
  return withUnclaimed(bytes, between(0, bytes.length), [
    ...group('header', headerFields(escx), { meaning: 'Names the format and sizes the package.' }),
    ...group('section table', views.map(entryField), {
      value: counted(sections.length, 'entry', 'entries'),
      meaning: 'One entry of 32 bytes for each section.',
    }),
    ...placed.map(sectionField),
    ...group('trailer', trailerFields(escx, index), { meaning: "The publisher's signature of all sections." }),
  ]);
}

function group(name: string, children: readonly Field[], details: FieldDetails): Field[] {
  return children.length > 0 ? [spanning(name, 'group', children, details)] : [];
}

function headerFields({ header, headerCrc }: Package): Field[] {
  if (!header.isWhole) return header.fields();
  const flags = header.number('flags').value;
  return header.fields({
    flags: { value: hexOffset(flags), note: FLAG_NAMES.filter((_, bit) => flags & (1 << bit)).join(', ') || 'none' },
    'header CRC': crcValue(header.number('header CRC').value, headerCrc),
  });
}

function trailerFields({ trailer }: Package, index: PackageIndex | undefined): Field[] {
  if (!trailer?.isWhole) return trailer?.fields() ?? [];
  return trailer.fields({
    'Merkle root': index && rootVerdict(index.root),
    signature: { note: publisherVerdict(index) },
    'signed at': secondsNote(trailer.u64('signed at')),
  });
}

function rootVerdict(root: RootCheck | undefined): FieldDetails {
  if (!root) return { note: 'not checked' };
  return {
    note: root.reading ? `matches the ${root.reading} sections` : 'does not match',
    facts: () => [{ label: 'Merkle root', value: root.computed, computed: true }],
  };
}
