import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { arboricx } from '../../../shared/formats/arboricx';
import { MAX_HASHED_FOR_INDEX_BYTES } from '../../../shared/formats/arboricx/limits';
import { QUICKLY_HASHED_NODES } from '../../../shared/formats/arboricx/nodes/indexed/table';
import { isValid, verdict } from '../../../shared/inspection/finding';
import { trailAt } from '../../../shared/inspection/locate';
import { HashesPending } from '../../../shared/inspection/structure';
import { withByte } from '../../support/bundles';
import { corpus, dialect } from '../../support/files';
import { indexedBundle } from '../../support/indexed';
import { expectSoundInspection, HOST, inspect } from '../../support/inspection';
import { largeBundle, largeIndexedBundle } from '../../support/large-bundles';
import { exportsIn, open } from '../../support/packing';
import { apply, CONVERTERS, refusal } from '../repair/support';

const SAMPLE = dialect('valid/indexed');
const codesOf = async (bytes) => (await expectSoundInspection(bytes)).findings.map(({ code }) => code);
const hashesOf = ({ programs }) => programs.exports.map(({ name, node }) => [name, programs.hashOf(node)]);

describe('what is only assumed', () => {
  test.each([
    ['the length before the offset', { places: { type: [0, 4], version: [4, 2], length: [8, 8], offset: [16, 8] } }],
    ['both right after the type', { places: { type: [0, 4], offset: [4, 8], length: [12, 8], version: [20, 2] } }],
    ['unaligned', { places: { type: [0, 4], version: [4, 2], flags: [6, 2], offset: [10, 8], length: [18, 8] } }],
    ['32 bits each', { places: { type: [0, 4], version: [4, 2], flags: [6, 2], offset: [8, 4], length: [12, 4] } }],
    ['the type last', { places: { offset: [0, 8], length: [8, 8], type: [28, 4] } }],
    ['a 16-bit type', { places: { type: [0, 2], version: [2, 2], offset: [16, 8], length: [24, 8] } }],
    ['a 32-bit count of one node', { countSize: 4, nodes: [[]] }],
    ['a 64-bit count of one node', { nodes: [[]] }],
    ['minor version 0 with the nodes first', { minor: 0, areNodesFirst: true }],
    ['an optional section', { optional: 'notes' }],
    ['children right before left', { nodes: [[], [0], [0, 0], [2, 1]] }],
  ])('%s', async (_, options) => expect(await codesOf(indexedBundle(options))).toEqual([]));

  test('padding is noted', async () => {
    expect(await codesOf(indexedBundle({ padding: 5 }))).toEqual(['unclaimed-bytes', 'unclaimed-bytes']);
  });

  test('another constant is a warning, unless it is of another family', async () => {
    expect(await codesOf(indexedBundle({ texts: { schema: 'arboricx.bundle.manifest.v2' } }))).toEqual([
      'unfamiliar-value',
    ]);
    expect(await codesOf(indexedBundle({ texts: { schema: 'arborix.bundle.manifest.v1' } }))).toEqual([
      'manifest-constant',
    ]);
  });

  const littleEndian = Uint8Array.from(SAMPLE);
  for (const field of [44, 52, 76, 84]) littleEndian.subarray(field, field + 8).reverse();
  test.each([
    ['little-endian entries', littleEndian],
    ['entries without lengths', indexedBundle({ places: { type: [0, 4], offset: [12, 8] } })],
    ['a 16-bit node count', indexedBundle({ countSize: 2 })],
  ])('%s is a layout that we do not know, and not damage', async (_, bytes) => {
    const { findings, structure } = await expectSoundInspection(bytes);
    expect(findings.map(({ code }) => code)).toEqual(['unknown-layout']);
    expect(findings[0].message).toContain('not one we know');
    expect(`${findings[0].message} ${verdict('bundle', findings)}`).not.toMatch(/damage|invalid|corrupt/);
    expect(structure.dialect.id).toBe('indexed');
  });
});

