import { parseHex } from '../../../../bytes/hex';
import { counted } from '../../../../bytes/quantity';
import { between, endOf, gapsIn, slice, type ByteRange } from '../../../../bytes/range';
import { decodeUtf8Leniently, printable, quote } from '../../../../bytes/text';
import { field, lazyList, type Field, type FieldList } from '../../../../inspection/field';
import { pairsOf } from '../cbor/read';
import { isHexHash } from '../keyed';
import { meaningOfKey } from '../meanings';
import type { ReferenceField } from '../model';
import type { JsonItem } from './read';

const HASH_KEYS = ['hash', 'root'];

interface Member {
  readonly key?: JsonItem;
  readonly value: JsonItem;
}

export function jsonManifestFields(bytes: Uint8Array, root: JsonItem, reference: ReferenceField): Field[] {
  const syntax = (range: ByteRange): Field =>
    field('syntax', 'length', range, {
      value: quote(decodeUtf8Leniently(slice(bytes, range).subarray(0, 64))),
      meaning: "JSON's own punctuation and spaces.",
    });
  const withSyntax = (whole: ByteRange, fields: Field[]): Field[] =>
    [...fields, ...gapsIn(whole, fields).map(syntax)].sort((a, b) => a.offset - b.offset);

  /** A member takes in the punctuation before it, and the last also the bracket after it, so that each is one row. */
  const membersOf = (item: JsonItem): FieldList => {
    const members: Member[] = item.type === 'map' ? pairsOf(item) : item.children.map((value) => ({ value }));
    if (members.length === 0) return [syntax(item)];
    const edge = (i: number) => (i === 0 ? item.offset : endOf(i === members.length ? item : members[i - 1]!.value));
    return lazyList(members.length, (i) => memberField(members[i]!, i, between(edge(i), edge(i + 1))));
  };

  const valueField = (item: JsonItem, name: string): Field => {
    const { type, content } = item;
    if (type === 'map' || type === 'array') {
      const note = counted(item.children.length >> Number(type === 'map'), 'entry', 'entries');
      return field('value', 'group', item, { note, children: membersOf(item) });
    }
    const text = decodeUtf8Leniently(content.value);
    if (type === 'text' && HASH_KEYS.includes(name) && isHexHash(text))
      return reference('value', { ...content, value: parseHex(text)! });
    const details = { exactValue: () => text, meaning: meaningOfKey(name) };
    return type === 'text'
      ? field('text', 'text', content.length > 0 ? content : item, { ...details, value: quote(text) })
      : field('value', 'number', item, { ...details, value: printable(text, 60) });
  };

  const memberField = ({ key, value }: Member, position: number, range: ByteRange): Field => {
    const name = key ? printable(decodeUtf8Leniently(key.content.value), 60) || 'entry' : `[${position}]`;
    const meaning = 'Names the value that follows.';
    const keyFields = key ? [field('key', 'tag', key, { value: quote(name), brief: '', meaning })] : [];
    const inner = valueField(value, name);
    const { children: members, note } = inner;
    const details = { note, meaning: meaningOfKey(name) };
    if (!members) {
      const children = withSyntax(range, [...keyFields, inner]);
      const { value: shown, exactValue } = inner;
      return field(name, 'group', range, { ...details, value: shown, exactValue, children, compact: true });
    }
    const before = withSyntax(between(range.offset, value.offset), keyFields);
    const after = withSyntax(between(endOf(value), endOf(range)), []);
    const child = (i: number) => before[i] ?? members.at(i - before.length) ?? after[0]!;
    const children = lazyList(before.length + members.length + after.length, child);
    return field(name, 'group', range, { ...details, children });
  };

  const members = membersOf(root);
  return Array.from({ length: members.length }, (_, i) => members.at(i)!);
}
