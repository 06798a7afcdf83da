import { MAX_FILE_BYTES, tooLarge } from '../../../bytes/limits';
import { grouped } from '../../../bytes/quantity';
import type { Sha256 } from '../../../bytes/sha256';
import { encodeUtf8, quote } from '../../../bytes/text';
import { DagBuilder } from '../../../calculus/dag-builder';
import {
  DIGEST_SHA256,
  DIRECTORY_ENTRY_SIZE,
  EXPORT_KIND,
  HASH_SIZE,
  HEADER_SIZE,
  MAGIC,
  MANIFEST_MAGIC,
  MANIFEST_TEXTS,
  METADATA_KEYS,
  SECTION_CRITICAL,
  SECTION_MANIFEST,
  SECTION_NODES,
} from '../constants';
import { MAX_MANIFEST_BYTES, MAX_MANIFEST_ENTRIES } from '../limits';
import { hashDag } from '../node-hash';
import { ByteWriter } from './byte-writer';
import type { Content, TaggedBytes } from './content';
import { nodesSectionSize, writeNodesSection } from '../nodes/hashed/write';

const CREATOR = 'arboricx';
const COMPLETE_CLOSURE = 0;

/** Content that no valid bundle can hold. The message is for the user. */
export class Unwritable extends Error {}

/** The canonical bundle: the same content always gives the same bytes. Throws `Unwritable`. */
export function writeBundle(content: Content, sha256: Sha256): Uint8Array {
  checkExports(content);
  const builder = new DagBuilder();
  const roots = builder.addTrees(content.exports.map(({ tree }) => tree));
  const dag = builder.finish();
  const hashes = hashDag(dag, sha256);
  const rootHashes = roots.map((root) => hashes.subarray(root * HASH_SIZE, (root + 1) * HASH_SIZE));

  const required = { version: 1, flags: SECTION_CRITICAL };
  const copyOf = (data: Uint8Array) => ({ length: data.length, fill: (space: Uint8Array) => space.set(data) });
  const fillNodes = (space: Uint8Array) => writeNodesSection(space, dag, hashes);
  const sections = [
    { ...required, type: SECTION_MANIFEST, ...copyOf(manifestBytes(content, rootHashes)) },
    { ...required, type: SECTION_NODES, length: nodesSectionSize(dag), fill: fillNodes },
    ...(content.sections ?? []).map((section) => ({ ...section, ...copyOf(section.data) })),
  ];

  let offset = HEADER_SIZE + sections.length * DIRECTORY_ENTRY_SIZE;
  const size = sections.reduce((sum, { length }) => sum + length, offset);
  if (size > MAX_FILE_BYTES) throw new Unwritable(`The bundle is too large: ${tooLarge(size, MAX_FILE_BYTES)}.`);
  const bytes = new Uint8Array(size);
  const head = new ByteWriter().bytes(MAGIC).u16(1).u16(0).u32(sections.length).u64(0).u64(HEADER_SIZE);
  for (const { type, version, flags, length, fill } of sections) {
    const space = bytes.subarray(offset, offset + length);
    fill(space);
    head
      .u32(type)
      .u16(version)
      .u16(flags)
      .u16(0)
      .u16(DIGEST_SHA256)
      .u64(offset)
      .u64(length)
      .bytes(sha256.digest(space));
    offset += length;
  }
  bytes.set(head.finish());
  return bytes;
}

function checkExports({ exports }: Content): void {
  if (exports.length === 0) throw new Unwritable('A bundle needs at least one export.');
  if (exports.some(({ name }) => name === '')) throw new Unwritable('An export needs a name.');
  if (exports.length > MAX_MANIFEST_ENTRIES) {
    throw new Unwritable(
      `There are ${grouped(exports.length)} exports; the limit is ${grouped(MAX_MANIFEST_ENTRIES)}.`,
    );
  }
}

function manifestBytes(content: Content, rootHashes: readonly Uint8Array[]): Uint8Array {
  const writer = new ByteWriter().bytes(MANIFEST_MAGIC).u16(1).u16(0);
  const sized = (value: Uint8Array) => writer.u32(value.length).bytes(value);
  const text = (value: string) => sized(encodeUtf8(value));
  const fields = (list: readonly TaggedBytes[]) => {
    writer.u32(list.length);
    for (const { tag, value } of list) {
      if (typeof tag === 'string') throw new Unwritable(`The metadata ${quote(tag)} has no tag in a binary manifest.`);
      writer.u16(tag);
      sized(value);
    }
  };

  Object.values(MANIFEST_TEXTS).forEach(text);
  writer.u32(0).u8(COMPLETE_CLOSURE).u32(rootHashes.length);
  for (const [i, hash] of rootHashes.entries()) {
    writer.bytes(hash);
    text(i === 0 ? 'default' : 'root');
  }
  writer.u32(content.exports.length);
  for (const [i, { name, kind = EXPORT_KIND, abi = MANIFEST_TEXTS.runtimeAbi }] of content.exports.entries()) {
    text(name).bytes(rootHashes[i]!);
    text(kind);
    text(abi);
  }
  fields([...knownMetadata(content), ...(content.otherMetadata ?? [])]);
  fields(content.extensions ?? []);

  const bytes = writer.finish();
  if (bytes.length <= MAX_MANIFEST_BYTES) return bytes;
  throw new Unwritable(`The manifest is too large: ${tooLarge(bytes.length, MAX_MANIFEST_BYTES)}.`);
}

function knownMetadata({ metadata, isAnonymous }: Content): TaggedBytes[] {
  return METADATA_KEYS.flatMap((key, i) => {
    const value = metadata?.[key] ?? (key === 'createdBy' && !isAnonymous ? CREATOR : undefined);
    return value === undefined ? [] : [{ tag: i + 1, value: encodeUtf8(value) }];
  });
}
