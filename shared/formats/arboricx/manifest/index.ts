import { byteSize } from '../../../bytes/quantity';
import { startsWith } from '../../../bytes/compare';
import type { ByteRange } from '../../../bytes/range';
import { decodeUtf8Leniently } from '../../../bytes/text';
import type { Findings } from '../codes';
import { MANIFEST_MAGIC, METADATA_KEYS } from '../constants';
import { MAX_MANIFEST_BYTES } from '../limits';
import { readBinaryManifest } from './binary/read';
import { binaryManifestFields } from './binary/fields';
import { projectCborManifest } from './keyed';
import { cborManifestFields } from './cbor/fields';
import { readCbor } from './cbor/read';
import type { DecodedManifest, Manifest, Metadata } from './model';

const CBOR_MAP = 5;

export function isCborManifest(bytes: Uint8Array, range: ByteRange): boolean {
  const isDamagedMagic = startsWith(bytes, MANIFEST_MAGIC.subarray(1), range.offset + 1);
  return range.length > 0 && bytes[range.offset]! >> 5 === CBOR_MAP && !isDamagedMagic;
}

/** Reports faults of encoding. `checkManifest` reports those of meaning. */
export function readManifest(bytes: Uint8Array, range: ByteRange, findings: Findings): DecodedManifest | undefined {
  const start = { offset: range.offset, length: 1 };
  if (range.length > MAX_MANIFEST_BYTES) {
    findings.add(
      'limit-exceeded',
      start,
      `The manifest is larger than ${byteSize(MAX_MANIFEST_BYTES)}, which is the limit.`,
    );
    return undefined;
  }
  if (!isCborManifest(bytes, range)) {
    const manifest = readBinaryManifest(bytes, range, findings);
    return { ...manifest, fields: (reference) => binaryManifestFields(bytes, manifest, reference) };
  }
  findings.add(
    'legacy-manifest',
    start,
    'The manifest is in the earlier CBOR encoding; current readers expect the binary one.',
  );
  const root = readCbor(bytes, range, findings);
  return {
    ...projectCborManifest(root, findings),
    fields: (reference) => (root ? cborManifestFields(bytes, root, reference) : []),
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
