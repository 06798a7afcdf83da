import fc from 'fast-check';
import { expect, test } from 'vitest';
import { arboricx } from '../../../shared/formats/arboricx';
import { compareBundles } from '../../../shared/program/compare';
import { contentText } from '../../../shared/program/content-text';
import { isValid } from '../../../shared/inspection/finding';
import { listingLines } from '../../../shared/inspection/listing';
import { sectionsOf, withSection } from '../../support/bundles';
import { dialect } from '../../support/files';
import { indexedBundle } from '../../support/indexed';
import { expectSoundInspection, HOST } from '../../support/inspection';
import { mutations } from '../../support/mutations';
import { open, packFiles } from '../../support/packing';
import { holds, holdsOften } from '../../support/property';

const INDEXED = ['indexed', 'indexed-count-u32', 'indexed-offset-at-16', 'indexed-node-twice'].map((name) =>
  dialect(`valid/${name}`),
);
const EARLIER = ['cbor.arborix', 'json.tri.bundle', 'json-first-domain.tri.bundle', 'json-first-magic.tri.bundle'].map(
  (name) => dialect(`valid/${name}`),
);

const manifestDamage = fc.constantFrom(...EARLIER).chain((bundle) =>
  mutations(sectionsOf(bundle)[0].data).map((changed) => {
    const bytes = withSection(bundle, 1, () => changed);
    bytes.set(bundle.subarray(0, 8));
    return bytes;
  }),
);
const damaged = fc.oneof(mutations(...INDEXED), mutations(...EARLIER), manifestDamage);
const mostlyDamaged = fc.oneof({ arbitrary: damaged, weight: 7 }, fc.constantFrom(...INDEXED, ...EARLIER));

/** Any children-first order, with repeats and unreachable nodes. */
const nodeLists = fc
  .array(fc.array(fc.nat(), { maxLength: 2 }), { maxLength: 30 })
  .map((lists) => [[], ...lists.map((children, i) => children.map((child) => child % (i + 1)))]);

/** The type first, and the offset and length in either order, at any place and of either width. */
const placements = fc
  .record({
    sizes: fc.tuple(fc.constantFrom(4, 8), fc.constantFrom(4, 8)),
    a: fc.nat(),
    b: fc.nat(),
    isSwapped: fc.boolean(),
  })
  .map(({ sizes: [first, second], a, b, isSwapped }) => {
    const room = 24 - first - second;
    const lead = a % (room + 1);
    const fields = [
      [8 + lead, first],
      [8 + lead + first + (b % (room - lead + 1)), second],
    ];
    const [offset, length] = isSwapped ? fields.reverse() : fields;
    return { type: [0, 4], version: [4, 2], flags: [6, 2], offset, length };
  });

const layouts = fc.record({
  places: placements,
  countSize: fc.constantFrom(4, 8),
  minor: fc.constantFrom(0, 1),
  areNodesFirst: fc.boolean(),
  texts: fc.record({ treeHashAlgorithm: fc.string(), treeHashDomain: fc.string() }),
});

test('any damage to any dialect gives a sound inspection', () =>
  holds(
    fc.asyncProperty(damaged, async (bytes) => {
      const { structure } = await expectSoundInspection(bytes);
      expect([...listingLines(structure.fields, [])].length).toBeGreaterThanOrEqual(structure.fields.length);
      expect(contentText(await open(bytes))).toMatch(/\n$/);
    }),
    300,
  ));

test('no remedy or fix throws on it or changes it, and what stays valid converts without a difference', () =>
  holdsOften(
    12,
    (checked) =>
      fc.asyncProperty(mostlyDamaged, fc.constantFrom(...arboricx.remedies.slice(1)), async (bytes, remedy) => {
        const before = Uint8Array.from(bytes);
        const bundle = await open(bytes);
        await remedy.apply(bytes, HOST);
        for (const { fix } of bundle.findings) if (fix) await arboricx.fix(bytes, fix, HOST);
        expect(bytes).toEqual(before);
        if (!isValid(bundle.findings)) return;
        checked();
        const packed = await packFiles({ 'a.arboricx': bytes }, { like: '1.0' });
        expect(packed.error).toBeUndefined();
        const { added, removed, changed } = compareBundles(bundle, await open(packed.bytes)).exports;
        expect([added, removed, changed]).toEqual([[], [], []]);
      }),
    150,
  ));

test('an indexed bundle of any layout is valid, has the hashes of 1.0, and is written like itself', () =>
  holds(
    fc.asyncProperty(layouts, nodeLists, async (layout, nodes) => {
      const bytes = indexedBundle({ ...layout, nodes });
      const bundle = await open(bytes);
      expect(bundle.findings.filter(({ code }) => !['node-repeated', 'node-unreachable'].includes(code))).toEqual([]);
      const trees = nodes.map((_, node) => bundle.programs.hashOf(node));
      const repeats = nodes.length - new Set(trees).size;
      const warning = bundle.findings.find(({ code }) => code === 'node-repeated')?.message;
      expect(warning ? 1 + Number(/(\d+) more/.exec(warning)?.[1] ?? 0) : 0).toBe(repeats);
      const { programs } = await open((await packFiles({ a: bytes }, { like: '1.0' })).bytes);
      expect(bundle.programs.hashOf(nodes.length - 1)).toBe(programs.hashOf(programs.exports[0].node));
      const leaf = await packFiles({ 'a.tree': 'root = △' }, { like: { name: 'model', bytes } });
      const expected = indexedBundle({ ...layout, nodes: [[]] });
      // Only the creator's name, which we add, sets the two apart.
      const bare = await packFiles({ a: expected });
      expect([bare.bytes, leaf.bytes.length]).toEqual([expected, expected.length + 6 + 'arboricx'.length]);
    }),
    300,
  ));

test('the indexed verifier accepts exactly the nodes that a plain one does', () => {
  const sample = INDEXED[0];
  const start = 0x211;
  const arePlainlyValid = (section) => {
    let at = 8;
    const count = Number(section.readBigUInt64BE());
    for (let node = 0; node < count; node++) {
      if (at + 5 > section.length) return false;
      const payload = section.subarray(at + 4, (at += 4 + section.readUInt32BE(at)));
      if (at > section.length || payload.length !== [1, 5, 9][payload[0]]) return false;
      for (let child = 1; child < payload.length; child += 4) if (payload.readUInt32BE(child) >= node) return false;
    }
    return at === section.length && count >= 14;
  };
  return holds(
    fc.asyncProperty(mutations(sample.subarray(start)), async (changed) => {
      fc.pre(changed.length >= 8 && changed.subarray(0, 4).every((byte) => byte === 0));
      const bytes = Buffer.concat([sample.subarray(0, start), changed]);
      bytes.writeUInt32BE(changed.length, 0x58);
      expect(isValid((await open(bytes)).findings)).toBe(arePlainlyValid(Buffer.from(changed)));
    }),
    600,
  );
});
