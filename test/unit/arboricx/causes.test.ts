import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { nativeSha256 } from '../../../server/node/sha256';
import { correct } from '../../../shared/formats/arboricx/causes';
import { assemble, sectionsOf, withByte, withSection } from '../../support/bundles';
import { causesOf, corrected, report } from '../../support/causes';
import { FAULTS, SAMPLE, writeBundle } from '../../support/faulty-writer';
import { corpus, dialect, fixture, fixturePath } from '../../support/files';
import { indexedBundle } from '../../support/indexed';

const PLAIN = { ...SAMPLE, metadata: [] };
const INDEXED = { ...SAMPLE, isIndexed: true };
const hex = (bytes) => Buffer.from(bytes).toString('hex');

test.each([
  [{ little: ['integer'] }, 'byte-order', 8, 2, /every integer little-endian; .* 01 00, and should be 00 01/],
  [{ little: ['manifest'] }, 'byte-order', 160, 2, /every integer of the manifest little-endian/],
  [{ little: ['string'] }, 'byte-order', 164, 4, /the length of each string little-endian/],
  [{ widths: { nodeCount: 4 } }, 'integer-width', 627, 4, /the node count as a u32; the specification wants a u64/],
  [{ omit: ['runtimeEvaluation'] }, 'field-left-out', 337, 1, /leaves out the runtimeEvaluation/],
  [{ omit: ['extensionCount'] }, 'field-left-out', 623, 1, /extension count.* same bytes .* metadata count/],
  [{ hex: { manifest: 'digits' } }, 'hex-for-bytes', 386, 64, /root and export hash as 64 hex digits.*section 7/],
  [{ hex: { manifest: 'string' } }, 'hex-for-bytes', 386, 68, /as a string/],
  [{ characters: { string: (text) => text.length } }, 'length-in-characters', 473, 4, /"nöt" .* length 3, and has 4/],
  [
    { origin: ({ directoryEnd }) => directoryEnd },
    'offset-origin',
    44,
    8,
    /end of the directory.* 0, and should be 152/,
  ],
  [{ digest: (data) => Buffer.from(sectionsDigest(data)).reverse() }, 'digest-recipe', 60, 32, /475 bytes from 0x98/],
])('%o is told at the first place where it shows', async (faults, code, offset, length, message) => {
  expect(await causesOf(writeBundle(PLAIN, faults))).toEqual([
    { code, offset, length, message: expect.stringMatching(message) },
  ]);
});

const sectionsDigest = (data) => assemble([{ type: 1, data }]).subarray(60, 92);

test('a wrong recipe shows the bytes to hash, for the first node that it spoils', async () => {
  const nodes = [[], [0], [1], [2], [3], [4], [5], [6, 0]];
  const bytes = writeBundle({ nodes, exports: [['a', 7]] }, { arrange: (pair) => pair.toReversed() });
  const [{ offset, message }] = await causesOf(bytes);
  const payload = bytes.subarray(offset + 36, offset + 36 + 65);
  expect(payload[0]).toBe(2);
  expect(message.split(' ').at(-1)).toBe(hex('arboricx.merkle.node.v1\0') + hex(payload));
});

describe.each([
  ['version 1.0', SAMPLE],
  ['an indexed bundle', INDEXED],
])('in %s', (_, content) => {
  test('every single fault gets its cause, and is corrected', { tags: 'slow' }, async () => {
    const right = writeBundle(content);
    let found = 0;
    for (const { name, code, fault } of FAULTS) {
      if (name.endsWith(' in 1') && /u64|offset|length/i.test(name)) continue;
      const bytes = writeBundle(content, fault);
      const { causes } = await report(bytes);
      // The fault does not touch this content, or the format permits it.
      if (!causes) continue;
      found++;
      expect(causes, name).toHaveLength(1);
      // Where two mistakes give the same bytes, both are named.
      if (!causes[0].message.includes('The same bytes')) expect(causes[0].code, name).toBe(code);
      expect(causes[0].likely, name).toBe(content.isIndexed || name === 'field-left-out digest' || undefined);
      expect(causes[0].message.includes('most likely'), name).toBe(causes[0].likely === true);
      expect(await corrected(bytes), name).toEqual(right);
    }
    expect(found).toBeGreaterThan(130);
  });
});

test('a mistake is found in the sections of an indexed bundle whose directory is of another layout', async () => {
  const places = { type: [0, 4], offset: [4, 4], length: [8, 4] };
  const right = indexedBundle({ places, countSize: 4 });
  const bytes = Uint8Array.from(right);
  // The count, and then each record's length and children.
  for (const at of [31, 27, 22, 17, 13, 8, 4]) bytes.subarray(bytes.length - at, bytes.length - at + 4).reverse();
  expect(await causesOf(bytes)).toMatchObject([{ code: 'byte-order', likely: true }]);
  expect(await corrected(bytes)).toEqual(right);
});