describe('faults', () => {
  test('any one wrong byte leaves the file indexed, with three findings at most', { tags: 'slow' }, async () => {
    for (const [offset, byte] of SAMPLE.entries()) {
      for (const value of new Set([byte ^ 1, byte ^ 2, byte ^ 4, byte ^ 0x80, 0, 0xff])) {
        const bundle = await open(withByte(SAMPLE, offset, value));
        const seen = { offset, value, dialect: bundle.dialect.id, extra: bundle.findings.slice(3) };
        expect(seen).toEqual({ offset, value, dialect: 'indexed', extra: [] });
      }
    }
  });

  test.each([
    ['the section count', 0x0f, 3],
    ['the directory offset', 0x1f, 0x21],
    ["the manifest's offset", 0x33, 0x61],
    ["the high bits of the manifest's offset", 0x2c, 1],
    ["the manifest's length", 0x3b, 0xb0],
    ["the nodes' length", 0x5b, 0xa1],
    ["a constant's length", 0x6f, 0x1c],
    ['the root count', 0x14c, 2],
    ["an export name's length", 0x17b, 4],
    ['the node count', 0x218, 13],
    ["a node's length", 0x22a, 5],
    ["a node's type", 0x22b, 0],
  ])('a wrong byte in %s is one finding, whose fix restores the file', async (_, offset, value) => {
    const damaged = withByte(SAMPLE, offset, value);
    const { findings } = await expectSoundInspection(damaged);
    expect(findings).toHaveLength(1);
    expect((await arboricx.fix(damaged, findings[0].fix, HOST)).bytes).toEqual(SAMPLE);
  });

  test('every cut is said to be one', { tags: 'slow' }, async () => {
    for (let size = 8; size < SAMPLE.length; size++) {
      const { findings } = await open(SAMPLE.slice(0, size));
      expect([size, findings[0].message, findings.slice(3)]).toEqual([size, expect.stringContaining('cut off'), []]);
    }
  });

  test.each([
    ['converted line ends', CONVERTERS['every LF'](SAMPLE)],
    ['saving as UTF-8', Buffer.from(Buffer.from(SAMPLE).toString())],
  ])('%s is named, without a promise of repair', async (_, bytes) => {
    const { findings } = await expectSoundInspection(bytes);
    expect(findings).toMatchObject([{ code: 'text-conversion', message: expect.stringContaining('Get the original') }]);
  });

  test('repair says that nothing can prove one, and what is intact is saved in the same layout', async () => {
    const damaged = dialect('invalid/indexed-child-past-the-end');
    expect(await refusal('repair', damaged)).toMatch(/nothing in it can prove a repair.*lost: "answer"/);
    const saved = await open((await apply('save-intact', damaged)).bytes);
    expect([saved.dialect.id, saved.findings, saved.programs.exports.length]).toEqual(['indexed', [], 2]);
    for (const id of ['rehash-nodes', 'recompute-digests'])
      expect(await refusal(id, damaged)).toContain('holds no hash or digest');
  });

  test('dropping unreachable nodes numbers the others anew', async () => {
    const bytes = indexedBundle({ nodes: [[], [0, 0], [0], [2, 0]], countSize: 4 });
    expect(await codesOf(bytes)).toEqual(['node-unreachable']);
    expect((await apply('drop-unreachable', bytes)).bytes).toEqual(indexedBundle({ countSize: 4 }));
  });
});

describe('hashes', () => {
  test('they are those of the same trees in version 1.0', async () => {
    expect(hashesOf(await open(dialect('valid/indexed-prelude')))).toEqual(
      hashesOf(await open(corpus('valid/prelude'))),
    );
  });

  test('a reference shows its index and its computed hash, and leads to its node', async () => {
    const { structure } = await inspect(SAMPLE);
    const { field } = trailAt(structure.fields, 0x17f);
    expect(field).toMatchObject({ value: '5', note: 'not', target: structure.programs.entryOf(5) });
    expect(field.facts()).toEqual(
      expect.arrayContaining([
        expect.objectContaining({ label: 'Index', value: '5' }),
        {
          label: 'Computed hash',
          value: new Map(hashesOf(await open(corpus('valid/prelude')))).get('not'),
          computed: true,
        },
      ]),
    );
    expect(structure.sha256).toBe(createHash('sha256').update(SAMPLE).digest('hex'));
  });

  test('a repeated tree is a warning, and makes no hash ambiguous', async () => {
    const bytes = indexedBundle({ nodes: [[], [0], [], [2], [1, 3]] });
    const { programs, findings } = await open(bytes);
    expect(findings).toMatchObject([{ code: 'node-repeated', message: expect.stringContaining('1 more') }]);
    expect(programs.nodesWithPrefix(programs.hashOf(3).slice(0, 8), 2)).toEqual([1]);
    expect(await exportsIn(bytes, 'ternary')).toEqual(['root = 21010']);
  });

  test('verification hashes no node, and a quick thread only a few', async () => {
    const count = 3 * QUICKLY_HASHED_NODES;
    const bytes = largeIndexedBundle(count);
    let [hashed, requests] = [0, 0];
    const sha256 = { ...HOST.sha256, digestLatin1: (data) => (hashed++, HOST.sha256.digestLatin1(data)) };
    const quick = { sha256, requestHashes: () => requests++ };
    const { index, findings } = await arboricx.verify(bytes, quick);
    expect([findings, hashed]).toEqual([[], 0]);

    const { programs } = arboricx.describe(bytes, index, quick);
    expect(programs.knownHashOf(5)).toHaveLength(64);
    expect(programs.knownHashOf(count - 1)).toBeUndefined();
    expect(() => programs.nodesWithPrefix('ab', 1)).toThrow(HashesPending);
    expect(requests).toBe(2);
    expect(hashed).toBeLessThanOrEqual(QUICKLY_HASHED_NODES + 6);

    const complete = structuredClone(arboricx.withHashes(bytes, index, HOST));
    const [[, hash]] = hashesOf(await open(largeBundle(count)));
    expect(arboricx.describe(bytes, complete, quick).programs.nodeWithHash(hash)).toBe(count - 1);
  });

  test('the workspace index hashes a small bundle, and reads only the names of a large one', async () => {
    const listed = async (file) => {
      const bytes = new Uint8Array(file.length);
      const fill = async ({ offset, length }) => bytes.set(file.subarray(offset, offset + length), offset);
      const exports = await arboricx.listExports(bytes, fill, HOST);
      return { exports: exports.map(({ name, hash }) => [name, hash]), isWhole: isValid((await open(bytes)).findings) };
    };
    expect((await listed(SAMPLE)).exports).toEqual(hashesOf(await open(SAMPLE)));
    const large = largeIndexedBundle(Math.ceil(MAX_HASHED_FOR_INDEX_BYTES / 13));
    expect(await listed(large)).toEqual({ exports: [['root', '']], isWhole: false });
  });
});
