import { hash } from 'node:crypto';
import { assemble } from './bundles';
import { indexedBundle } from './indexed';

const PREFIX = Buffer.from('arboricx.merkle.node.v1\0');
const TEXTS = [
  'arboricx.bundle.manifest.v1',
  'tree-calculus-executable-object',
  'tree-calculus.v1',
  'sha256',
  'arboricx.merkle.node.v1',
  'arboricx.merkle.payload.v1',
  'tree-calculus.v1',
  'normal-order',
  'arboricx.abi.tree.v1',
];

const u32 = (value) => Buffer.from([value >>> 24, value >>> 16, value >>> 8, value]);
const text = (value) => Buffer.concat([u32(Buffer.byteLength(value)), Buffer.from(value)]);

/** A binary manifest with one root, under each of these names. */
export function manifestFor(root, names = ['root']) {
  const exports = names.map((name) => Buffer.concat([text(name), root, text('term'), text('arboricx.abi.tree.v1')]));
  const head = [
    Buffer.from('ARBMNFST\0\x01\0\0'),
    ...TEXTS.map(text),
    u32(0),
    Buffer.from([0]),
    u32(1),
    root,
    text('default'),
  ];
  return Buffer.concat([...head, u32(names.length), ...exports, u32(0), u32(0)]);
}

/** Any earlier node, so that following children jumps all over the file. */
export const scattered = (node) => (Math.imul(node, 0x9e3779b1) >>> 0) % node;

/**
 * Written without the product's code. Node 0 is the leaf, and each later one a fork of `headOf(node)` and the node
 * before it, so the last is a list of them all. `damage` gives each node a wrong hash: 'random' or 'counters', or the
 * hash of its payload alone: 'no domain'.
 */
export function largeBundle(count, { headOf = scattered, damage = undefined } = {}) {
  const hashes = Buffer.alloc(32 * count);
  const input = Buffer.concat([PREFIX, Buffer.alloc(65)]);
  const skipped = { random: 1, 'no domain': PREFIX.length }[damage] ?? 0;
  const writePayload = (node, target, at) => {
    target[at] = node === 0 ? 0 : 2;
    if (node === 0) return 1;
    hashes.copy(target, at + 1, 32 * headOf(node), 32 * headOf(node) + 32);
    hashes.copy(target, at + 33, 32 * (node - 1), 32 * node);
    return 65;
  };
  for (let node = 0; node < count; node++) {
    const size = writePayload(node, input, PREFIX.length);
    if (damage === 'counters') hashes.writeUInt32BE(node, 32 * node + 28);
    else hashes.write(hash('sha256', input.subarray(skipped, PREFIX.length + size), 'latin1'), 32 * node, 'latin1');
  }

  const order = Uint32Array.from({ length: count }, (_, node) => node);
  if (damage !== 'counters') order.sort((a, b) => hashes.readUInt32BE(32 * a) - hashes.readUInt32BE(32 * b));
  const nodes = Buffer.alloc(8 + 101 * count - 64);
  let at = nodes.writeBigUInt64BE(BigInt(count));
  for (const node of order) {
    hashes.copy(nodes, at, 32 * node, 32 * node + 32);
    const size = writePayload(node, nodes, at + 36);
    at = nodes.writeUInt32BE(size, at + 32) + size;
  }
  return assemble([
    { type: 1, flags: 1, data: manifestFor(hashes.subarray(-32)) },
    { type: 2, flags: 1, data: nodes },
  ]);
}

/** The same trees as `largeBundle`, by index. */
export function largeIndexedBundle(count, { headOf = scattered } = {}) {
  return indexedBundle({ count, nodes: (node) => (node === 0 ? [] : [headOf(node), node - 1]) });
}
