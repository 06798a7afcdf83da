import { encode } from 'cborg';
import { toHex } from '../../../bytes/hex';
import { tooLarge } from '../../../bytes/limits';
import { decodeUtf8, encodeUtf8, quote } from '../../../bytes/text';
import { EXPORT_KIND, MANIFEST_MAGIC, MANIFEST_TEXT_NAMES, MANIFEST_TEXTS, METADATA_KEYS } from '../constants';
import { MAX_MANIFEST_BYTES } from '../limits';
import { ByteWriter } from './byte-writer';
import type { Content, TaggedBytes } from './content';
import type { Style } from './style';
import { Unwritable } from './unwritable';

const CREATOR = 'arboricx';
const COMPLETE_CLOSURE = 0;

interface Entry {
  readonly name: string;
  readonly root: Uint8Array;
  readonly kind: string;
  readonly abi: string;
  readonly role: string;
}

/** `references` name the exports' nodes. */
export function manifestBytes(content: Content, references: readonly Uint8Array[], style: Style): Uint8Array {
  const entries = content.exports.map(({ name, kind = EXPORT_KIND, abi = MANIFEST_TEXTS.runtimeAbi }, i) => ({
    name,
    root: references[i]!,
    kind,
    abi: abi === MANIFEST_TEXTS.runtimeAbi ? style.texts.runtimeAbi : abi,
    role: i === 0 ? 'default' : 'root',
  }));
  const metadata = [...knownMetadata(content), ...(content.otherMetadata ?? [])];
  const write = style.dialect.manifest === 'binary' ? binaryManifest : keyedManifest;
  const bytes = write(entries, metadata, content.extensions ?? [], style);
  if (bytes.length <= MAX_MANIFEST_BYTES) return bytes;
  throw new Unwritable(`The manifest is too large: ${tooLarge(bytes.length, MAX_MANIFEST_BYTES)}.`);
}

function binaryManifest(
  entries: readonly Entry[],
  metadata: readonly TaggedBytes[],
  extensions: readonly TaggedBytes[],
  { manifestMinor, texts }: Style,
): Uint8Array {
  const writer = new ByteWriter().bytes(MANIFEST_MAGIC).u16(1).u16(manifestMinor);
  const sized = (value: Uint8Array) => writer.u32(value.length).bytes(value);
  const text = (value: string) => sized(encodeUtf8(value));

  for (const name of MANIFEST_TEXT_NAMES) text(texts[name]);
  writer.u32(0).u8(COMPLETE_CLOSURE).u32(entries.length);
  for (const { root, role } of entries) {
    writer.bytes(root);
    text(role);
  }
  writer.u32(entries.length);
  for (const { name, root, kind, abi } of entries) {
    text(name).bytes(root);
    text(kind);
    text(abi);
  }
  for (const list of [metadata, extensions]) {
    writer.u32(list.length);
    for (const { tag, value } of list) {
      if (typeof tag === 'string') throw new Unwritable(`The metadata ${quote(tag)} has no tag in a binary manifest.`);
      writer.u16(tag);
      sized(value);
    }
  }
  return writer.finish();
}

function keyedManifest(...[entries, metadata, extensions, { texts, dialect }]: Parameters<typeof binaryManifest>) {
  const refuse = (what: string) =>
    new Unwritable(`A ${dialect.manifest.toUpperCase()} manifest has no place for ${what}.`);
  if (extensions.length > 0) throw refuse('extension fields');
  const named = new Map<string, string>();
  for (const { tag, value } of metadata) {
    const [key, text] = [typeof tag === 'string' ? tag : METADATA_KEYS[tag - 1], decodeUtf8(value)];
    if (key === undefined || text === undefined || named.has(key)) throw refuse(`the metadata with the tag ${tag}`);
    named.set(key, text);
  }
  const isJson = dialect.manifest === 'json';
  const hash = (root: Uint8Array) => (isJson ? toHex(root) : root);
  const manifest = {
    schema: texts.schema,
    bundleType: texts.bundleType,
    tree: {
      calculus: texts.treeCalculus,
      nodeHash: { algorithm: texts.treeHashAlgorithm, domain: texts.treeHashDomain },
      nodePayload: texts.treeNodePayload,
    },
    runtime: {
      semantics: texts.runtimeSemantics,
      evaluation: texts.runtimeEvaluation,
      abi: texts.runtimeAbi,
      capabilities: [],
    },
    closure: 'complete',
    roots: entries.map(({ root, role }) => ({ hash: hash(root), role })),
    exports: entries.map(({ name, root, kind, abi }) => ({ name, root: hash(root), kind, abi })),
    metadata: Object.fromEntries(named),
  };
  // The CBOR profile fixes the order of the keys, so they are left unsorted.
  return isJson
    ? encodeUtf8(JSON.stringify({ ...manifest, imports: [], sections: {} }))
    : encode(manifest, { mapSorter: () => 0 });
}

function knownMetadata({ metadata, isAnonymous }: Content): TaggedBytes[] {
  return METADATA_KEYS.flatMap((key, i) => {
    const value = metadata?.[key] ?? (key === 'createdBy' && !isAnonymous ? CREATOR : undefined);
    return value === undefined ? [] : [{ tag: i + 1, value: encodeUtf8(value) }];
  });
}
