import { hexPreview } from '../bytes/hex';
import { counted } from '../bytes/quantity';
import { gapsIn, slice, type ByteRange, type Located } from '../bytes/range';

/** What a field holds. Views choose a tint by it. */
export type FieldKind =
  'group' | 'magic' | 'number' | 'length' | 'tag' | 'text' | 'hash' | 'reference' | 'bytes' | 'unclaimed';

/** A place in this file, or another file in the same folder. */
export type Target = ByteRange | { readonly sibling: string };

/** One row of a hover card. */
export interface Fact {
  readonly label: string;
  readonly value: string;
  /** Worked out by us, as opposed to stored in the file. */
  readonly computed?: boolean;
  readonly target?: Target;
}

/** Content inside a file that opens as a read-only document of its own. */
export interface Part {
  /** A file name without folders. Its extension chooses the editor. */
  readonly name: string;
  /** Throws an error with a message for the user when the content cannot be had. */
  read(): Uint8Array;
}

/** Ascending by offset. An array is one; a list of millions makes each field when asked. */
export interface FieldList {
  readonly length: number;
  at(index: number): Field | undefined;
  /** Where a field starts, if that is known without making it. A search asks this of many. */
  readonly offsetAt?: (index: number) => number;
}

/** All text here is plain and on one line: text from the file has gone through `printable` or `quote`. */
export interface Field extends ByteRange {
  readonly name: string;
  readonly kind: FieldKind;
  readonly value?: string;
  /** A shorter value, for a line that this field shares with others. */
  readonly brief?: string;
  /** A computed remark beside the value, such as the export that a hash stands for. */
  readonly note?: string;
  readonly meaning?: string;
  /** What "Copy Field Value" gives when `value` is cut or decorated. */
  readonly exactValue?: () => string;
  /** They lie inside this field's range. */
  readonly children?: FieldList;
  /** The listing gives it one line, with the values of its children other than lengths. */
  readonly compact?: boolean;
  readonly target?: Target;
  readonly facts?: () => Fact[];
  readonly part?: Part;
}

export type FieldDetails = Omit<Field, 'name' | 'kind' | 'offset' | 'length'>;

export function field(name: string, kind: FieldKind, range: ByteRange, details: FieldDetails = {}): Field {
  return { name, kind, offset: range.offset, length: range.length, ...details };
}

export function numberField(
  name: string,
  kind: FieldKind,
  number: Located<number | bigint>,
  details: FieldDetails = {},
): Field {
  return field(name, kind, number, { value: number.value.toString(), ...details });
}

export function lazyList(length: number, make: (index: number) => Field): FieldList {
  return { length, at: (index) => (index >= 0 && index < length ? make(index) : undefined) };
}

export function unclaimedField(bytes: Uint8Array, range: ByteRange): Field {
  return field('unclaimed', 'unclaimed', range, {
    value: hexPreview(slice(bytes, range), 8),
    note: counted(range.length, 'byte'),
    meaning: 'No field that could be read accounts for these bytes.',
  });
}

/** Puts fields in file order, with an unclaimed field for each stretch of `whole` that they leave out. */
export function withUnclaimed(bytes: Uint8Array, whole: ByteRange, fields: readonly Field[]): Field[] {
  const unclaimed = gapsIn(whole, fields).map((gap) => unclaimedField(bytes, gap));
  return [...fields, ...unclaimed].sort((a, b) => a.offset - b.offset);
}
