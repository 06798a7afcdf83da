import { byteSize, counted } from '../../bytes/quantity';
import { between, endOf, slice, type ByteRange, type Located } from '../../bytes/range';
import { printable } from '../../bytes/text';
import { bytesValue, crcValue, quotedText, spanning, textValue } from '../../inspection/content';
import { field, lazyList, numberField, withUnclaimed } from '../../inspection/field';
import type { Field, FieldDetails, FieldKind, Part } from '../../inspection/field';
import { SOURCE_NAME } from './files';
import { assetsIn, octal, type Asset, type Dependency, type Pack, type Sized } from './layout';
import { assetAt, nameOf, varintText } from './reader';

const VERSION_NOTES: Partial<Record<number, string>> = {
  1: 'the first format',
  2: 'adds timeouts to run statements',
  3: 'adds dependencies',
  4: 'adds version tags',
};

/** They cover the pack's range. `pending` stands for what only verification reads. */
export function packFields(bytes: Uint8Array, pack: Pack, pending?: Field): Field[] {
  const { magic, version, flags, tag, source, program, assetCount, dependencyCount, crc } = pack;
  const fields = [
    magic && field('magic', 'magic', magic, { ...textValue(bytes, magic), meaning: 'Marks a Spudpack: "SPUD".' }),
    version &&
      numberField('version', 'number', version, {
        note: VERSION_NOTES[version.value],
        meaning: 'The version of the pack format, 1 to 4. It decides which fields follow.',
      }),
    flags && numberField('flags', 'tag', flags, { meaning: 'No flag is defined, so this must be 0.' }),
    tag && tagField(tag, 'Counts the installs of this template, from 1. Other packs pin it by this number.'),
    source &&
      sizedField(bytes, 'source', 'text', source, {
        meaning: 'The .spud template that was compiled, as UTF-8.',
        part: partOf(bytes, SOURCE_NAME, source.content),
      }),
    program &&
      sizedField(bytes, 'program', 'bytes', program, {
        meaning: 'The compiled syntax tree. Its encoding is not part of the pack format, so it is not decoded.',
      }),
    pending,
    assetCount && varintField('asset count', assetCount, 'How many assets follow.'),
    assetsField(bytes, pack),
    dependencyCount &&
      varintField('dependency count', dependencyCount, 'How many dependencies follow: 0 before version 3.'),
    dependenciesField(bytes, pack),
    crc &&
      field('CRC', 'hash', crc, {
        ...crcValue(crc.value, pack.computedCrc),
        meaning: 'Covers every byte of this pack before it. It shows damage, but not who made the pack.',
      }),
  ];
  return withUnclaimed(
    bytes,
    pack.range,
    fields.filter((entry) => entry !== undefined),
  );
}

function assetsField(bytes: Uint8Array, pack: Pack): Field | undefined {
  const count = assetsIn(pack);
  if (count === 0) return undefined;
  return field('assets', 'group', between(pack.assetBounds![0]!, pack.assetBounds![count]!), {
    value: counted(count, 'asset'),
    meaning: 'The files and empty folders that the template copies, uncompressed and in no set order.',
    children: lazyList(count, (index) => assetField(bytes, assetAt(bytes, pack, index), index)),
  });
}

function assetField(bytes: Uint8Array, { path, mode, data }: Asset, index: number): Field {
  const name = nameOf(bytes, path);
  const isFolder = name.endsWith('/');
  const part = isFolder ? undefined : partOf(bytes, name, data.content);
  const children = [
    sizedField(bytes, 'path', 'text', path, {
      meaning: 'Relative, with forward slashes and no . or .. segment. A slash at the end marks an empty folder.',
    }),
    field('mode', 'number', mode, {
      value: octal(mode.value),
      note: permissions(mode.value),
      meaning: 'POSIX permission bits, in two bytes with the low one first.',
    }),
    sizedField(bytes, 'data', 'bytes', data, { meaning: 'The content of the file. A folder has none.', part }),
  ];
  return spanning(`asset ${index}`, 'group', children, {
    value: quotedText(bytes, path.content),
    note: isFolder ? 'empty folder' : byteSize(data.content.length),
    meaning: 'One packed file or empty folder: its path, its mode and its content.',
    part,
  });
}

function dependenciesField(bytes: Uint8Array, { dependencies }: Pack): Field | undefined {
  const [first, last] = [dependencies[0], dependencies.at(-1)];
  if (!first || !last) return undefined;
  return field('dependencies', 'group', between(first.name.size.offset, endOf(last.blob.content)), {
    value: counted(dependencies.length, 'dependency', 'dependencies'),
    meaning: 'The templates that this one includes.',
    children: lazyList(dependencies.length, (index) => dependencyField(bytes, dependencies[index]!, index)),
  });
}

function dependencyField(bytes: Uint8Array, { name, tag, blob, pack }: Dependency, index: number): Field {
  const part = partOf(bytes, `${nameOf(bytes, name)}.spp`, blob.content);
  const children = [
    sizedField(bytes, 'name', 'text', name, { meaning: 'What include statements call it: a bare identifier.' }),
    tag && tagField(tag, 'The version tag that the dependency had when it was packed, at least 1.'),
    varintField('pack length', blob.size, 'The size of the nested pack in bytes.'),
    blob.content.length === 0
      ? undefined
      : field('pack', pack ? 'group' : 'bytes', blob.content, {
          value: byteSize(blob.content.length),
          note: pack ? undefined : 'not decoded',
          meaning: 'A whole Spudpack, with a version and a CRC of its own.',
          children: pack && packFields(bytes, pack),
          part,
        }),
  ].filter((child) => child !== undefined);
  return spanning(`dependency ${index}`, 'group', children, {
    value: quotedText(bytes, name.content),
    meaning: 'An included template: its name and its whole pack.',
    part,
  });
}

function sizedField(bytes: Uint8Array, name: string, kind: FieldKind, sized: Sized, details: FieldDetails): Field {
  const { size, content } = sized;
  const shown = { ...(kind === 'text' ? textValue : bytesValue)(bytes, content), ...details };
  const children = [varintField('length', size, `The size of the ${name} in bytes.`)];
  if (content.length > 0) children.push(field(kind, kind, content, shown));
  const note = kind === 'bytes' ? byteSize(content.length) : undefined;
  return spanning(name, kind, children, { ...shown, note, compact: true });
}

function varintField(name: string, number: Located<number>, meaning: string): Field {
  return field(name, 'length', number, {
    value: varintText(number),
    exactValue: () => String(number.value),
    meaning: `${meaning} A varint: seven bits a byte, low bits first, and the top bit set on all but the last.`,
  });
}

function tagField(tag: Located<number>, meaning: string): Field {
  return numberField('version tag', 'number', tag, { meaning });
}

function partOf(bytes: Uint8Array, path: string, range: ByteRange): Part {
  const name = printable(path.slice(-100)).split('/').at(-1)!.replaceAll('\\', '_');
  return { name: /^\.*$/.test(name) ? 'unnamed' : name, read: () => slice(bytes, range) };
}

function permissions(mode: number): string {
  return 'rwxrwxrwx'.replace(/./g, (letter, place: number) => (mode & (0o400 >> place) ? letter : '-'));
}
