import { startsWith } from '../../../bytes/compare';
import { toHex } from '../../../bytes/hex';
import { grouped } from '../../../bytes/quantity';
import { between, endOf, type ByteRange } from '../../../bytes/range';
import { decodeUtf8Leniently, quote } from '../../../bytes/text';
import { HASH_SIZE } from '../constants';
import { HASH_LENGTHS, hasLength, integerType, type Encoding, type Field, type Layout } from './fields';

/** One object, since a search throws thousands and has no use for their stacks. */
const MISFIT = new Error('The file cannot be read that way.');
/** What the format permits of a version or of flags is taken to stay below this. */
const MOST_UNUSUAL = 0xff;

/** The value of each hex digit, and -1 for any other byte. */
const DIGITS = Int8Array.from({ length: 256 }, (_, byte) => {
  const value = parseInt(String.fromCharCode(byte), 16);
  return Number.isNaN(value) ? -1 : value;
});

/** The first place where a field is seen to differ from the specification in one aspect. */
export interface Sighting extends ByteRange {
  readonly field: Field;
  readonly aspect: keyof Encoding;
  /** A sentence on this very place. */
  readonly detail: string;
}

export function expect(condition: boolean): asserts condition {
  if (!condition) throw MISFIT;
}

/** Undefined when `read` meets something that does not fit. */
export function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error === MISFIT) return undefined;
    throw error;
  }
}

/** Reads fields as a layout says that they are written, and keeps track of which it came to. */
export class FieldReader {
  at: number;
  readonly end: number;
  /** The fields that it came to, in the order of their first time. */
  readonly visited: Field[] = [];
  /** By field: its place in `visited` plus one, or 0. */
  readonly ranks: Uint8Array;
  fieldsRead = 0;
  /** How many values were permitted but unusual. Of two readings that fit, that with fewer is meant. */
  oddities = 0;
  /** How many were common, but not the commonest. These only decide between as many mistakes. */
  surprises = 0;
  /** How many more bytes the fields took than specified. Undefined while each had its size. */
  private surplus: number | undefined;

  constructor(
    readonly bytes: Uint8Array,
    range: ByteRange,
    private readonly layout: Layout,
    /** Given for the last reading only, which is the one to be told. */
    private readonly sightings?: Sighting[],
  ) {
    this.at = range.offset;
    this.end = endOf(range);
    this.ranks = new Uint8Array(layout.length);
  }

  encodingOf(field: Field): Encoding {
    if (this.ranks[field.id] === 0) this.ranks[field.id] = this.visited.push(field);
    return this.layout[field.id]!;
  }

  /** Undefined for a field that is left out, here and below. */
  integer(field: Field): number | undefined {
    const { order, width, isLeftOut } = this.encodingOf(field);
    if (isLeftOut) {
      this.leftOut(field);
      return undefined;
    }
    const { bytes } = this;
    const start = this.skip(width);
    let value = 0;
    if (order === 'big') for (let i = 0; i < width; i++) value = value * 256 + bytes[start + i]!;
    else for (let i = width - 1; i >= 0; i--) value = value * 256 + bytes[start + i]!;
    if (width !== field.width) {
      expect(value < 256 ** field.width);
      this.resize(width - field.width);
    }
    if (this.sightings && (order === 'little' || width !== field.width)) this.sightInteger(field, start, value);
    return value;
  }

  /** An integer that allows one value. */
  constant(field: Field, value: number): void {
    expect((this.integer(field) ?? value) === value);
  }

  /** An integer that has one of a few values, unless it is an oddity. The first stands in for one that is left out. */
  usually(field: Field, ...usual: [number, ...number[]]): number {
    const value = this.integer(field) ?? usual[0];
    expect(value <= MOST_UNUSUAL);
    if (!usual.includes(value)) this.oddities++;
    else if (value !== usual[0]) this.surprises++;
    return value;
  }

  magic(field: Field, known: readonly Uint8Array[]): Uint8Array {
    const { order, isLeftOut } = this.encodingOf(field);
    if (isLeftOut) {
      this.leftOut(field);
      return known[0]!;
    }
    const start = this.skip(field.width);
    const magic = known.find((one) => startsWith(this.bytes, order === 'big' ? one : one.toReversed(), start));
    expect(magic !== undefined);
    if (order === 'little') this.sight(field, 'order', start, () => `Here the ${field.name} is written backwards.`);
    return magic;
  }

  /** A length, and as much as it says. */
  sized(field: Field): Uint8Array | undefined {
    const start = this.at;
    const length = this.integer(field);
    if (length === undefined) return undefined;
    const { unit } = this.encodingOf(field);
    const lengthEnd = this.at;
    this.skip(unit === 'bytes' ? length : this.bytesOfCharacters(length, unit));
    const value = this.bytes.subarray(lengthEnd, this.at);
    if (value.length !== length) {
      const detail = () =>
        `Here the ${field.name} ${quote(decodeUtf8Leniently(value), 40)} is given the length ${grouped(length)}, and has ${grouped(value.length)} bytes.`;
      this.sight(field, 'unit', start, detail, lengthEnd);
    }
    return value;
  }

  /** Gives the offset of its bytes or digits, for `copyHash`. */
  hash(field: Field): number | undefined {
    const { form, isLeftOut } = this.encodingOf(field);
    if (isLeftOut) {
      this.leftOut(field);
      return undefined;
    }
    if (form === 'raw') return this.skip(HASH_SIZE);
    const start = this.at;
    if (form === 'hex string') this.constant(HASH_LENGTHS[field.part]!, 2 * HASH_SIZE);
    const digits = this.skip(2 * HASH_SIZE);
    expect(DIGITS[this.bytes[digits]!]! >= 0 && DIGITS[this.bytes[this.at - 1]!]! >= 0);
    this.resize(HASH_SIZE);
    if (this.sightings)
      this.sight(field, 'form', start, () => `Here the ${field.name} takes ${this.at - start} bytes.`);
    return digits;
  }

