import { equalBytes } from '../../../bytes/compare';
import { toHex } from '../../../bytes/hex';
import { slice } from '../../../bytes/range';
import type { Sha256 } from '../../../bytes/sha256';
import { encodeUtf8 } from '../../../bytes/text';
import { HASH_DOMAIN, MANIFEST_MAGIC, NODE_COUNT_SIZE, SECTION_MANIFEST, SECTION_NODES } from '../constants';
import type { Section } from '../container/model';
import type { SectionDigests } from '../container/digests';
import { MAX_DIGESTED_FILE_SIZES } from '../limits';
import { ByteWriter } from '../writer/byte-writer';
import type { FoundSection } from './container';
import type { Telling } from './mistakes';

type Digest = (data: Uint8Array, sha256: Sha256) => Uint8Array;

export interface DigestMistake extends Telling {
  readonly digest: Digest;
  /** The type of the only section that it is made in. */
  readonly only?: number;
}

/** A small file may be digested many times over. */
const LEAST_DIGESTED_BYTES = 32 * 2 ** 20;
const PLAIN: Digest = (data, sha256) => sha256.digest(data);

function mistake(does: string, digest: Digest, only?: number): DigestMistake {
  return { code: 'digest-recipe', does, wanted: "the SHA-256 of the section's bytes and nothing else", digest, only };
}

function after(prefix: (data: Uint8Array) => ByteWriter): Digest {
  return (data, sha256) => sha256.digest(prefix(data).bytes(data).finish());
}

const afterText = (text: string) => after(() => new ByteWriter().bytes(encodeUtf8(text)));
const skipping = (length: number): Digest => {
  return (data, sha256) => sha256.digest(data.subarray(length));
};

const ofHex: Digest = (data, sha256) => {
  const digits = encodeUtf8(toHex(Uint8Array.from({ length: 256 }, (_, byte) => byte)));
  const text = new Uint8Array(2 * data.length);
  for (let i = 0; i < text.length; i++) text[i] = digits[2 * data[i >> 1]! + (i & 1)]!;
  return sha256.digest(text);
};

export const DIGEST_MISTAKES: readonly DigestMistake[] = [
  mistake('digests each section after the node domain and a zero byte', afterText(`${HASH_DOMAIN}\0`)),
  mistake('digests each section after the node domain', afterText(HASH_DOMAIN)),
  mistake('digests each section after a zero byte', afterText('\0')),
  mistake(
    'digests each section after its length as a u64',
    after(({ length }) => new ByteWriter().u64(length)),
  ),
  mistake(
    'digests each section after its length as a u32',
    after(({ length }) => new ByteWriter().u32(length)),
  ),
  mistake('digests each section as hex digits', ofHex),
  mistake('digests each section twice over', (data, sha256) => sha256.digest(sha256.digest(data))),
  mistake('reverses the bytes of each section digest', (data, sha256) => sha256.digest(data).reverse()),
  mistake('digests the manifest without its magic', skipping(MANIFEST_MAGIC.length), SECTION_MANIFEST),
  mistake('digests the manifest without its magic and version', skipping(MANIFEST_MAGIC.length + 4), SECTION_MANIFEST),
  mistake('digests the nodes section without its count', skipping(NODE_COUNT_SIZE), SECTION_NODES),
  mistake('digests each section without its first eight bytes, the magic or the count', skipping(8)),
];

/** Digests each range by each recipe once, and no more than a few times the file in all. */
export class Digester {
  private readonly known = new Map<Digest, Map<string, Uint8Array>>();
  private allowance: number;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly sha256: Sha256,
  ) {
    this.allowance = Math.max(MAX_DIGESTED_FILE_SIZES * bytes.length, LEAST_DIGESTED_BYTES);
  }

  /** Takes over what verification has computed. */
  remember(sections: readonly Section[], digests: SectionDigests): void {
    sections.forEach(({ data }, position) => {
      if (digests[position]) this.madeBy(PLAIN).set(`${data.offset} ${data.length}`, digests[position]);
    });
  }

  /** Whether each section has its digest if the writer makes this mistake. The smallest refutes that soonest. */
  holds(sections: readonly FoundSection[], made?: DigestMistake): boolean {
    return sections
      .toSorted((a, b) => a.data.length - b.data.length)
      .every((section) => {
        const applies = made && (made.only ?? section.type) === section.type;
        return this.fits(section, applies ? made.digest : PLAIN);
      });
  }

  fits({ data, digest: stored }: FoundSection, digest = PLAIN): boolean {
    if (!stored) return true;
    const [made, key] = [this.madeBy(digest), `${data.offset} ${data.length}`];
    if (!made.has(key)) {
      if (data.length > this.allowance) return false;
      this.allowance -= data.length;
      made.set(key, digest(slice(this.bytes, data), this.sha256));
    }
    return equalBytes(made.get(key)!, stored.value);
  }

  private madeBy(digest: Digest): Map<string, Uint8Array> {
    if (!this.known.has(digest)) this.known.set(digest, new Map());
    return this.known.get(digest)!;
  }
}
