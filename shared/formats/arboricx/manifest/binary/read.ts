import { equalBytes, startsWith } from '../../../../bytes/compare';
import { toHex } from '../../../../bytes/hex';
import { counted, grouped } from '../../../../bytes/quantity';
import { between, type ByteRange, type Located } from '../../../../bytes/range';
import { OutOfBytes, Reader } from '../../../../bytes/reader';
import { encodeUtf8 } from '../../../../bytes/text';
import { numberFix, textFix } from '../../../../inspection/fix';
import type { Code, Findings } from '../../codes';
import { MANIFEST_MAGIC, MANIFEST_TEXT_NAMES } from '../../constants';
import type { Dialect } from '../../dialects';
import { MAX_MANIFEST_ENTRIES } from '../../limits';
import { nodeKindOf } from '../../nodes';
import { decodeText, referenceName, type List, type Manifest, type TaggedValue, type Text } from '../model';

export interface BinaryManifest extends Manifest {
  magic?: Located<Uint8Array>;
  major?: Located<number>;
}

const CLOSURES = ['complete', 'partial'];

/** A fault after which nothing says where the next field starts. */
class DeadEnd extends Error {
  constructor(
    readonly code: Code,
    readonly range: ByteRange,
    message: string,
  ) {
    super(message);
  }
}

/** Section 4 of the specification. */
export function readBinaryManifest(
  bytes: Uint8Array,
  range: ByteRange,
  dialect: Dialect,
  findings: Findings,
): BinaryManifest {
  const decoder = new Decoder(bytes, range, dialect, findings);
  try {
    decoder.readAll();
  } catch (error) {
    if (error instanceof DeadEnd) findings.add(error.code, error.range, error.message);
    else if (error instanceof OutOfBytes) {
      const offset = error.available > 0 ? error.offset : Math.max(range.offset, error.offset - 1);
      const message = `The manifest ends too early: its ${error.what} needs ${counted(error.wanted, 'byte')}, with ${error.available} left.`;
      findings.add('manifest-truncated', { offset, length: Math.max(error.available, 1) }, message);
    } else throw error;
  }
  return decoder.manifest;
}

class Decoder {
  readonly manifest: BinaryManifest = { encoding: 'binary', isWhole: false, texts: {}, lengths: [], counts: [] };
  private readonly reader: Reader;

  constructor(
    private readonly bytes: Uint8Array,
    range: ByteRange,
    private readonly dialect: Dialect,
    private readonly findings: Findings,
  ) {
    this.reader = new Reader(bytes, range);
  }

  readAll(): void {
    const { manifest, reader, dialect } = this;
    const { referenceSize } = nodeKindOf(dialect);
    this.readPreamble();
    for (const name of MANIFEST_TEXT_NAMES) manifest.texts[name] = this.text(name, dialect.texts[name]);
    this.fill((manifest.capabilities = this.list('capability', 4)), () => this.text('capability'));
    const closure = reader.u8('closure');
    manifest.closure = { ...closure, value: CLOSURES[closure.value] ?? String(closure.value) };
    this.fill((manifest.roots = this.list('root', referenceSize + 4)), () =>
      this.entry(() => ({
        hash: reader.bytes(referenceSize, `root ${referenceName(referenceSize)}`),
        role: this.text('root role'),
      })),
    );
    this.fill((manifest.exports = this.list('export', referenceSize + 12)), () =>
      this.entry(() => ({
        name: this.text('export name'),
        root: reader.bytes(referenceSize, 'export root'),
        kind: this.text('export kind'),
        abi: this.text('export ABI'),
      })),
    );
    this.fill((manifest.metadata = this.list('metadata field', 6)), () => this.taggedValue('metadata'));
    this.fill((manifest.extensions = this.list('extension field', 6)), () => this.taggedValue('extension'));
    manifest.isWhole = reader.remaining === 0;
    if (reader.remaining > 0) {
      const message = `The manifest section goes on for ${counted(reader.remaining, 'byte')} after its last field; expected none.`;
      this.findings.add('manifest-trailing-bytes', between(reader.offset, reader.end), message);
    }
  }

