import { expect, test } from 'vitest';
import { openBundle } from '../../../shared/formats/arboricx/bundle';
import { isValid } from '../../../shared/inspection/finding';
import { assemble, sectionsOf, withByte } from '../../support/bundles';
import { corpus } from '../../support/files';
import { HOST, inspect } from '../../support/inspection';
import { apply, chainBundle, entriesOf, expectRepair, flipped, offsetOf, refusal, withOptional } from './support';

const ID = corpus('valid/id');
const range = (start, end, step = 1) =>
  Array.from({ length: Math.ceil((end - start) / step) }, (_, i) => start + i * step);
const find = (bytes, text) => Buffer.from(bytes).indexOf(text, 152);

/** Gives the number of changes that made the bundle invalid. */
async function expectEachUndone(original, offsets, valuesFor) {
  let undone = 0;
  for (const offset of offsets) {
    for (const value of valuesFor(original[offset], offset)) {
      const damaged = withByte(original, offset, value & 0xff);
      if (isValid((await openBundle(damaged, HOST)).findings)) continue;
      const { changes } = await expectRepair(damaged, original);
      expect(changes).toMatchObject([{ offset, length: 1 }]);
      undone++;
    }
  }
  return undone;
}

test('undoes a change at every offset of a small bundle', { tags: 'slow' }, async () => {
  const values = (byte, offset) => [byte ^ (1 << (offset % 8)), byte + 1, byte ^ 0xff];
  expect(await expectEachUndone(ID, range(0, ID.length), values)).toBeGreaterThan(2350);
});

test.each(['optional-section', 'aligned-sections', 'nodes-first', 'trailing-newline', 'cbor-early-magic'])(
  'undoes changes to the header and directory of %s',
  async (name) => {
    const original = corpus(`valid/${name}`);
    const offsets = range(0, 32 + 60 * original[15]).filter((offset) => offset < 32 || (offset - 32) % 60 < 30);
    expect(await expectEachUndone(original, offsets, (byte) => [byte ^ 1])).toBeGreaterThan(60);
  },
);

test('undoes changes throughout a CBOR manifest', { tags: 'slow' }, async () => {
  const original = corpus('valid/cbor');
  const offsets = range(152, offsetOf(original, 2), 11);
  expect(await expectEachUndone(original, offsets, (byte) => [byte ^ 4])).toBe(offsets.length);
});

test('undoes changes in an optional section, and to the count that leads to it', async () => {
  const original = withOptional(ID, Buffer.from('a note from the author'));
  expect(await expectEachUndone(original, range(original.length - 22, original.length), (byte) => [~byte])).toBe(22);
  expect(await expectEachUndone(original, [15], () => [0, 1, 4, 200])).toBe(4);
});

test('finds a directory that is not at 32, with an optional section first', async () => {
  const original = assemble([{ type: 77, data: Buffer.from('a note') }, ...sectionsOf(ID)], 100);
  expect(await expectEachUndone(original, [0, 9, 15, 30, 31], (byte) => [byte - 1, byte + 60])).toBe(10);
});

test('goes straight to the structure of a manifest that is too large to search', { tags: 'slow' }, async () => {
  const original = chainBundle(600, { exportCount: 500 });
  const name = find(original, 'export250');
  const places = { nameLength: name - 1, root: name + 20, kindLength: name + 44, abi: name + 60 };
  const offsets = [...Object.values(places), find(original, 'export0') - 5, find(original, 'sha256')];
  expect(await expectEachUndone(original, offsets, (byte) => [byte ^ 0x40])).toBe(offsets.length);
});

test('says which byte is wrong and what it should be', async () => {
  const { summary, changes } = await expectRepair(withByte(ID, 0x2d0, 0x2d), ID);
  expect(summary).toBe('Corrects 1 byte at 0x2d0. The result verifies against the digests already in the file.');
  expect(changes).toEqual([{ offset: 0x2d0, length: 1, message: 'The byte at 0x2d0 is 2d and should be 2c.' }]);
});

test('warns when no digest covers the byte', async () => {
  expect((await apply('repair', corpus('invalid/major-version'))).summary).toContain('No digest covers the header');
});

test('a wrong payload length that leads to a later entry hides no nodes', async () => {
  const original = chainBundle(10);
  const [first, , third] = entriesOf(original);
  const damaged = withByte(original, first.offset + 35, third.offset - first.offset - 36);
  const { findings } = await inspect(damaged);
  expect(findings.map(({ code }) => code)).toEqual(['node-bad-length', 'section-digest-mismatch']);
  await expectRepair(damaged, original);
});

test('takes a file in shared memory, and reports progress in order', async () => {
  const shared = new Uint8Array(new SharedArrayBuffer(ID.length));
  shared.set(flipped(ID, 700));
  const fractions = [];
  const { bytes } = await apply('repair', shared, { ...HOST, progress: (fraction) => fractions.push(fraction) });
  expect([...bytes]).toEqual([...ID]);
  expect(fractions).toEqual([0, 0.5]);
});

test('does not guess between the two magics of a CBOR bundle', async () => {
  expect(await refusal('repair', withByte(corpus('valid/cbor'), 7, 0))).toContain('goes with either');
});

test('does not guess the type of an optional section', async () => {
  expect(await refusal('repair', withByte(withOptional(ID, Buffer.from('a note')), 155, 1))).toContain(
    'second manifest',
  );
});

test('does not guess where an empty section was', async () => {
  expect(await refusal('repair', withByte(withOptional(ID, Buffer.alloc(0)), 165, 1))).toContain('No repair');
});
