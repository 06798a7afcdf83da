import fc from 'fast-check';
import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { listingLines } from '../../../shared/inspection/listing';
import { sectionsOf, withSection } from '../../support/bundles';
import { corpus } from '../../support/files';
import { expectSoundInspection, inspect } from '../../support/inspection';
import { largeBundle } from '../../support/large-bundles';
import { mutations } from '../../support/mutations';
import { holds } from '../../support/property';

const SAMPLES = ['id', 'metadata', 'cbor', 'optional-section', 'nodes-first'].map((name) => corpus(`valid/${name}`));

/** Damage inside one section, with its digest made to agree so that the fault itself must be found. */
const damageIn = (type, samples) =>
  fc.constantFrom(...samples).chain((bundle) => {
    const { data } = sectionsOf(bundle).find((section) => section.type === type);
    return mutations(data).map((changed) => withSection(bundle, type, () => changed));
  });

async function expectSound(bytes) {
  const { structure } = await expectSoundInspection(bytes);
  expect([...listingLines(structure.fields, [])].length).toBeGreaterThanOrEqual(structure.fields.length);
}

/** Steps 6 to 11 the plain way, with hex strings in a Map. */
function areNodesValid(section, named) {
  const payloads = new Map();
  if (section.length < 8) return false;
  let at = 8;
  for (let left = section.readBigUInt64BE(); left > 0; left--) {
    if (at + 36 > section.length) return false;
    const hash = section.toString('hex', at, at + 32);
    const payload = section.subarray(at + 36, (at += 36 + section.readUInt32BE(at + 32)));
    const computed = createHash('sha256').update('arboricx.merkle.node.v1\0').update(payload).digest('hex');
    if (at > section.length || payload.length !== [1, 33, 65][payload[0]] || payloads.has(hash) || computed !== hash)
      return false;
    payloads.set(hash, payload);
  }
  const children = [...payloads.values()].flatMap((payload) => payload.toString('hex', 1).match(/.{64}/g) ?? []);
  return at === section.length && [named, ...children].every((hash) => payloads.has(hash));
}

test('any damage to a bundle gives a sound inspection', () =>
  holds(fc.asyncProperty(mutations(...SAMPLES), expectSound), 400));

test('so does damage behind a true digest', () =>
  holds(fc.asyncProperty(fc.oneof(damageIn(1, SAMPLES), damageIn(2, SAMPLES)), expectSound), 600));

test('the tuned verifier accepts exactly the nodes that a plain one does', () => {
  const bundle = largeBundle(12);
  const [manifest, { data }] = sectionsOf(bundle);
  const entries = [];
  for (let at = 8; at < data.length; at += entries.at(-1).length)
    entries.push(data.subarray(at, at + 36 + data.readUInt32BE(at + 32)));
  // Whole entries, shuffled, dropped and repeated, reach the checks that damaged bytes never get to.
  const rearranged = fc
    .tuple(fc.shuffledSubarray(entries, { minLength: entries.length - 1 }), fc.subarray(entries, { maxLength: 1 }))
    .map((parts) =>
      withSection(bundle, 2, () => Buffer.concat([Buffer.alloc(8).fill(parts.flat().length, 7), ...parts.flat()])),
    );
  return holds(
    fc.asyncProperty(fc.oneof(rearranged, damageIn(2, [bundle])), async (bytes) => {
      const { findings } = await inspect(bytes);
      expect(findings.every(({ severity }) => severity !== 'error')).toBe(
        areNodesValid(sectionsOf(bytes)[1].data, manifest.data.toString('hex', 234, 266)),
      );
    }),
    600,
  );
});
