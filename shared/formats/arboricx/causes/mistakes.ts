import type { CauseCode } from '../codes';
import {
  ALL_FIELDS,
  ENTRY,
  HASH_LENGTHS,
  hasLength,
  HEADER,
  integerType,
  MANIFEST,
  NODES,
  type Encoding,
  type Field,
  type Layout,
  type Origin,
} from './fields';

/** How a mistake is told: "The writer `does`; the specification wants `wanted`." */
export interface Telling {
  readonly code: CauseCode;
  readonly does: string;
  readonly wanted: string;
}

/** One way of writing some fields wrongly. The reader knows none of these, only what an `Encoding` can say. */
export interface Mistake extends Telling {
  readonly fields: readonly Field[];
  readonly aspect: keyof Encoding;
  readonly value: Encoding[keyof Encoding];
}

/** Fields that a writer may well treat alike. The name is singular. */
type Group = readonly [name: string, fields: readonly Field[]];

const WIDTHS = [4, 2, 8, 1];
const INTEGERS = ALL_FIELDS.filter(({ sort }) => sort !== 'hash' && sort !== 'magic');
const STAND_INS = [...Object.values(HASH_LENGTHS), NODES.shortCount];
const inParts = (...parts: Field['part'][]) => INTEGERS.filter(({ part }) => parts.includes(part));
const ofSorts = (...sorts: Field['sort'][]) => ALL_FIELDS.filter(({ sort }) => sorts.includes(sort));
const inManifest = (fields: readonly Field[]) => fields.filter(({ part }) => part === 'manifest');

/** Of mistakes that explain a file equally well, the one that comes first in this file is told. */
const BY_PLACE: readonly Group[] = [
  ['every integer', INTEGERS],
  ['every integer of the header', inParts('header')],
  ['every integer of the directory', inParts('directory')],
  ['every integer of the header and the directory', inParts('header', 'directory')],
  ['every integer of the manifest', inParts('manifest')],
  ['every integer of the nodes section', inParts('nodes')],
  ['every integer inside the sections', inParts('manifest', 'nodes')],
];

const BY_SORT: readonly Group[] = [
  ['the length of each string', ofSorts('text')],
  ['the length of each metadata or extension value', ofSorts('value')],
  ['the length of each string and of each metadata or extension value', ofSorts('text', 'value')],
  ['each count in the manifest', inManifest(ofSorts('count'))],
  ['each count inside the sections', ofSorts('count').filter(({ part }) => part !== 'header')],
  ['every count', ofSorts('count')],
  ['each length inside the sections', [...ofSorts('text', 'value'), NODES.payloadLength]],
  ['every length', ofSorts('text', 'value', 'length')],
  ['each count and length in the manifest', inManifest(ofSorts('count', 'text', 'value'))],
  ['each metadata or extension tag', [MANIFEST.metadataTag, MANIFEST.extensionTag]],
  ['the offset and length of each section', [ENTRY.offset, ENTRY.length]],
  ['every offset', ofSorts('offset')],
  ['every offset and the length of each section', [...ofSorts('offset'), ENTRY.length]],
  ["each part of the header's version", [HEADER.major, HEADER.minor]],
  ["each part of the manifest's version", [MANIFEST.major, MANIFEST.minor]],
  ['each major and minor version', [HEADER.major, HEADER.minor, MANIFEST.major, MANIFEST.minor]],
  ['every version', ofSorts('version')],
  ['each index in the manifest', inManifest(ofSorts('index'))],
  ['every index', ofSorts('index')],
  ...[2, 4, 8].map((width): Group => [`every ${integerType(width)}`, INTEGERS.filter((f) => f.width === width)]),
  ...[2, 4].map((width): Group => [
    `every ${integerType(width)} of the manifest`,
    inManifest(INTEGERS).filter((field) => field.width === width),
  ]),
];

/** Later fields first: where a run of zeros is too short, its end is the likeliest to be missing. */
const ALONE = ALL_FIELDS.filter((field) => !STAND_INS.includes(field)).reverse();
const SINGLES = ALONE.filter((field) => INTEGERS.includes(field)).map((field): Group => [
  hasLength(field) ? `the length of the ${field.name}` : `the ${field.name}`,
  field === NODES.count ? [field, NODES.shortCount] : [field],
]);

function littleEndian([name, fields]: Group): Mistake {
  const does = `stores ${name} little-endian`;
  return { code: 'byte-order', fields, aspect: 'order', value: 'little', does, wanted: 'big-endian' };
}

const BYTE_ORDERS = [
  ...BY_PLACE,
  // The major version alone is two bytes that have changed places, once and outside any digest. That is no habit.
  ...[...BY_SORT, ...SINGLES].filter(([, fields]) =>
    fields.some((field) => field.width > 1 && field !== HEADER.major && field !== HEADER.minor),
  ),
  ['every integer, and each magic as if it were one,', [...INTEGERS, ...ofSorts('magic')]] as const,
  ['each magic', ofSorts('magic')] as const,
].map(littleEndian);

const OTHER_WIDTHS = [...SINGLES, ...BY_SORT].flatMap(([name, fields]) =>
  WIDTHS.filter((width) => fields.some((field) => field.width !== width && field !== NODES.shortCount)).map(
    (value): Mistake => ({
      code: 'integer-width',
      fields,
      aspect: 'width',
      value,
      does: `stores ${name} as a ${integerType(value)}`,
      wanted: widthsOf(fields.filter((field) => field.width !== value && field !== NODES.shortCount)),
    }),
  ),
);

