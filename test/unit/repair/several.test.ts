import { describe, expect, test } from 'vitest';
import {
  MAX_REBUILT_BYTES,
  MAX_SEARCH_BYTES,
  MAX_SEARCH_FILE_SIZES,
} from '../../../shared/formats/arboricx/repair/limits';
import { MAX_CHANGES } from '../../../shared/inspection/remedy';
import { withByte } from '../../support/bundles';
import { corpus } from '../../support/files';
import { HOST } from '../../support/inspection';
import {
  apply,
  chainBundle,
  CONVERTERS,
  entriesOf,
  expectRepair,
  flipped,
  refusal,
  wiped,
  withOptional,
} from './support';

const ID = corpus('valid/id');
const PRELUDE = corpus('valid/prelude');
const ENTRIES = entriesOf(PRELUDE);
const find = (bytes, text) => Buffer.from(bytes).lastIndexOf(text);

describe('several nodes', () => {
  test('a byte in each of them', async () => {
    const offsets = ENTRIES.map(({ offset, length }, i) => offset + ((i * 7) % length));
    expect((await expectRepair(flipped(PRELUDE, ...offsets), PRELUDE)).changes).toHaveLength(MAX_CHANGES);
  });

  test('the hash, length and both children of one', async () => {
    const { offset } = ENTRIES.find(({ length }) => length === 101);
    await expectRepair(flipped(PRELUDE, offset, offset + 34, offset + 40, offset + 99), PRELUDE);
  });

  test('hashes that are gone, and children that are gone', async () => {
    const hashes = [3, 90].map((i) => ({ offset: ENTRIES[i].offset, length: 32 }));
    const children = [200, 500].map((i) => ({ offset: ENTRIES[i].offset + 37, length: 32 }));
    await expectRepair(wiped(PRELUDE, ...hashes, ...children), PRELUDE);
  });

  test('a disk sector of zeros', async () => {
    const { changes } = await expectRepair(wiped(PRELUDE, { offset: 20_480, length: 512 }), PRELUDE);
    expect(changes.every(({ offset, length }) => offset >= 20_480 && offset + length <= 20_992)).toBe(true);
  });

  test('whole entries where the nodes are not sorted', async () => {
    const original = corpus('valid/nodes-unsorted');
    await expectRepair(wiped(original, ...entriesOf(original).slice(3, 5)), original);
  });

  test('a node, the manifest and the header together', async () => {
    const { changes } = await expectRepair(flipped(ID, 9, 0x190, 0x2b0), ID);
    expect(changes.map(({ offset }) => offset)).toEqual([9, 0x190, 0x2b0]);
  });
});

describe.each(Object.entries(CONVERTERS))('a converter of %s', (_, convert) => {
  test.each(['prelude', 'cbor', 'aligned-sections', 'nodes-first', 'trailing-newline'])('%s', async (name) => {
    const original = corpus(`valid/${name}`);
    const converted = convert(original);
    const { changes } = await expectRepair(converted, original);
    expect(changes).toHaveLength(Math.min(converted.length - original.length, MAX_CHANGES));
    expect(changes.map(({ offset }) => [converted[offset], converted[offset + 1]])).toEqual(
      changes.map(() => [13, 10]),
    );
  });

  test('text that already had CR LF', async () => {
    const metadata = { description: 'line\r\n'.repeat(30), license: 'one\r\ntwo\r\r\n' };
    const original = withOptional(chainBundle(20, { metadata }), Buffer.from('a\nb\r\nc\nd\r\ne\n'));
    await expectRepair(convert(original), original);
  });

  test('hashes that already had CR LF', async () => {
    const original = chainBundle(12_000);
    expect(find(original, '\r\n')).toBeGreaterThan(1000);
    await expectRepair(convert(original), original);
  });

  test('a directory that already had CR LF', async () => {
    const original = withOptional(PRELUDE, Buffer.alloc(0x0d0a));
    await expectRepair(convert(original), original);
  });

  test('with other damage as well, there is no proof', async () => {
    expect(await refusal('repair', convert(flipped(PRELUDE, 50_001)))).toContain('handled as text');
  });
});

describe('no proof', () => {
  test('names what is lost and what is intact', async () => {
    expect(await refusal('repair', corpus('invalid/download-cut'))).toBe(
      'No repair can be proven. The nodes section lacks 50 bytes. Exports lost: "answer". Exports still intact: "not", "id".',
    );
  });

  test('a valid bundle needs none', async () => {
    expect(await apply('repair', ID)).toMatchObject({ done: false, isNeedless: true });
  });

  test('a bundle that was written wrong', async () => {
    expect(await refusal('repair', corpus('invalid/node-count-short'))).toContain('written as it is');
  });

  test('two bytes of a digest, or one and a byte elsewhere', async () => {
    expect(await refusal('repair', flipped(ID, 130, 131))).toContain('nodes section does not match its digest');
    expect(await refusal('repair', flipped(ID, 70, 700))).toContain('101 bytes of damaged entries');
  });

  test('two bytes of a name', async () => {
    expect(await refusal('repair', flipped(ID, 0x1b5, 0x1b6))).toContain('though their names may be damaged');
  });

  test('a destroyed directory entry is not made to vanish', async () => {
    const original = withOptional(ID, Buffer.from('a note'));
    expect(await refusal('repair', wiped(original, { offset: 152, length: 60 }))).toContain('No repair');
  });
});

describe('limits', () => {
  test('the search stops at its bound', async () => {
    const original = chainBundle(5, { metadata: { description: 'x'.repeat(20_000) } });
    const damaged = withByte(original, find(original, 'x'.repeat(9)), 0x20);
    let hashed = 0;
    // The candidates are all wrong, so they need only be counted.
    const digestLatin1 = (data) => (
      (hashed += data.length),
      data.length > 20_000 ? '-'.repeat(32) : HOST.sha256.digestLatin1(data)
    );
    const { reason } = await apply('repair', damaged, { sha256: { ...HOST.sha256, digestLatin1 } });
    expect(reason).toContain('The search reached its bound.');
    expect(hashed).toBeGreaterThan(0.99 * MAX_SEARCH_BYTES);
    expect(hashed).toBeLessThan(MAX_SEARCH_BYTES + (MAX_SEARCH_FILE_SIZES + 2) * damaged.length);
  });

  test('damaged entries are rebuilt up to a size', async () => {
    const most = Math.floor(MAX_REBUILT_BYTES / 101);
    const original = chainBundle(most + 2);
    const offsets = entriesOf(original).flatMap(({ offset, length }) => (length === 101 ? offset + 50 : []));
    await expectRepair(flipped(original, ...offsets.slice(1)), original);
    expect(await refusal('repair', flipped(original, ...offsets))).toContain('256.1 KiB of damaged entries');
  });
});
