import fc from 'fast-check';
import { createCipheriv } from 'node:crypto';
import { expect, test } from 'vitest';
import { UNKNOWN } from '../../../shared/calculus/dag';
import { allocateSlots, BATCH_SIZE, HashTable } from '../../../shared/formats/arboricx/nodes/hash-table';
import { holds } from '../../support/property';

/** `random` keys, `counters`, or `repeats` drawn from few. */
function keysOf(count, kind, seed) {
  const bytes = createCipheriv('aes-128-ctr', Buffer.alloc(16, seed), Buffer.alloc(16)).update(
    Buffer.alloc(32 * count),
  );
  for (let index = 0; index < count && kind !== 'random'; index++) {
    const value = kind === 'counters' ? index : bytes[32 * index];
    bytes.fill(0, 32 * index, 32 * index + 28).writeUInt32BE(value, 32 * index + 28);
  }
  return bytes;
}

/** Stores the first half of the keys, and looks up them all. */
function expectSameAsMap(count, kind, seed) {
  const bytes = keysOf(2 * count, kind, seed);
  const offsets = Uint32Array.from({ length: 2 * count }, (_, index) => 32 * index);
  const table = new HashTable(bytes, offsets.subarray(0, count + 1), { ...allocateSlots(bytes, count), seed });
  const duplicates = [];
  for (let first = 0; first < count; first += BATCH_SIZE) table.insertBatch(first, (...pair) => duplicates.push(pair));
  const found = new Int32Array(2 * count);
  for (let first = 0; first < 2 * count; first += BATCH_SIZE)
    table.findBatch(offsets.subarray(first, first + BATCH_SIZE), found.subarray(first));

  const keys = Array.from(offsets, (offset) => bytes.toString('latin1', offset, offset + 32));
  const plain = new Map();
  const repeated = [];
  for (const [node, key] of keys.slice(0, count).entries()) {
    if (plain.has(key)) repeated.push([node, plain.get(key)]);
    else plain.set(key, node);
  }
  expect(duplicates).toEqual(repeated);
  expect(keys.findIndex((key, index) => found[index] !== (plain.get(key) ?? UNKNOWN))).toBe(-1);
}

test('the hash table finds what a Map does', () =>
  holds(
    fc.property(
      fc.integer({ min: 1, max: 3 * BATCH_SIZE }),
      fc.constantFrom('random', 'counters', 'repeats'),
      fc.nat(),
      expectSameAsMap,
    ),
  ));

// About 30 pairs of these keys have the same 32-bit code.
test('keys with the same code are told apart', () => expectSameAsMap(300_000, 'random', 1));
