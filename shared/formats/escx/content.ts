import { sha3_256 } from '@noble/hashes/sha3.js';
import { startsWith } from '../../bytes/compare';
import { toHex } from '../../bytes/hex';
import { byteSize, counted, grouped } from '../../bytes/quantity';
import { slice, type ByteRange } from '../../bytes/range';
import type { Findings } from './codes';
import { expandLz4 } from './compression/lz4';
import { CorruptData, MissingContext, NeedsDictionary, Output, OutputTooLarge } from './compression/output';
import { expandZstd } from './compression/zstd';
import type { Section } from './layout';
import { MAX_EXPANDED_BYTES } from './limits';
import { COMPRESSIONS } from './shapes';

/** The format does not say which of these a hash is taken of, so either is accepted. */
export const READINGS = ['expanded', 'stored'] as const;
export type Reading = (typeof READINGS)[number];
export type Digests = Partial<Record<Reading, Uint8Array>>;

export interface Content {
  readonly section: Section;
  /** Undefined when the section could not be expanded. */
  readonly bytes: Uint8Array | undefined;
  readonly digests: Digests;
}

export type ExpandedContent = Content & { readonly bytes: Uint8Array };

export function isCompressed({ entry }: Section): boolean {
  return entry.number('compression').value !== 0;
}

/** Where in the file a part of a section's content is. Inside compressed data, nothing has a place of its own. */
export function placeOf({ section }: Content, part: ByteRange): ByteRange {
  return isCompressed(section) ? section.range : { offset: section.range.offset + part.offset, length: part.length };
}

export function readingThatGives(digests: Digests, prefix: Uint8Array): Reading | undefined {
  return READINGS.find((reading) => digests[reading] && startsWith(digests[reading], prefix));
}

/** Throws an error with a message for the user. */
export function openSection(bytes: Uint8Array, section: Section): Uint8Array {
  if (!isCompressed(section)) return slice(bytes, section.range);
  const output = new Output(MAX_EXPANDED_BYTES);
  const fault = expand(bytes, section, output);
  if (fault === undefined) return output.bytes;
  throw new Error(fault.message);
}

export function readContents(bytes: Uint8Array, sections: readonly Section[], findings: Findings): Content[] {
  let budget = MAX_EXPANDED_BYTES;
  return sections.map((section) => {
    if (section.obstacle) return { section, bytes: undefined, digests: {} };
    const stored = slice(bytes, section.range);
    let expanded: Uint8Array | undefined = stored;
    if (isCompressed(section)) {
      const output = new Output(budget);
      expanded = expandChecked(bytes, section, output, findings);
      budget -= output.length;
    }
    const storedDigest = sha3_256(stored);
    const digests = {
      stored: storedDigest,
      expanded: expanded === stored ? storedDigest : expanded && sha3_256(expanded),
    };
    const content = { section, bytes: expanded, digests };
    checkAgainstEntry(content, findings);
    return content;
  });
}

interface Fault {
  readonly code: 'unknown-compression' | 'expansion-too-large' | 'bad-compressed-data' | 'section-not-checked';
  readonly place: ByteRange;
  readonly message: string;
}

/** Returns what went wrong, if anything did. */
function expand(bytes: Uint8Array, section: Section, output: Output): Fault | undefined {
  const { entry, name, range } = section;
  const compression = entry.number('compression');
  const method = COMPRESSIONS[compression.value];
  if (!method) {
    const message = `The ${name} section has compression ${compression.value}; expected 0 (none), 1 (zstd) or 2 (LZ4).`;
    return { code: 'unknown-compression', place: compression, message };
  }
  const stored = slice(bytes, range);
  const fault = (code: Fault['code'], problem: string): Fault => ({
    code,
    place: range,
    message: `The ${method} data of the ${name} section ${problem}.`,
  });
  const notChecked = ({ message }: Error) => fault('section-not-checked', `${message}, so its content was not checked`);
  try {
    (method === 'zstd' ? expandZstd : expandLz4)(stored, output);
    return undefined;
  } catch (error) {
    if (error instanceof OutputTooLarge) return tooLarge(section);
    if (error instanceof NeedsDictionary) return notChecked(error);
    if (error instanceof MissingContext) {
      // A frame need not name its dictionary. Only a checksum of the stored bytes tells that from damage.
      return startsWith(sha3_256(stored), entry.bytes('checksum').value)
        ? notChecked(new NeedsDictionary())
        : fault('bad-compressed-data', `${error.message}: it is damaged, or needs a dictionary that it does not name`);
    }
    if (error instanceof CorruptData) return fault('bad-compressed-data', error.message);
    throw error;
  }
}

function expandChecked(
  bytes: Uint8Array,
  section: Section,
  output: Output,
  findings: Findings,
): Uint8Array | undefined {
  const compression = section.entry.number('compression');
  const declared = section.entry.number('expanded size');
  if (section.name === 'manifest') {
    findings.add(
      'manifest-compressed',
      compression,
      `The manifest has compression ${compression.value}; expected 0 (none).`,
    );
  }
  const fault = declared.value > MAX_EXPANDED_BYTES ? tooLarge(section) : expand(bytes, section, output);
  if (fault === undefined) return output.bytes;
  findings.add(fault.code, fault.place, fault.message);
  return undefined;
}

function tooLarge({ name, entry }: Section): Fault {
  const message = `The ${name} section would take the package's expanded data past the limit of ${byteSize(MAX_EXPANDED_BYTES)}, so it was not read.`;
  return { code: 'expansion-too-large', place: entry.number('expanded size'), message };
}

function checkAgainstEntry({ section, bytes, digests }: Content, findings: Findings): void {
  // The checksum may be of the expanded bytes, so without them a mismatch proves nothing.
  if (!bytes) return;
  const { entry, name } = section;
  const declared = entry.number('expanded size');
  if (declared.value !== bytes.length) {
    const message = `The ${name} section declares an expanded size of ${counted(declared.value, 'byte')}, but has ${grouped(bytes.length)}.`;
    findings.add('section-size-mismatch', declared, message);
  }
  const checksum = entry.bytes('checksum');
  if (readingThatGives(digests, checksum.value)) return;
  const start = (reading: Reading) => toHex(digests[reading]!.subarray(0, checksum.length));
  const computed = isCompressed(section)
    ? `${start('expanded')} expanded and ${start('stored')} as stored`
    : start('stored');
  const message = `The checksum of the ${name} section is ${toHex(checksum.value)}, but its bytes give ${computed}.`;
  findings.add('section-checksum-mismatch', checksum, message);
}