function widthsOf(fields: readonly Field[]): string {
  const widths = [...new Set(fields.map(({ width }) => width))].sort();
  return `a ${widths.map(integerType).join(' or ')}${widths.length > 1 ? ', according to the field' : ''}`;
}

/** Nothing else in the file says what these were. */
const INDISPENSABLE = [HEADER.magic, MANIFEST.name, MANIFEST.exportHash, MANIFEST.rootHash, ...ofSorts('index')];

const OMISSIONS = [
  ...ALONE.filter((field) => !INDISPENSABLE.includes(field) && field.sort !== 'value' && field !== NODES.childHash).map(
    (field): Group => [`the ${field.name}`, [field]],
  ),
  ["the header's version", [HEADER.major, HEADER.minor]] as const,
  ["the manifest's version", [MANIFEST.major, MANIFEST.minor]] as const,
  ["the manifest's magic and version", [MANIFEST.magic, MANIFEST.major, MANIFEST.minor]] as const,
].map(([name, fields]): Mistake => {
  const does = `leaves out ${name}`;
  return { code: 'field-left-out', fields, aspect: 'isLeftOut', value: true, does, wanted: 'it written' };
});

const HASHES: readonly Group[] = [
  ['each root and export hash', [MANIFEST.rootHash, MANIFEST.exportHash]],
  ['each root hash', [MANIFEST.rootHash]],
  ['each export hash', [MANIFEST.exportHash]],
  ["each node's own hash", [NODES.hash]],
  ['each child hash', [NODES.childHash]],
  ['each section digest', [ENTRY.digest]],
  ['every hash in the nodes section', [NODES.hash, NODES.childHash]],
  ['every hash of a node', ofSorts('hash').filter((field) => field !== ENTRY.digest)],
  ['every hash and digest', ofSorts('hash')],
];

const HEX = HASHES.flatMap(([name, fields]) =>
  (['hex', 'hex string'] as const).map((value): Mistake => ({
    code: 'hex-for-bytes',
    fields,
    aspect: 'form',
    value,
    does: `stores ${name} as ${value === 'hex' ? '64 hex digits' : 'a string: a length and 64 hex digits'}`,
    // Section 7 says otherwise, against sections 4.3 and 4.4 and every known file.
    wanted: `its 32 raw bytes${fields.includes(MANIFEST.rootHash) || fields.includes(MANIFEST.exportHash) ? ' (sections 4.3 and 4.4, though section 7 speaks of hex)' : ''}`,
  })),
);

const MEASURED: readonly Group[] = [
  ['each string', ofSorts('text')],
  ['each metadata value', [MANIFEST.metadataValue]],
  ['each metadata or extension value', ofSorts('value')],
  ['each string and metadata value', [...ofSorts('text'), MANIFEST.metadataValue]],
  ['each string, metadata value and extension value', ofSorts('text', 'value')],
];

const CHARACTERS = MEASURED.flatMap(([name, fields]) =>
  (['code points', 'UTF-16'] as const).map((value): Mistake => ({
    code: 'length-in-characters',
    fields: inManifest(fields),
    aspect: 'unit',
    value,
    does: `counts the length of ${name} in ${value === 'UTF-16' ? 'UTF-16 characters, as JavaScript and Java do' : 'characters'}`,
    wanted: 'the number of its UTF-8 bytes',
  })),
);

function countedFrom([name, fields]: Group, value: Origin, from: string, wanted = 'the start of the file'): Mistake {
  const does = `counts ${name} from ${from}`;
  return { code: 'offset-origin', fields, aspect: 'origin', value, does, wanted: `it counted from ${wanted}` };
}

/** The directory offset alone is not among these: one wrong number is damage. */
const ORIGINS = [
  ...[['each section offset', [ENTRY.offset]] as const, ['every offset', ofSorts('offset')] as const].flatMap(
    (group) => [
      countedFrom(group, 'header', 'the end of the header'),
      countedFrom(group, 'magic', 'the end of the magic'),
      countedFrom(group, 'field', 'the place where it is stored'),
      countedFrom(group, 'one', '1', '0'),
    ],
  ),
  countedFrom(['each section offset', [ENTRY.offset]], 'directory', 'the end of the directory'),
  countedFrom(['each section offset', [ENTRY.offset]], 'entry', 'the start of its directory entry'),
  countedFrom(['each section offset', [ENTRY.offset]], 'previous section', 'the end of what comes before the section'),
  countedFrom(['every index', ofSorts('index')], 'one', '1', '0'),
];

export const MISTAKES: readonly Mistake[] = [
  ...OMISSIONS,
  ...BYTE_ORDERS,
  ...OTHER_WIDTHS,
  ...HEX,
  ...CHARACTERS,
  ...ORIGINS,
];

export function withMistake(layout: Layout, { fields, aspect, value }: Mistake): Layout {
  const changed = layout.slice();
  for (const { id } of fields) changed[id] = { ...changed[id]!, [aspect]: value };
  return changed;
}

export function contradict(a: Mistake, b: Mistake): boolean {
  return a.aspect === b.aspect && a.value !== b.value && a.fields.some((field) => b.fields.includes(field));
}
