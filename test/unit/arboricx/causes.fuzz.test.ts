import fc from 'fast-check';
import { expect, test } from 'vitest';
import { corrected, report } from '../../support/causes';
import { combine, FAULTS, SAMPLE, writeBundle } from '../../support/faulty-writer';
import { corpus, dialect } from '../../support/files';
import { mutations } from '../../support/mutations';
import { holds } from '../../support/property';

/** No fork is another's mirror image, since a writer that sorts children would give the two one hash. */
const nodes = fc
  .array(fc.option(fc.nat()), { minLength: 4, maxLength: 90 })
  .map((picks) => [[], ...picks.map((pick, last) => (pick === null ? [last] : [pick % (last + 1), last]))]);
const text = fc.string({ unit: fc.constantFrom(...'abz-é€🌳'), minLength: 1, maxLength: 12 });
const contents = fc
  .record({
    nodes,
    names: fc.uniqueArray(text, { minLength: 1, maxLength: 3 }),
    metadata: fc.uniqueArray(fc.tuple(fc.integer({ min: 1, max: 5 }), text), { selector: ([tag]) => tag }),
    extensions: fc.array(fc.tuple(fc.integer({ min: 1, max: 99 }), text), { maxLength: 2 }),
    optional: fc.option(text, { freq: 2 }),
    isIndexed: fc.constantFrom(false, false, true),
  })
  .map(({ names, ...content }) => ({
    ...content,
    exports: names.map((name, i) => [name, content.nodes.length - 1 - i]),
  }));

/** One of each kind at most, as two widths for one field are no writer's. */
const kinds = [...new Set(FAULTS.map(({ code }) => code))];
const faults = fc
  .shuffledSubarray(kinds, { minLength: 1, maxLength: 3 })
  .chain((chosen) =>
    fc.tuple(...chosen.map((kind) => fc.noBias(fc.constantFrom(...FAULTS.filter(({ code }) => code === kind))))),
  );

function written(content, chosen) {
  try {
    return writeBundle(content, combine(...chosen.map(({ fault }) => fault)));
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/**
 * Where no digest vouches for the bytes, fields of other sizes that add up to the right size cannot be told from damage.
 * That takes two such faults. Nor can a length that is off by one bit.
 */
function mayPassForDamage({ isIndexed }, chosen) {
  const has = (...codes) => chosen.filter(({ code }) => codes.includes(code)).length;
  if (isIndexed && has('length-in-characters') === chosen.length) return true;
  return has('integer-width', 'field-left-out', 'offset-origin', 'hex-for-bytes') >= 2;
}

test('up to three mistakes are found, and the file is corrected to what a right writer gives', async () => {
  let [tried, missed] = [0, 0];
  const property = fc.asyncProperty(contents, faults, async (content, drawn) => {
    // An indexed bundle may have its directory and node count in other ways, so some faults are none there.
    const chosen = [];
    for (const fault of drawn) {
      const alone = written(content, [fault]);
      if (!content.isIndexed || !alone || (await report(alone)).causes) chosen.push(fault);
    }
    const has = (fault) => chosen.some(({ name }) => name.startsWith(fault));
    // Both are limits that docs/causes.md states.
    fc.pre(content.isIndexed || !(has('field-left-out nodeHash') && has('node-hash-recipe')));
    const optionalType = has('field-left-out sectionType') ? 3 : undefined;
    const bytes = written(content, chosen);
    const { causes } = bytes ? await report(bytes) : {};
    fc.pre(causes !== undefined);
    tried++;
    if (causes.length === 0 && mayPassForDamage(content, chosen)) return void missed++;
    expect(causes.length).toBeGreaterThan(0);
    expect(causes.length).toBeLessThanOrEqual(chosen.length);
    for (const { offset, length } of causes) expect(offset + length).toBeLessThanOrEqual(bytes.length);
    const [found, right] = [await corrected(bytes), writeBundle({ ...content, optionalType })];
    const isInDoubt = causes.some(({ message }) => message.includes('The same bytes would come from'));
    if (isInDoubt && Buffer.compare(found, right) !== 0) missed++;
    else expect(found).toEqual(right);
  });
  await holds(property, 100);
  expect(missed).toBeLessThanOrEqual(tried / 25);
});

test('damage never gets a cause', () => {
  const samples = [corpus('valid/metadata'), corpus('valid/cbor'), dialect('valid/indexed')];
  const damaged = mutations(...samples, writeBundle(SAMPLE), writeBundle({ ...SAMPLE, isIndexed: true }));
  return holds(
    fc.asyncProperty(damaged, async (bytes) => void expect((await report(bytes)).causes ?? []).toEqual([])),
    250,
  );
});

test('neither does a mistaken file with damage where a digest covers it', () => {
  const provable = faults.filter((chosen) => !chosen.some(({ name }) => name === 'field-left-out digest'));
  const property = fc.asyncProperty(provable, fc.nat(400), fc.nat(7), async (chosen, fromEnd, bit) => {
    const bytes = written(SAMPLE, chosen);
    fc.pre(bytes !== undefined);
    bytes[bytes.length - 1 - fromEnd] ^= 1 << bit;
    expect((await report(bytes)).causes).toEqual([]);
  });
  return holds(property, 40);
});
