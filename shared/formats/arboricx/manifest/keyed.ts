import { parseHex } from '../../../bytes/hex';
import { between, endOf } from '../../../bytes/range';
import { decodeUtf8Leniently, quote } from '../../../bytes/text';
import type { Findings } from '../codes';
import { EXPORT_KIND, HASH_SIZE, METADATA_KEYS, type MetadataKey } from '../constants';
import { pairsOf, type CborItem } from './cbor/read';
import { decodeText, type Hash, type List, type Manifest, type TaggedValue, type Text } from './model';

const TYPE_NAMES = {
  map: 'a map',
  array: 'an array',
  text: 'text',
  bytes: 'a byte string',
  other: 'a number, tag or simple value',
};

/** An item, if it is there, and its path for messages. */
interface Slot {
  readonly item: CborItem | undefined;
  readonly path: string;
}

export function isHexHash(text: string): boolean {
  return /^[0-9a-f]{64}$/i.test(text);
}

/**
 * Section 3 of the CBOR profile, with keys in any order. JSON has the same keys and a few optional ones, whose shapes
 * are not known, and spells hashes in hex.
 */
export function projectManifest(root: CborItem | undefined, encoding: 'cbor' | 'json', findings: Findings): Manifest {
  const isJson = encoding === 'json';
  const isNull = (item: CborItem | undefined) =>
    isJson && item?.type === 'other' && decodeUtf8Leniently(item.content.value) === 'null';

  const typed = ({ item, path }: Slot, type: CborItem['type']): CborItem | undefined => {
    if (!item || item.type === type) return item;
    findings.add(
      'manifest-wrong-type',
      item.head,
      `The manifest has ${TYPE_NAMES[item.type]} for ${path}; expected ${TYPE_NAMES[type]}.`,
    );
    return undefined;
  };

  const text = (slot: Slot): Text | undefined => {
    const item = typed(slot, 'text');
    return item && decodeText(item.content, slot.path, findings);
  };

  const hexHash = (slot: Slot): Hash | undefined => {
    const hex = text(slot);
    if (!hex || isHexHash(hex.value)) return hex && { ...hex, value: parseHex(hex.value)! };
    const message = `The hash in ${slot.path} is ${quote(hex.value, 70)}; expected 64 hex digits.`;
    findings.add('manifest-wrong-type', slot.item!.head, message);
    return undefined;
  };

  const hash = (slot: Slot): Hash | undefined => {
    if (isJson) return hexHash(slot);
    const item = typed(slot, 'bytes');
    if (!item || item.content.value.length === HASH_SIZE) return item?.content;
    findings.add(
      'manifest-wrong-type',
      item.head,
      `The hash in ${slot.path} has ${item.content.value.length} bytes; expected ${HASH_SIZE}.`,
    );
    return undefined;
  };

  const record = <Key extends string>(
    slot: Slot,
    usual: readonly Key[],
    optionalInJson: readonly Key[] = [],
  ): Record<Key, Slot> => {
    const optional = isJson ? optionalInJson : [];
    const keys = [...new Set([...usual, ...optional])];
    const map = typed(slot, 'map');
    const owner = slot.path || 'the manifest';
    const found = new Map<string, CborItem>();
    for (const { key, value } of map ? pairsOf(map) : []) {
      const name = text({ item: key, path: `a key of ${owner}` })?.value;
      if (name === undefined) continue;
      if (found.has(name))
        findings.add(
          'manifest-duplicate-field',
          key,
          `The key ${quote(name)} occurs twice in ${owner}; expected it once.`,
        );
      else if (keys.includes(name as Key)) found.set(name, value);
      else
        findings.add(
          'manifest-unknown-field',
          key,
          `The key ${quote(name)} is unknown in ${owner}; expected exactly ${keys.join(', ')}.`,
        );
    }
    for (const key of keys) {
      if (map?.isWhole && !found.has(key) && !optional.includes(key))
        findings.add('manifest-missing-field', map.head, `The required key "${key}" is missing from ${owner}.`);
    }
    const slots = keys.map((key) => [key, { item: found.get(key), path: slot.path ? `${slot.path}.${key}` : key }]);
    return Object.fromEntries(slots) as Record<Key, Slot>;
  };

  const list = <Item>(slot: Slot, read: (slot: Slot, entry: CborItem) => Item | undefined): List<Item> | undefined => {
    const array = typed(slot, 'array');
    if (!array || (!array.isWhole && array.children.length === 0)) return undefined;
    const items = array.children.flatMap((item, i) => read({ item, path: `${slot.path}[${i}]` }, item) ?? []);
    return { count: { ...array.head, value: array.children.length }, items };
  };

  const metadata = (slot: Slot): List<TaggedValue> | undefined => {
    const map = typed(slot, 'map');
    if (!map) return undefined;
    const items = pairsOf(map).flatMap(({ key, value }) => {
      if (isNull(value)) return [];
      if (!text({ item: key, path: 'a metadata key' }) || !text({ item: value, path: 'a metadata value' })) return [];
      const name = decodeUtf8Leniently(key.content.value);
      const tag = METADATA_KEYS.indexOf(name as MetadataKey) + 1 || name;
      return { entry: between(key.offset, endOf(value)), tag, value: value.content };
    });
    return { count: { ...map.head, value: items.length }, items };
  };

  const top = record(
    { item: root, path: '' },
    ['schema', 'bundleType', 'tree', 'runtime', 'closure', 'roots', 'exports', 'metadata'],
    ['imports', 'sections'],
  );
  const tree = record(top.tree, ['calculus', 'nodeHash', 'nodePayload']);
  const nodeHash = record(tree.nodeHash, ['algorithm', 'domain']);
  const runtime = record(top.runtime, ['semantics', 'evaluation', 'abi', 'capabilities']);
  return {
    encoding,
    isWhole: root?.isWhole ?? false,
    texts: {
      schema: text(top.schema),
      bundleType: text(top.bundleType),
      treeCalculus: text(tree.calculus),
      treeHashAlgorithm: text(nodeHash.algorithm),
      treeHashDomain: text(nodeHash.domain),
      treeNodePayload: text(tree.nodePayload),
      runtimeSemantics: text(runtime.semantics),
      runtimeEvaluation: text(runtime.evaluation),
      runtimeAbi: text(runtime.abi),
    },
    capabilities: list(runtime.capabilities, text),
    closure: text(top.closure),
    roots: list(top.roots, (slot, { offset, length }) => {
      const parts = record(slot, ['hash', 'role']);
      const [node, role] = [hash(parts.hash), text(parts.role)];
      return node && role && { entry: { offset, length }, hash: node, role };
    }),
    exports: list(top.exports, (slot, { offset, length }) => {
      const parts = record(slot, ['name', 'root', 'kind', 'abi'], ['kind', 'input', 'output']);
      const hasNoKind = isJson && (!parts.kind.item || isNull(parts.kind.item));
      const kind = hasNoKind ? { offset, length: 0, value: EXPORT_KIND } : text(parts.kind);
      const [name, node, abi] = [text(parts.name), hash(parts.root), text(parts.abi)];
      return name && node && kind && abi && { entry: { offset, length }, name, root: node, kind, abi };
    }),
    metadata: metadata(top.metadata),
  };
}
