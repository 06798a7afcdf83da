import { expect } from 'vitest';
import { nativeSha256 } from '../../server/node/sha256';
import { arboricx } from '../../shared/formats/arboricx';

const host = { sha256: nativeSha256 };

/** It has `causes` only for an invalid file. */
export const report = (bytes) => arboricx.verify(bytes, host);

export async function causesOf(bytes) {
  const { causes } = await report(bytes);
  expect(causes, 'the file is valid').toBeDefined();
  return causes;
}

export async function corrected(bytes) {
  const outcome = await arboricx.remedies.find(({ id }) => id === 'correct-mistakes').apply(bytes, host);
  expect(outcome).toMatchObject({ done: true });
  return outcome.bytes;
}
