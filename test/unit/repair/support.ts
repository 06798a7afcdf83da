import { expect } from 'vitest';
import { DagBuilder } from '../../../shared/calculus/dag-builder';
import { writeBundle } from '../../../shared/formats/arboricx/writer/write';
import { remedies } from '../../../shared/formats/arboricx/remedies';
import { assemble, sectionsOf } from '../../support/bundles';
import { HOST } from '../../support/inspection';

export const isSame = (a, b) => Buffer.compare(a, b) === 0;

/** Applies a remedy, and holds it to leaving its input alone. */
export async function apply(id, bytes, host = HOST) {
  const before = Uint8Array.from(bytes);
  const outcome = await remedies.find((remedy) => remedy.id === id).apply(bytes, host);
  expect(isSame(bytes, before)).toBe(true);
  return outcome;
}

export async function expectRepair(damaged, original) {
  const outcome = await apply('repair', damaged);
  expect(outcome.reason).toBeUndefined();
  expect(isSame(outcome.bytes, original)).toBe(true);
  return outcome;
}

export async function refusal(id, bytes) {
  const outcome = await apply(id, bytes);
  expect(outcome.done).toBe(false);
  return outcome.reason;
}

/** A chain of forks in which each has an earlier one as its other child. The exports are spread along it. */
export function chainBundle(nodeCount, { exportCount = 1, ...content } = {}) {
  const builder = new DagBuilder();
  for (let node = 1; node < nodeCount; node++) builder.node(node - 1, ((node * 2654435761) % 4294967291) % node);
  const dag = builder.finish();
  const exports = Array.from({ length: exportCount }, (_, i) => ({
    name: `export${i}`,
    tree: { dag, root: nodeCount - 1 - (i % nodeCount) },
  }));
  return writeBundle({ exports, ...content }, HOST.sha256);
}

export function withOptional(bundle, data) {
  return assemble([...sectionsOf(bundle), { type: 77, data }]);
}

export function offsetOf(bundle, type) {
  const index = sectionsOf(bundle).findIndex((section) => section.type === type);
  return Number(Buffer.from(bundle).readBigUInt64BE(32 + 60 * index + 12));
}

/** The node entries of a well-formed bundle, read without the product's decoder. */
export function entriesOf(bundle) {
  const file = Buffer.from(bundle);
  let offset = offsetOf(bundle, 2) + 8;
  return Array.from({ length: Number(file.readBigUInt64BE(offset - 8)) }, () => {
    const length = 36 + file.readUInt32BE(offset + 32);
    return { offset: (offset += length) - length, length };
  });
}

export function flipped(bytes, ...offsets) {
  const result = Uint8Array.from(bytes);
  for (const offset of offsets) result[offset] ^= 0x10;
  return result;
}

export function wiped(bytes, ...ranges) {
  return ranges.reduce((result, { offset, length }) => result.fill(0, offset, offset + length), Uint8Array.from(bytes));
}

const convert = (pattern) => (bytes) =>
  new Uint8Array(Buffer.from(Buffer.from(bytes).toString('latin1').replace(pattern, '\r\n'), 'latin1'));

export const CONVERTERS = { 'every LF': convert(/\n/g), 'each LF that has no CR': convert(/\r?\n/g) };
