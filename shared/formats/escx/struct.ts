import { toHex } from '../../bytes/hex';
import { slice, type ByteRange, type Located } from '../../bytes/range';
import { Reader } from '../../bytes/reader';
import { decodeUtf8Leniently, quote } from '../../bytes/text';
import { bytesValue } from '../../inspection/content';
import { field, type Field, type FieldDetails, type FieldKind } from '../../inspection/field';

type Slot = readonly [size: number, kind: FieldKind, meaning: string];

/** A record of fixed size: its fields by name, in order. */
export type Shape<Name extends string> = Readonly<Record<Name, Slot>>;

export function sizeOf(shape: Shape<string>): number {
  return Object.values(shape).reduce((sum, [size]) => sum + size, 0);
}

/** A record at one place. Only `fields` may be used on one that is not whole. */
export class Struct<Name extends string> implements ByteRange {
  readonly length: number;
  readonly isWhole: boolean;
  private readonly ranges = new Map<Name, ByteRange>();

  constructor(
    private readonly shape: Shape<Name>,
    private readonly source: Uint8Array,
    readonly offset: number,
    private readonly littleEndian: boolean,
  ) {
    let end = offset;
    for (const name of Object.keys(shape) as Name[]) {
      const [length] = shape[name];
      if (end + length > source.length) break;
      this.ranges.set(name, { offset: end, length });
      end += length;
    }
    this.length = end - offset;
    this.isWhole = this.length === sizeOf(shape);
  }

  bytes(name: Name): Located<Uint8Array> {
    const range = this.ranges.get(name)!;
    return { ...range, value: slice(this.source, range) };
  }

  hex(name: Name): Located<string> {
    const located = this.bytes(name);
    return { ...located, value: toHex(located.value) };
  }

  /** Without the NUL bytes that pad it. */
  text(name: Name): Located<string> {
    const located = this.bytes(name);
    return { ...located, value: decodeUtf8Leniently(located.value).replace(/\0+$/, '') };
  }

  number(name: Name): Located<number> {
    const reader = this.readerOf(name);
    if (reader.remaining === 1) return reader.u8(name);
    return reader.remaining === 2 ? reader.u16(name) : reader.u32(name);
  }

  u64(name: Name): Located<bigint> {
    return this.readerOf(name).u64(name);
  }

  fields(extras: Partial<Record<Name, FieldDetails>> = {}): Field[] {
    return [...this.ranges].map(([name, range]) => {
      const [, kind, meaning] = this.shape[name];
      return field(name, kind, range, { ...this.shown(name), meaning, ...extras[name] });
    });
  }

  private shown(name: Name): FieldDetails {
    const [size, kind] = this.shape[name];
    if (kind === 'text' || kind === 'magic') {
      const { value } = this.text(name);
      return { value: quote(value), exactValue: () => value };
    }
    if (kind === 'hash') return { value: this.hex(name).value };
    if (kind === 'bytes') return bytesValue(this.source, this.bytes(name));
    return { value: String((size === 8 ? this.u64(name) : this.number(name)).value) };
  }

  private readerOf(name: Name): Reader {
    return new Reader(this.source, this.ranges.get(name), this.littleEndian);
  }
}