  private readPreamble(): void {
    const { manifest, reader, dialect, findings } = this;
    const magic = (manifest.magic = reader.bytes(MANIFEST_MAGIC.length, 'magic'));
    if (!equalBytes(magic.value, MANIFEST_MAGIC)) {
      const message = `The manifest starts with ${toHex(magic.value, ' ')}; expected "ARBMNFST"${dialect.directory === 'digested' ? ' or a CBOR map' : ''}.`;
      const rightBytes = MANIFEST_MAGIC.filter((byte, i) => magic.value[i] === byte).length;
      const hasVersion = startsWith(this.bytes, [0, 1, 0, dialect.minor], reader.offset);
      if (rightBytes < MANIFEST_MAGIC.length / 2 && !hasVersion)
        throw new DeadEnd('manifest-bad-magic', magic, message);
      findings.add('manifest-bad-magic', magic, message, () => textFix(magic, 'magic', MANIFEST_MAGIC));
    }
    const major = (manifest.major = reader.u16('major version'));
    const minor = (manifest.minor = reader.u16('minor version'));
    if (major.value !== 1) {
      findings.add(
        'manifest-unsupported-version',
        major,
        `The manifest's major version is ${major.value}; expected 1.`,
        () => numberFix(major, 'major version', 1),
      );
    } else if (minor.value > dialect.minor) {
      findings.add(
        'newer-minor-version',
        minor,
        `The manifest's version is 1.${minor.value}; the newest known is 1.${dialect.minor}, and it is read as that.`,
      );
    }
  }

  private text(what: string, usual?: string): Text {
    return decodeText(this.sized(what, usual), what, this.findings);
  }

  private sized(what: string, usual?: string): Located<Uint8Array> {
    const { reader } = this;
    const length = reader.u32(`${what} length`);
    this.manifest.lengths!.push({ name: `length of the ${what}`, stored: length });
    if (length.value <= reader.remaining) return reader.bytes(length.value, what);
    const message = `The length of the ${what} is ${grouped(length.value)}, but the manifest has ${counted(reader.remaining, 'byte')} left.`;
    const expected = encodeUtf8(usual ?? '');
    if (!usual || expected.length > reader.remaining || !startsWith(this.bytes, expected, reader.offset)) {
      throw new DeadEnd('manifest-truncated', length, message);
    }
    // The usual text follows, so only its length is wrong and the rest can still be read.
    this.findings.add('manifest-truncated', length, `${message} Expected ${expected.length}.`, () =>
      numberFix(length, 'length', expected.length),
    );
    return reader.bytes(expected.length, what);
  }

  private list<Item>(what: string, smallestItem: number): List<Item> {
    const count = this.reader.u32(`${what} count`);
    this.manifest.counts!.push({ name: `${what} count`, stored: count });
    const { remaining } = this.reader;
    const found = `The ${what} count is ${grouped(count.value)}`;
    if (count.value * smallestItem > remaining) {
      throw new DeadEnd(
        'manifest-truncated',
        count,
        `${found}, but the manifest's last ${counted(remaining, 'byte')} can hold at most ${grouped(Math.floor(remaining / smallestItem))}.`,
      );
    }
    if (count.value > MAX_MANIFEST_ENTRIES) {
      throw new DeadEnd('limit-exceeded', count, `${found}; the limit is ${grouped(MAX_MANIFEST_ENTRIES)}.`);
    }
    return { count, items: [] };
  }

  /** The list is in the manifest before it is filled, so that a fault keeps the items ahead of it. */
  private fill<Item>(list: List<Item>, read: () => Item): void {
    while (list.items.length < list.count.value) list.items.push(read());
  }

  private entry<Parts>(read: () => Parts): Parts & { entry: ByteRange } {
    const start = this.reader.offset;
    return { ...read(), entry: between(start, this.reader.offset) };
  }

  private taggedValue(what: string): TaggedValue {
    return this.entry(() => ({ tag: this.reader.u16(`${what} tag`).value, value: this.sized(`${what} value`) }));
  }
}
