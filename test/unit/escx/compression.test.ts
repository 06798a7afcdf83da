import { expect, test } from 'vitest';
import { expandLz4 } from '../../../shared/formats/escx/compression/lz4';
import { CorruptData, NeedsDictionary, Output, OutputTooLarge } from '../../../shared/formats/escx/compression/output';
import { expandZstd } from '../../../shared/formats/escx/compression/zstd';
import { concat, unsigned } from '../../support/binary';
import { sha3, zstdZeros } from '../../support/escx';
import { fixture } from '../../support/files';

// The fixtures were written by the zstd and lz4 command-line tools, from inputs with these sizes and digests.
const SAMPLE = { size: 393_048, digest: '5b898a18cadff533b70dc90d9bbad622446aa39765f7c9ab0e87ba577d2a07d7' };
const FEW_SYMBOLS = { size: 200, digest: '8c1a9c6d4f8fc17eba4fbb1e5a5084974e650050656e61db9ec46d58a14bd728' };
const LZ4_MAGIC = [0x04, 0x22, 0x4d, 0x18];
const ZSTD_MAGIC = [0x28, 0xb5, 0x2f, 0xfd];

function expanded(expand, data, limit = 2 ** 20) {
  const output = new Output(limit);
  expand(concat(data), output);
  return output.bytes;
}

test.each([
  ['sample-1.zst', expandZstd, SAMPLE],
  ['sample-19.zst', expandZstd, SAMPLE],
  ['sample-small-blocks.zst', expandZstd, SAMPLE],
  ['few-symbols.zst', expandZstd, FEW_SYMBOLS],
  ['sample.lz4', expandLz4, SAMPLE],
  ['sample-linked.lz4', expandLz4, SAMPLE],
])('%s expands to its input, and no further than the limit', (name, expand, { size, digest }) => {
  const data = fixture(`escx/compression/${name}`);
  expect(sha3(expanded(expand, data, size)).toString('hex')).toBe(digest);
  expect(() => expanded(expand, data, size - 1)).toThrow(OutputTooLarge);
  expect(() => expanded(expand, data.subarray(0, -1))).toThrow(CorruptData);
});

test('frames follow each other, and skippable ones are skipped', () => {
  const skippable = [0x53, 0x2a, 0x4d, 0x18, 2, 0, 0, 0, 9, 9];
  expect(expanded(expandZstd, concat(zstdZeros(3), skippable, zstdZeros(4)))).toEqual(new Uint8Array(7));
});

test('a bare LZ4 block expands', () => {
  expect(expanded(expandLz4, concat([0x22], 'ab', [2, 0, 0x10], 'c'))).toEqual(concat('ababababc'));
  expect(() => expanded(expandLz4, concat([0x22], 'ab', [3, 0, 0x10], 'c'))).toThrow('before its start');
});

test('neither a declared window nor a declared size is allocated', () => {
  expect(expanded(expandZstd, zstdZeros(10), 2 ** 31).buffer.byteLength).toBeLessThan(10_000);
  const boastful = concat(ZSTD_MAGIC, [0xe0], unsigned(2 ** 40, 8), [1, 0, 0]);
  expect(() => expanded(expandZstd, boastful, 2 ** 41)).toThrow('declares 1099511627776 bytes and holds 0');
});

test('one block of many long copies stops at the limit', () => {
  // 32,512 sequences, each of 16 zero bits that mean "copy 65,539 bytes".
  const block = concat([0, 0xff, 0, 0, 0x54, 0, 0, 52], new Uint8Array(2 * 0x7f00), [1]);
  const frame = concat(ZSTD_MAGIC, [0, 0x58, 0x42, 0, 0, 7], unsigned(block.length * 8 + 5, 3), block);
  expect(() => expanded(expandZstd, frame)).toThrow(OutputTooLarge);
});

test('a frame that names a dictionary says so, unless its framing is broken', () => {
  const zstd = fixture('escx/compression/with-dictionary.zst');
  const lz4 = concat(LZ4_MAGIC, [0x61, 0x40, 7, 0, 0, 0, 0], unsigned(4, 4), [0, 9, 0, 0], unsigned(0, 4));
  for (const [expand, data] of [
    [expandZstd, zstd],
    [expandLz4, lz4],
  ]) {
    expect(() => expanded(expand, data)).toThrow(new NeedsDictionary(7));
    expect(() => expanded(expand, data.subarray(0, -1))).toThrow(CorruptData);
  }
});

test('LZ4 frames of all three kinds follow each other in any order', () => {
  const text = 'legacy '.repeat(40);
  const frames = {
    skippable: [[0x5f, 0x2a, 0x4d, 0x18, 2, 0, 0, 0, 9, 9], ''],
    legacy: [fixture('escx/compression/legacy.lz4'), text],
    current: [concat(LZ4_MAGIC, [0x60, 0x40, 0x82], unsigned(2 ** 31 + 2, 4), 'ab', unsigned(0, 4)), 'ab'],
  };
  for (const first of Object.values(frames))
    for (const second of Object.values(frames))
      expect(expanded(expandLz4, concat(first[0], second[0]))).toEqual(concat(first[1], second[1]));
  expect(() => expanded(expandLz4, frames.legacy[0].subarray(0, -1))).toThrow(CorruptData);
});

test('a bare LZ4 block may start like a skippable frame', () => {
  const literals = [0x2a, 0x4d, 0x18, 1, 2];
  expect(expanded(expandLz4, [0x50, ...literals])).toEqual(concat(literals));
});
