import { byteSize } from '../../../bytes/quantity';
import { startsWith } from '../../../bytes/compare';
import type { ByteRange } from '../../../bytes/range';
import { decodeUtf8Leniently } from '../../../bytes/text';
import type { Findings } from '../codes';
import { MANIFEST_MAGIC, METADATA_KEYS } from '../constants';
import { DIALECTS, VERSION_1_0, type Dialect } from '../dialects';
import { MAX_MANIFEST_BYTES } from '../limits';
import { binaryManifestFields } from './binary/fields';
import { readBinaryManifest } from './binary/read';
import { cborManifestFields } from './cbor/fields';
import { readCbor } from './cbor/read';
import { jsonManifestFields } from './json/fields';
import { readJson, startsJsonObject } from './json/read';
import { projectManifest } from './keyed';
import type { DecodedManifest, Manifest, Metadata } from './model';

const CBOR_MAP = 5;
const KEYED = {
  cbor: { read: readCbor, fields: cborManifestFields },
  json: { read: readJson, fields: jsonManifestFields },
};

export function encodingAt(bytes: Uint8Array, range: ByteRange): Manifest['encoding'] {
  const isDamagedMagic = startsWith(bytes, MANIFEST_MAGIC.subarray(1), range.offset + 1);
  if (range.length === 0 || isDamagedMagic) return 'binary';
  if (bytes[range.offset]! >> 5 === CBOR_MAP) return 'cbor';
  return startsJsonObject(bytes, range) ? 'json' : 'binary';
}

/**
 * Reports faults of encoding; `checkManifest` reports those of meaning. `usual` is the dialect that the file's
 * directory suggests.
 */
export function readManifest(
  bytes: Uint8Array,
  range: ByteRange,
  findings: Findings,
  usual: Dialect = VERSION_1_0,
): DecodedManifest | undefined {
  if (range.length > MAX_MANIFEST_BYTES) {
    const message = `The manifest is larger than ${byteSize(MAX_MANIFEST_BYTES)}, which is the limit.`;
    findings.add('limit-exceeded', { offset: range.offset, length: 1 }, message);
    return undefined;
  }
  const encoding = encodingAt(bytes, range);
  const occurs = DIALECTS.some(({ directory, manifest }) => directory === usual.directory && manifest === encoding);
  if (encoding === 'binary' || !occurs) {
    const manifest = readBinaryManifest(bytes, range, usual, findings);
    return { ...manifest, fields: (reference) => binaryManifestFields(bytes, manifest, reference) };
  }
  const { read, fields } = KEYED[encoding];
  const root = read(bytes, range, findings);
  return {
    ...projectManifest(root, encoding, findings),
    fields: (reference) => (root ? fields(bytes, root, reference) : []),
  };
}

export function metadataOf(manifest: Manifest | undefined): Metadata {
  const metadata: Metadata = {};
  for (const { tag, value } of manifest?.metadata?.items ?? []) {
    const key = typeof tag === 'number' ? METADATA_KEYS[tag - 1] : undefined;
    if (key) metadata[key] ??= decodeUtf8Leniently(value.value);
  }
  return metadata;
}