test('a mistake in the container is found around a CBOR or JSON manifest', async () => {
  for (const right of [corpus('valid/cbor'), dialect('valid/json.tri.bundle')]) {
    const bytes = Uint8Array.from(right);
    for (const at of [44, 52, 104, 112]) bytes.subarray(at, at + 8).reverse();
    expect(await causesOf(bytes)).toMatchObject([
      { message: expect.stringMatching(/offset and length of each section/) },
    ]);
    expect(await corrected(bytes)).toEqual(right);
  }
});

describe('there is no cause without proof', { tags: 'slow' }, () => {
  const nodes = Array.from({ length: 1500 }, (_, node) => (node === 0 ? [] : [node >> 1, node - 1]));
  const large = { nodes, exports: [['a', 1499]] };

  const swapLastChildren = (data) =>
    Buffer.concat([data.subarray(0, -64), data.subarray(-32), data.subarray(-64, -32)]);

  test('when the last of many nodes does not fit the recipe', async () => {
    const bytes = writeBundle(large, { separator: '' });
    expect(await causesOf(bytes)).toHaveLength(1);
    const spoilt = withSection(bytes, 2, (data) => swapLastChildren(data));
    expect(await causesOf(spoilt)).toEqual([]);
  });

  test('when a node is missing as well', async () => {
    const [manifest, section] = sectionsOf(writeBundle(large, { separator: '' }));
    const data = Buffer.from(section.data.subarray(0, -101));
    data.writeUInt32BE(1499, 4);
    expect(await causesOf(assemble([manifest, { ...section, data }]))).toEqual([]);
  });

  test('for four mistakes', async () => {
    const faults = { little: ['integer'], separator: '', hex: { manifest: 'digits' } };
    expect(await causesOf(writeBundle(SAMPLE, faults))).toHaveLength(3);
    expect(await causesOf(writeBundle(SAMPLE, { ...faults, omit: ['closure'] }))).toEqual([]);
  });

  test('for damage that looks like a mistake', async () => {
    const right = writeBundle(SAMPLE);
    const spliced = (...args) => Uint8Array.from([...right].toSpliced(...args));
    const cafe = writeBundle({ ...INDEXED, exports: [['café', 9]] });
    for (const bytes of [
      withByte(right, 31, 0),
      withByte(right, 9, 0),
      withByte(right, 41, 1),
      spliced(8, 2, 1, 0),
      spliced(10, 1),
      spliced(152, 0, ...new Uint8Array(32)),
      withByte(cafe, Buffer.from(cafe).indexOf('café') - 1, 4),
    ])
      expect(await causesOf(bytes)).toEqual([]);
  });

  test('for any of the invalid fixtures, but the one of an early writer', async () => {
    const explained = [];
    for (const folder of ['corpus/invalid', 'dialects/invalid']) {
      for (const name of readdirSync(fixturePath(folder)))
        if ((await report(fixture(`${folder}/${name}`))).causes?.length) explained.push(name);
    }
    expect(explained).toEqual(['early-hash-domain.arboricx']);
  });
});

test.each([
  ['the extension count', [], [], -3, 2],
  ['an empty metadata count', [], [], -5, 1],
  ['the length of a value', [[3, 'name']], [[9, 'more']], -19, 6],
])(
  'damage to %s of an indexed bundle is not taken for fields of other sizes',
  async (_, metadata, extensions, fromEnd, value) => {
    const bytes = writeBundle({ ...INDEXED, metadata, extensions });
    const nodesStart = Number(Buffer.from(bytes).readBigUInt64BE(0x4c));
    expect(await causesOf(withByte(bytes, nodesStart + fromEnd, value))).toEqual([]);
  },
);

test('an entry that may be metadata or an extension is taken for metadata, and the other writer is named', async () => {
  const content = { ...SAMPLE, metadata: [[1, 'a']] };
  const bytes = writeBundle(content, { omit: ['extensionCount'], widths: { metadataCount: 2 } });
  expect(await corrected(bytes)).toEqual(writeBundle(content));
  expect((await causesOf(bytes))[0].message).toMatch(
    /same bytes .* leaves out the metadata count and .*extension count/,
  );
});

test('the rewrite says when it has made up the type of an optional section', async () => {
  const bytes = writeBundle({ ...SAMPLE, optional: 'notes' }, { omit: ['sectionType'] });
  const { summary } = await correct(bytes, { sha256: nativeSha256 });
  expect(summary).toContain('numbered in order');
});
