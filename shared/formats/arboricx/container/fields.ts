import { equalBytes } from '../../../bytes/compare';
import { hexOffset, hexPreview, toHex } from '../../../bytes/hex';
import { counted } from '../../../bytes/quantity';
import { gapsIn, slice, type ByteRange } from '../../../bytes/range';
import { decodeUtf8Leniently, quote } from '../../../bytes/text';
import { field, lazyList, numberField, type Field } from '../../../inspection/field';
import { DIGEST_SHA256, HEADER_SIZE, SECTION_CRITICAL } from '../constants';
import { sectionName, type Header, type Section } from './model';
import type { SectionDigests } from './digests';

export function headerField(header: Header, directory: ByteRange): Field {
  const { magic, major, minor } = header;
  return field(
    'header',
    'group',
    { offset: 0, length: HEADER_SIZE },
    {
      note: `version ${major.value}.${minor.value}`,
      meaning: 'Says what the file is and where its section directory lies.',
      children: [
        field('magic', 'magic', magic, {
          value: quote(decodeUtf8Leniently(magic.value)),
          exactValue: () => decodeUtf8Leniently(magic.value),
          meaning: 'Marks a bundle: "ARBORICX", or another word in the layouts before version 1.0.',
        }),
        numberField('major', 'number', major, { meaning: 'Major version of the format. Must be 1.' }),
        numberField('minor', 'number', minor, { meaning: 'Minor version of the format.' }),
        numberField('sectionCount', 'length', header.sectionCount, { meaning: 'How many entries the directory has.' }),
        numberField('flags', 'tag', header.flags, { meaning: 'Reserved. Writers put 0 here.' }),
        numberField('directoryOffset', 'number', header.directoryOffset, {
          meaning: 'Where the directory starts, usually 32.',
          target: directory,
        }),
      ],
    },
  );
}

export function directoryField(
  bytes: Uint8Array,
  directory: ByteRange,
  sections: readonly Section[],
  digests: SectionDigests,
): Field {
  if (sections.length === 0 && directory.length > 0) {
    const meaning = 'Gives the type and place of each section, in a layout that we do not know.';
    return field('directory', 'bytes', directory, { value: hexPreview(slice(bytes, directory), 8), meaning });
  }
  return field('directory', 'group', directory, {
    note: counted(sections.length, 'section'),
    meaning: `Gives the ${sections[0]?.digest ? 'type, place and digest' : 'type and place'} of each section.`,
    children: lazyList(sections.length, (index) => entryField(bytes, index, sections[index]!, digests[index])),
  });
}

function entryField(bytes: Uint8Array, index: number, section: Section, computed: Uint8Array | undefined): Field {
  const { version, flags, compression, digestAlgorithm, digest } = section;
  const name = sectionName(section);
  const known = [
    numberField('type', 'tag', section.type, {
      note: name.startsWith('type') ? 'unknown' : name,
      meaning: '1 is the manifest and 2 the nodes. Others are skipped unless critical.',
    }),
    version && numberField('version', 'number', version, { meaning: "Version of the section's own layout." }),
    flags &&
      numberField('flags', 'tag', flags, {
        note: flags.value & SECTION_CRITICAL ? 'critical' : 'optional',
        meaning: 'With bit 0 set, a reader that does not know the type must reject the file.',
      }),
    compression &&
      numberField('compression', 'number', compression, {
        note: compression.value === 0 ? 'none' : 'unknown',
        meaning: 'Must be 0: sections are stored as they are.',
      }),
    digestAlgorithm &&
      numberField('digestAlgorithm', 'tag', digestAlgorithm, {
        note: digestAlgorithm.value === DIGEST_SHA256 ? 'SHA-256' : 'unknown',
        meaning: 'Must be 1, for SHA-256.',
      }),
    numberField('offset', 'number', section.offset, {
      note: hexOffset(section.offset.value),
      meaning: "Where the section's data starts in the file.",
      target: section.data.length > 0 ? section.data : undefined,
    }),
    numberField('length', 'length', section.length, { meaning: 'How many bytes of data the section has.' }),
    digest &&
      field('digest', 'hash', digest, {
        value: toHex(digest.value),
        meaning: "The SHA-256 of the section's data.",
        facts: () => {
          if (!computed) return [];
          const value = equalBytes(computed, digest.value) ? 'the same' : toHex(computed);
          return [{ label: 'Computed', value, computed: true }];
        },
      }),
  ].filter((part) => part !== undefined);
  const spare = gapsIn(section.entry, known).map((gap) =>
    field('spare', 'bytes', gap, { value: hexPreview(slice(bytes, gap)), meaning: 'Has no meaning that we know.' }),
  );
  return field(`[${index}]`, 'group', section.entry, {
    note: name,
    meaning: `The directory entry of the ${name} section.`,
    children: [...known, ...spare].sort((a, b) => a.offset - b.offset),
  });
}
