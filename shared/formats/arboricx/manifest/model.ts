import type { ByteRange, Located } from '../../../bytes/range';
import { decodeUtf8, decodeUtf8Leniently, quote } from '../../../bytes/text';
import type { Field } from '../../../inspection/field';
import type { Findings } from '../codes';
import { HASH_SIZE, type ManifestTextName, type MetadataKey } from '../constants';

export type Text = Located<string>;
/** What names a node: its hash, or in an indexed bundle its index. The value is the bytes, however they are spelt. */
export type Hash = Located<Uint8Array>;

export interface Root {
  readonly entry: ByteRange;
  readonly hash: Hash;
  readonly role: Text;
}

export interface ManifestExport {
  readonly entry: ByteRange;
  readonly name: Text;
  readonly root: Hash;
  readonly kind: Text;
  readonly abi: Text;
}

/** A metadata or extension field. */
export interface TaggedValue {
  readonly entry: ByteRange;
  /** A CBOR manifest names its metadata; a name that has no tag stays a string. */
  readonly tag: number | string;
  readonly value: Located<Uint8Array>;
}

export interface List<Item> {
  /** As declared. Fewer items may have been readable. */
  readonly count: Located<number>;
  readonly items: Item[];
}

/** Makes the field that names a node, with whatever is known of that node. */
export type ReferenceField = (name: string, hash: Hash) => Field;

/** A number that says how much follows it. */
interface Size {
  readonly name: string;
  readonly stored: Located<number>;
}

/** What every encoding holds. A part is absent when a fault kept it from being read. */
export interface Manifest {
  readonly encoding: 'binary' | 'cbor' | 'json';
  /** False when decoding did not end with the section, so that anything in it may have been misread. */
  isWhole: boolean;
  /** These three are the binary encoding's alone. */
  minor?: Located<number>;
  readonly lengths?: Size[];
  readonly counts?: Size[];
  readonly texts: Partial<Record<ManifestTextName, Text>>;
  capabilities?: List<Text>;
  closure?: Text;
  roots?: List<Root>;
  exports?: List<ManifestExport>;
  metadata?: List<TaggedValue>;
  extensions?: List<TaggedValue>;
}

export interface DecodedManifest extends Manifest {
  fields(reference: ReferenceField): Field[];
}

export type Metadata = Partial<Record<MetadataKey, string>>;

export function decodeText(raw: Located<Uint8Array>, what: string, findings: Findings): Text {
  const strict = decodeUtf8(raw.value);
  const value = strict ?? decodeUtf8Leniently(raw.value);
  if (strict === undefined) {
    findings.add(
      'invalid-utf8',
      raw,
      `The ${what} ${quote(value)} is not valid UTF-8. Was it written in another encoding, such as Latin-1?`,
    );
  }
  return { offset: raw.offset, length: raw.length, value };
}

export function referenceName(size: number): string {
  return size === HASH_SIZE ? 'hash' : 'index';
}
