import { hexPreview, toHex } from '../../../../bytes/hex';
import { counted } from '../../../../bytes/quantity';
import { between, endOf, type ByteRange } from '../../../../bytes/range';
import { Reader } from '../../../../bytes/reader';
import { decodeUtf8Leniently, quote } from '../../../../bytes/text';
import { field, lazyList, numberField, type Field, type FieldDetails } from '../../../../inspection/field';
import { MANIFEST_TEXT_NAMES, METADATA_KEYS } from '../../constants';
import type { BinaryManifest } from './read';
import { MEANINGS } from '../meanings';
import { referenceName, type List, type ReferenceField, type TaggedValue, type Text } from '../model';

const LENGTH_SIZE = 4;

export function binaryManifestFields(bytes: Uint8Array, manifest: BinaryManifest, reference: ReferenceField): Field[] {
  const { magic, major, minor, closure } = manifest;

  const lengthBefore = (range: ByteRange): Field => {
    const length = new Reader(bytes, { offset: range.offset - LENGTH_SIZE, length: LENGTH_SIZE }).u32('length');
    return numberField('length', 'length', length, { meaning: 'How many bytes follow.' });
  };

  const textField = (name: string, text: Text): Field => {
    const details: FieldDetails = { value: quote(text.value), exactValue: () => text.value, meaning: MEANINGS[name] };
    const children = [lengthBefore(text), field('text', 'text', text, details)];
    return field(name, 'text', between(text.offset - LENGTH_SIZE, endOf(text)), {
      ...details,
      children,
      compact: true,
    });
  };

  const taggedField = ({ entry, tag, value }: TaggedValue, key: string | undefined): Field => {
    const exactValue = () => (key ? decodeUtf8Leniently(value.value) : toHex(value.value));
    const details = {
      value: key ? quote(decodeUtf8Leniently(value.value.subarray(0, 512))) : hexPreview(value.value),
      exactValue,
    };
    const meaning = key ? `Marks this field as "${key}".` : 'A tag that this reader does not know, and skips.';
    const children = [
      field('tag', 'tag', { offset: entry.offset, length: 2 }, { value: String(tag), brief: '', meaning }),
      lengthBefore(value),
      field('value', key ? 'text' : 'bytes', value, details),
    ];
    return field(key ?? `tag ${tag}`, 'group', entry, { ...details, children, compact: true });
  };

  return [
    magic &&
      field('magic', 'magic', magic, { value: quote(decodeUtf8Leniently(magic.value)), meaning: MEANINGS.magic }),
    major && numberField('major', 'number', major, { meaning: MEANINGS.major }),
    minor && numberField('minor', 'number', minor, { meaning: MEANINGS.minor }),
    ...MANIFEST_TEXT_NAMES.map((name) => manifest.texts[name] && textField(name, manifest.texts[name])),
    listField('capabilities', manifest.capabilities, (text, name) => textField(name, text)),
    closure && field('closure', 'tag', closure, { value: closure.value, meaning: MEANINGS.closure }),
    listField('roots', manifest.roots, ({ entry, hash, role }, name) => {
      const root = reference(referenceName(hash.length), hash);
      const children = [root, textField('role', role)];
      return field(name, 'group', entry, { value: quote(role.value), note: root.note, children, compact: true });
    }),
    listField('exports', manifest.exports, (item, name) => {
      const children = [
        textField('name', item.name),
        reference('root', item.root),
        textField('kind', item.kind),
        textField('abi', item.abi),
      ];
      return field(name, 'group', item.entry, { value: quote(item.name.value), children, compact: true });
    }),
    listField('metadata', manifest.metadata, (item) => taggedField(item, METADATA_KEYS[Number(item.tag) - 1])),
    listField('extensions', manifest.extensions, (item) => taggedField(item, undefined)),
  ].filter((entry) => entry !== undefined);
}

function listField<Item>(
  name: string,
  list: List<Item> | undefined,
  itemField: (item: Item, name: string) => Field,
): Field | undefined {
  if (!list) return undefined;
  const { count, items } = list;
  const child = (index: number) =>
    index === 0
      ? numberField('count', 'length', count, { meaning: 'How many entries follow.' })
      : itemField(items[index - 1]!, `[${index - 1}]`);
  return field(name, 'group', between(count.offset, endOf(child(items.length))), {
    note: counted(items.length, 'entry', 'entries'),
    meaning: MEANINGS[name],
    children: lazyList(items.length + 1, child),
  });
}