  hashBytes(field: Field): Uint8Array | undefined {
    const at = this.hash(field);
    if (at === undefined) return undefined;
    if (this.encodingOf(field).form === 'raw') return this.bytes.subarray(at, at + HASH_SIZE);
    const hash = new Uint8Array(HASH_SIZE);
    decodeHash(this.bytes, at, hash, 0);
    return hash;
  }

  /** A node's number. */
  index(field: Field): number {
    const start = this.at;
    const stored = this.integer(field)!;
    const value = this.encodingOf(field).origin === 'one' ? stored - 1 : stored;
    expect(value >= 0);
    if (value !== stored) this.sightOrigin(field, between(start, this.at), stored, value);
    return value;
  }

  /** Without its count, a list goes on for as long as its items can be read and are as usual. */
  list<Item>(countField: Field, most: number, read: (position: number) => Item): Item[] {
    const count = this.integer(countField);
    expect((count ?? 0) <= Math.min(most, this.end - this.at));
    const items: Item[] = [];
    const readUsual = () => {
      const { oddities } = this;
      const item = read(items.length);
      expect(this.oddities === oddities);
      return item;
    };
    while (items.length < (count ?? most)) {
      const item = count === undefined ? this.tentatively(readUsual) : read(items.length);
      if (item === undefined) break;
      items.push(item);
    }
    return items;
  }

  /** Goes back to where it was if `read` does not fit. */
  tentatively<T>(read: () => T): T | undefined {
    const { at, oddities, surprises, surplus } = this;
    const sighted = this.sightings?.length ?? 0;
    const value = attempt(read);
    if (value !== undefined) return value;
    Object.assign(this, { at, oddities, surprises, surplus });
    this.sightings?.splice(sighted);
    return undefined;
  }

  /** Gives the offset of what it skips. */
  skip(length: number): number {
    const { at } = this;
    this.fieldsRead++;
    expect(length <= this.end - at);
    this.at += length;
    return at;
  }

  /**
   * Ends a stretch that no digest covers. If fields of other sizes add up to the specified size, they may only be
   * another way to cut up a damaged byte, so they prove nothing.
   */
  endUnprovenStretch(): void {
    expect(this.surplus !== 0);
    this.surplus = undefined;
  }

  sightOrigin(field: Field, place: ByteRange, stored: number, value: number): void {
    const detail = () => `Here the ${field.name} is ${grouped(stored)}, and should be ${grouped(value)}.`;
    this.sight(field, 'origin', place.offset, detail, endOf(place));
  }

  private leftOut(field: Field): void {
    this.fieldsRead++;
    this.resize(-field.width);
    if (!this.sightings) return;
    const size = field.sort === 'hash' || field.sort === 'magic' ? `${field.width} bytes` : undefined;
    const shape = size ?? (hasLength(field) ? 'a string' : `a ${integerType(field.width)}`);
    const detail = () => `The ${field.name} belongs here, as ${shape}.`;
    const offset = Math.min(this.at, this.bytes.length - 1);
    this.sight(field, 'isLeftOut', offset, detail, offset + 1);
  }

  private resize(bytes: number): void {
    this.surplus = (this.surplus ?? 0) + bytes;
  }

  private bytesOfCharacters(length: number, unit: Encoding['unit']): number {
    let { at } = this;
    for (let left = length; left > 0; this.fieldsRead++) {
      const lead = this.bytes[at]!;
      const size = lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
      left -= size === 4 && unit === 'UTF-16' ? 2 : 1;
      at += size;
      // A zero is the start of the next field, which a miscount has run into.
      expect(at <= this.end && left >= 0 && lead > 0 && (lead < 0x80 || lead >= 0xc2));
    }
    return at - this.at;
  }

  private sightInteger(field: Field, start: number, value: number): void {
    const { order, width } = this.encodingOf(field);
    const showsOrder = order === 'little' && width > 1 && !this.isSighted(field, 'order');
    if (!showsOrder && (width === field.width || this.isSighted(field, 'width'))) return;
    const stored = this.bytes.subarray(start, this.at);
    const detail = () => {
      const right = BigInt(value)
        .toString(16)
        .padStart(2 * field.width, '0');
      return `Here the ${hasLength(field) ? 'length of the ' : ''}${field.name} is ${toHex(stored, ' ')}, and should be ${right.replace(/..(?!$)/g, '$& ')}.`;
    };
    if (width !== field.width) this.sight(field, 'width', start, detail);
    if (showsOrder && !startsWith(stored, stored.toReversed())) this.sight(field, 'order', start, detail);
  }

  private isSighted(field: Field, aspect: keyof Encoding): boolean {
    return this.sightings!.some((sighting) => sighting.field === field && sighting.aspect === aspect);
  }

  private sight(field: Field, aspect: keyof Encoding, start: number, detail: () => string, end = this.at): void {
    if (this.sightings && !this.isSighted(field, aspect))
      this.sightings.push({ field, aspect, ...between(start, end), detail: detail() });
  }
}

export function decodeHash(digits: Uint8Array, from: number, target: Uint8Array, to: number): void {
  let faults = 0;
  for (let i = 0; i < HASH_SIZE; i++) {
    const byte = (DIGITS[digits[from + 2 * i]!]! << 4) | DIGITS[digits[from + 2 * i + 1]!]!;
    faults |= byte;
    target[to + i] = byte;
  }
  expect(faults >= 0);
}
