import { hexPreview } from '../../../../bytes/hex';
import { counted } from '../../../../bytes/quantity';
import { between, endOf, slice, type ByteRange } from '../../../../bytes/range';
import { decodeUtf8Leniently, printable, quote } from '../../../../bytes/text';
import { field, lazyList, type Field } from '../../../../inspection/field';
import { HASH_SIZE } from '../../constants';
import { isChunked, pairsOf, type CborItem } from './read';
import { meaningOfKey } from '../meanings';
import type { ReferenceField } from '../model';

export function cborManifestFields(bytes: Uint8Array, root: CborItem, reference: ReferenceField): Field[] {
  const headField = (item: CborItem): Field =>
    field('head', 'length', item.head, {
      value: hexPreview(slice(bytes, item.head)),
      meaning: `Opens a CBOR item${item.type === 'other' ? '' : ` of type ${item.type}, and gives its length`}.`,
    });

  const entryCount = (item: CborItem) => (item.type === 'map' ? item.children.length >> 1 : item.children.length);

  /** An item's head and what follows it, each made when asked. */
  const partsOf = (item: CborItem, name: string): (() => Field)[] => {
    const parts = [() => headField(item)];
    if ((item.type === 'text' || item.type === 'bytes') && !isChunked(bytes, item))
      return [...parts, () => contentField(item, name)];
    const entries =
      item.type === 'map'
        ? pairsOf(item).map(
            ({ key, value }) =>
              () =>
                itemField(printable(decodeUtf8Leniently(key.content.value), 60) || 'entry', value, key),
          )
        : item.children.map(
            (child, i) => () =>
              itemField(item.type === 'array' || item.type === 'other' ? `[${i}]` : `chunk ${i}`, child),
          );
    const lastRead = item.children[entryCount(item) * (item.type === 'map' ? 2 : 1) - 1] ?? item.head;
    const rest = between(endOf(lastRead), endOf(item));
    return [...parts, ...entries, ...(rest.length > 0 ? [() => restField(item, rest)] : [])];
  };

  const restField = (item: CborItem, rest: ByteRange): Field =>
    item.isWhole
      ? field('break', 'length', rest, { value: 'ff', meaning: 'Ends a CBOR item of indefinite length.' })
      : field('key', 'tag', rest, {
          value: hexPreview(slice(bytes, rest)),
          meaning: 'A key whose value could not be read.',
        });

  const contentField = ({ type, content }: CborItem, name: string): Field => {
    if (type === 'bytes') {
      return content.value.length === HASH_SIZE
        ? reference('value', content)
        : field('value', 'bytes', content, { value: hexPreview(content.value) });
    }
    const text = decodeUtf8Leniently(content.value);
    return field('text', 'text', content, { value: quote(text), exactValue: () => text, meaning: meaningOfKey(name) });
  };

  const itemField = (name: string, item: CborItem, key?: CborItem): Field => {
    const keyPart = key
      ? [() => field('key', 'tag', key, { value: quote(name), brief: '', meaning: 'Names the value that follows.' })]
      : [];
    const parts = [...keyPart, ...partsOf(item, name)];
    const range = between((key ?? item).offset, endOf(item));
    const details = { meaning: meaningOfKey(name), children: lazyList(parts.length, (i) => parts[i]!()) };
    if (item.type !== 'text' && item.type !== 'bytes') {
      return field(name, 'group', range, { ...details, note: counted(entryCount(item), 'entry', 'entries') });
    }
    const { value, exactValue, note } = contentField(item, name);
    return field(name, 'group', range, { ...details, value, exactValue, note, compact: true });
  };

  return partsOf(root, '').map((part) => part());
}
