import { equalBytes } from '../../../bytes/compare';
import { hexOffset, toHex } from '../../../bytes/hex';
import { counted } from '../../../bytes/quantity';
import type { ByteRange } from '../../../bytes/range';
import { decodeUtf8Leniently, quote } from '../../../bytes/text';
import { field, lazyList, numberField, type Field } from '../../../inspection/field';
import { DIGEST_SHA256, HEADER_SIZE, SECTION_CRITICAL } from '../constants';
import { sectionName, type Header, type Section } from './read';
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
          meaning: 'Marks a bundle. Always "ARBORICX".',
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

export function directoryField(directory: ByteRange, sections: readonly Section[], digests: SectionDigests): Field {
  return field('directory', 'group', directory, {
    note: counted(sections.length, 'section'),
    meaning: 'Gives the type, place and digest of each section.',
    children: lazyList(sections.length, (index) => entryField(index, sections[index]!, digests[index])),
  });
}

function entryField(index: number, section: Section, computed: Uint8Array | undefined): Field {
  const { flags, compression, digestAlgorithm, digest } = section;
  const name = sectionName(section);
  return field(`[${index}]`, 'group', section.entry, {
    note: name,
    meaning: `The directory entry of the ${name} section.`,
    children: [
      numberField('type', 'tag', section.type, {
        note: name.startsWith('type') ? 'unknown' : name,
        meaning: '1 is the manifest and 2 the nodes. Others are skipped unless critical.',
      }),
      numberField('version', 'number', section.version, { meaning: "Version of the section's own layout." }),
      numberField('flags', 'tag', flags, {
        note: flags.value & SECTION_CRITICAL ? 'critical' : 'optional',
        meaning: 'With bit 0 set, a reader that does not know the type must reject the file.',
      }),
      numberField('compression', 'number', compression, {
        note: compression.value === 0 ? 'none' : 'unknown',
        meaning: 'Must be 0: sections are stored as they are.',
      }),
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
      field('digest', 'hash', digest, {
        value: toHex(digest.value),
        meaning: "The SHA-256 of the section's data.",
        facts: () =>
          computed
            ? [
                {
                  label: 'Computed',
                  value: equalBytes(computed, digest.value) ? 'the same' : toHex(computed),
                  computed: true,
                },
              ]
            : [],
      }),
    ],
  });
}
