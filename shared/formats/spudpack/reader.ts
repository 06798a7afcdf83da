import { startsWith } from '../../bytes/compare';
import { hexPreview } from '../../bytes/hex';
import { byteSize, counted, grouped } from '../../bytes/quantity';
import { between, endOf, slice, type ByteRange, type Located } from '../../bytes/range';
import { OutOfBytes, Reader } from '../../bytes/reader';
import { decodeUtf8Leniently, encodeUtf8 } from '../../bytes/text';
import { explainStart } from '../impostors';
import type { Code, Complain } from './codes';
import { bodyOf, FIRST_VERSION_WITH_TAGS, isCut, LATEST_VERSION } from './layout';
import type { Asset, Dependency, Pack, Sized } from './layout';
import { MAX_ASSET_BYTES, MAX_DEPENDENCY_BYTES, MAX_VARINT_BYTES } from './limits';

const MAGIC = encodeUtf8('SPUD');
const HEADER_BYTES = 6;
const CRC_BYTES = 4;
/** Far past the longest usable path, and far below the longest string. */
const MAX_DECODED_NAME_BYTES = 64 * 1024;

interface Cap {
  readonly code: Code;
  readonly most: number;
}
const ASSET_CAP: Cap = { code: 'asset-too-large', most: MAX_ASSET_BYTES };
const DEPENDENCY_CAP: Cap = { code: 'dependency-too-large', most: MAX_DEPENDENCY_BYTES };

/** Ends the reading of a pack after a fault that is already reported. */
class Unreadable extends Error {}

const ignore: Complain = () => undefined;

/** Reads the records of one pack, and complains of what is wrong with their framing. */
export class PackReader extends Reader {
  private ranOut = false;

  constructor(
    private readonly source: Uint8Array,
    private readonly pack: Pack,
    private readonly complain = ignore,
  ) {
    super(source, bodyOf(pack), true);
  }

  /** Runs `read` until it is done or the bytes allow no more. */
  attempt(read: () => void): void {
    try {
      read();
    } catch (error) {
      if (error instanceof OutOfBytes) {
        const range = { offset: error.offset, length: error.available };
        this.runOut(range, `The ${error.what} needs ${counted(error.wanted, 'byte')}`);
      } else if (!(error instanceof Unreadable)) throw error;
    }
  }

  /** Reads all that comes before the assets. */
  head(): void {
    const { pack } = this;
    const { offset, length, value: magic } = this.bytes(MAGIC.length, 'magic');
    pack.magic = { offset, length };
    if (!startsWith(magic, MAGIC)) {
      const message = `The pack starts with ${hexPreview(magic)}; expected ${hexPreview(MAGIC)} ("SPUD").`;
      this.complain('bad-magic', pack.magic, () => explainStart(this.source.subarray(offset), message));
      // With a plausible version and flags this is a damaged pack. Anything else would only give noise.
      if (!isKnownVersion(this.source[this.offset] ?? 0) || this.source[this.offset + 1] !== 0) throw new Unreadable();
    }
    pack.version = this.u8('version');
    pack.flags = this.u8('flags byte');
    pack.tag = this.tag('version tag');
    pack.source = this.sized('source');
    pack.program = this.sized('program');
  }

  asset(): Asset {
    return { path: this.sized('asset path'), mode: this.u16('asset mode'), data: this.sized('asset data', ASSET_CAP) };
  }

  dependency(): Dependency {
    return {
      name: this.sized('dependency name'),
      tag: this.tag('version tag of the dependency'),
      blob: this.sized('dependency', DEPENDENCY_CAP),
    };
  }

  /** Unsigned LEB128. Past 2^53 the value is rounded, which no comparison with a real size can notice. */
  varint(what: string): Located<number> {
    const { offset } = this;
    let value = 0;
    for (let length = 1, scale = 1; length <= MAX_VARINT_BYTES; length++, scale *= 128) {
      if (length > this.remaining) throw new OutOfBytes(what, offset, length, this.remaining);
      const byte = this.source[offset + length - 1]!;
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) {
        this.offset += length;
        return { offset, length, value };
      }
    }
    const message = `The varint of the ${what} has not ended after ${MAX_VARINT_BYTES} bytes, the most it may take.`;
    this.complain('varint-too-long', { offset, length: MAX_VARINT_BYTES }, () => message);
    throw new Unreadable();
  }

  /** Says once that the pack is too short for what it declares. */
  runOut(range: ByteRange, need: string): void {
    if (this.ranOut) return;
    this.ranOut = true;
    const left = `${counted(this.remaining, 'byte')} left${this.pack.crc ? ' before its CRC' : ''}`;
    this.complain('truncated', range, () => `${need}, but the pack has ${left}.`);
  }

  private tag(what: string): Located<number> | undefined {
    return this.pack.version!.value >= FIRST_VERSION_WITH_TAGS ? this.u32(what) : undefined;
  }

  private sized(what: string, cap?: Cap): Sized {
    const size = this.varint(what);
    if (cap && size.value > cap.most) {
      this.complain(cap.code, size, () => `${declares(what, size)}; expected at most ${byteSize(cap.most)}.`);
    }
    const sized = { size, content: { offset: this.offset, length: Math.min(size.value, this.remaining) } };
    if (isCut(sized)) this.runOut(size, declares(what, size));
    this.offset = endOf(sized.content);
    return sized;
  }
}

/** A pack of which only the place of the CRC is known yet. */
export function packAt(bytes: Uint8Array, range: ByteRange): Pack {
  const tail = between(endOf(range) - CRC_BYTES, endOf(range));
  const crc = range.length >= HEADER_BYTES + CRC_BYTES ? new Reader(bytes, tail, true).u32('CRC') : undefined;
  return { range, crc, dependencies: [] };
}

export function assetAt(bytes: Uint8Array, pack: Pack, index: number): Asset {
  const reader = new PackReader(bytes, pack);
  reader.offset = pack.assetBounds![index]!;
  return reader.asset();
}

export function nameOf(bytes: Uint8Array, { content }: Sized): string {
  return decodeUtf8Leniently(slice(bytes, content).subarray(0, MAX_DECODED_NAME_BYTES));
}

export function isKnownVersion(version: number): boolean {
  return version >= 1 && version <= LATEST_VERSION;
}

export function varintText({ value }: Located<number>): string {
  return Number.isSafeInteger(value) ? grouped(value) : `about ${value.toExponential(2)}`;
}

function declares(what: string, size: Located<number>): string {
  return `The ${what} declares a length of ${varintText(size)}`;
}
