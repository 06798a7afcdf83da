import { hexOffset, toHex } from '../../bytes/hex';
import { byteSize } from '../../bytes/quantity';
import { between, endOf, type Located } from '../../bytes/range';
import { utcTime } from '../../bytes/time';
import { bytesValue, spanning, textValue } from '../../inspection/content';
import { field, withUnclaimed, type Fact, type Field, type FieldDetails } from '../../inspection/field';
import { isCompressed, openSection, readingThatGives, READINGS, type Digests } from './content';
import type { Section } from './layout';
import { ATTESTATION, ATTESTATION_TYPES, COMPRESSIONS, ESCIR_HEADER } from './shapes';
import { Struct } from './struct';
import { witnessVerdict } from './verdicts';
import type { PackageIndex, SectionIndex } from './verify';

/** What the fields of one section are made from. */
interface SectionView {
  readonly bytes: Uint8Array;
  readonly littleEndian: boolean;
  readonly section: Section;
  readonly verified: SectionIndex | undefined;
  readonly index: PackageIndex | undefined;
}

export function entryField({ section, verified }: SectionView, position: number): Field {
  const { entry, name, range, obstacle } = section;
  const target = obstacle ? undefined : range;
  const children = entry.fields({
    type: { note: section.type?.name ?? 'unknown' },
    offset: { value: hexOffset(range.offset), target },
    compression: { note: compressionOf(section) },
    checksum: verified && {
      note: checksumVerdict(section, verified.digests),
      facts: () => digestFacts(section, verified.digests),
    },
  });
  return spanning(`entry ${position}`, 'group', children, {
    value: name,
    meaning: 'Where one section is, how it is stored, and its checksum.',
    target,
  });
}

export function sectionField(view: SectionView): Field {
  const { bytes, section, verified } = view;
  const { name, type, range } = section;
  const details: FieldDetails = {
    meaning: type?.meaning ?? 'A section of a type that the format does not define.',
    part: { name: type?.fileName ?? `section-${section.typeId}.bin`, read: () => openSection(bytes, section) },
    facts: () => [...digestFacts(section, verified?.digests ?? {}), ...recordFacts(view)],
  };
  if (isCompressed(section)) {
    const note = `${compressionOf(section)}, declared to expand to ${byteSize(section.entry.number('expanded size').value)}`;
    return field(name, 'bytes', range, { value: byteSize(range.length), note, ...details });
  }
  const children = recordFields(view, bytes.subarray(0, endOf(range)), range.offset);
  if (children.length > 0) {
    return field(name, 'group', range, {
      value: byteSize(range.length),
      children: withUnclaimed(bytes, range, children),
      ...details,
    });
  }
  const isText = name === 'manifest' || name === 'LICENSE';
  const shown = (isText ? textValue : bytesValue)(bytes, range);
  return field(name, isText ? 'text' : 'bytes', range, { ...shown, note: byteSize(range.length), ...details });
}

export function secondsNote(seconds: Located<bigint>): FieldDetails {
  return { note: utcTime(seconds.value * 1000n) };
}

/** The fields of a section's content, which runs from `offset` to the end of `source`. */
function recordFields({ section, littleEndian, index }: SectionView, source: Uint8Array, offset: number): Field[] {
  if (section.name === 'attestation.q') {
    const record = new Struct(ATTESTATION, source, offset, littleEndian);
    if (!record.isWhole) return record.fields();
    return record.fields({
      type: { note: ATTESTATION_TYPES[record.number('type').value] ?? 'unknown' },
      'witness signature': { note: witnessVerdict(index) },
      'attested at': secondsNote(record.u64('attested at')),
    });
  }
  if (section.name !== 'domain.escx') return [];
  const header = new Struct(ESCIR_HEADER, source, offset, littleEndian);
  const rest = between(endOf(header), source.length);
  if (!header.isWhole || rest.length === 0 || isCompressed(section)) return header.fields();
  const meaning = 'The bytecode and its tables. Their encoding is not published, so they are not decoded.';
  return [...header.fields(), field('bytecode', 'bytes', rest, { ...bytesValue(source, rest), meaning })];
}

/** Values inside compressed data have no bytes of their own, so they are facts of the section. */
function recordFacts(view: SectionView): Fact[] {
  const head = view.verified?.head;
  return (head ? recordFields(view, head, 0) : []).map(({ name, value = '', note }) => ({
    label: name,
    value: note ? `${value} (${note})` : value,
  }));
}

function compressionOf({ entry }: Section): string {
  return COMPRESSIONS[entry.number('compression').value] ?? 'unknown compression';
}

function checksumVerdict(section: Section, digests: Digests): string {
  const reading = readingThatGives(digests, section.entry.bytes('checksum').value);
  if (!reading) return digests.expanded ? 'does not match' : 'not checked';
  return isCompressed(section) ? `matches the ${reading} bytes` : 'matches';
}

function digestFacts(section: Section, digests: Digests): Fact[] {
  return READINGS.flatMap((reading) => {
    const digest = digests[reading];
    if (!digest || (reading === 'expanded' && !isCompressed(section))) return [];
    return { label: isCompressed(section) ? `SHA3-256, ${reading}` : 'SHA3-256', value: toHex(digest), computed: true };
  });
}
