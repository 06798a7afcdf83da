import { encodeUtf8 } from '../../bytes/text';

export const MAGIC = encodeUtf8('ARBORICX');
/** As the CBOR profile prints it. */
export const EARLY_MAGIC = encodeUtf8('ARBORIX\0');
export const MANIFEST_MAGIC = encodeUtf8('ARBMNFST');

export const HEADER_SIZE = 32;
export const DIRECTORY_ENTRY_SIZE = 60;
/** In an indexed bundle, whose entries have no digest. */
export const BARE_ENTRY_SIZE = 32;
export const HASH_SIZE = 32;
export const NODE_COUNT_SIZE = 8;
/** A node entry's hash and payload length. The payload follows. */
export const NODE_HEAD_SIZE = 36;

/** How the nodes of an indexed bundle begin: the length 1, and the type of a leaf. */
export const LEAF_RECORD = [0, 0, 0, 1, 0];

export const SECTION_MANIFEST = 1;
export const SECTION_NODES = 2;
export const SECTION_CRITICAL = 1;
export const DIGEST_SHA256 = 1;

export const HASH_DOMAIN = 'arboricx.merkle.node.v1';
export const EARLY_HASH_DOMAIN = 'tricu.merkle.node.v1';

/** Indexed by a payload's type byte, which is also its number of children. */
export const NODE_KINDS = ['leaf', 'stem', 'fork'] as const;

/** The texts that open a manifest, in binary order. These are their values in version 1.0. */
export const MANIFEST_TEXTS = {
  schema: 'arboricx.bundle.manifest.v1',
  bundleType: 'tree-calculus-executable-object',
  treeCalculus: 'tree-calculus.v1',
  treeHashAlgorithm: 'sha256',
  treeHashDomain: HASH_DOMAIN,
  treeNodePayload: 'arboricx.merkle.payload.v1',
  runtimeSemantics: 'tree-calculus.v1',
  runtimeEvaluation: 'normal-order',
  runtimeAbi: 'arboricx.abi.tree.v1',
} as const;
export type ManifestTextName = keyof typeof MANIFEST_TEXTS;
export const MANIFEST_TEXT_NAMES = Object.keys(MANIFEST_TEXTS) as ManifestTextName[];

export const EXPORT_KIND = 'term';

/** A key's tag is its position, counted from 1. */
export const METADATA_KEYS = ['package', 'version', 'description', 'license', 'createdBy'] as const;
export type MetadataKey = (typeof METADATA_KEYS)[number];
