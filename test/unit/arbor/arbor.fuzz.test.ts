import fc from 'fast-check';
import { expect, test } from 'vitest';
import { folderWith, idOf, SAMPLES } from '../../support/arbor';
import { fieldNamed } from '../../support/findings';
import { expectSoundInspection } from '../../support/inspection';
import { mutations } from '../../support/mutations';
import { holds, holdsOften } from '../../support/property';

const samples = [...SAMPLES.values()];
const mostlyDamaged = fc.oneof({ arbitrary: mutations(...samples), weight: 15 }, fc.constantFrom(...samples));

test('a damaged node inspects soundly, and is verified only if its signed bytes are whole', () =>
  holdsOften(
    10,
    (checked) =>
      fc.asyncProperty(mostlyDamaged, async (node) => {
        const { structure } = await expectSoundInspection(node, folderWith(node, samples));
        if (!structure.summary.includes('signature verified')) return;
        checked();
        const signed = Buffer.from(node.subarray(0, fieldNamed(structure, 'signature').offset));
        expect(samples.some((sample) => signed.equals(sample.subarray(0, signed.length)))).toBe(true);
      }),
    600,
  ));

test('a node that names a damaged author inspects soundly, and is not verified', () => {
  const community = samples.find((node) => node[2] === 1);
  const authorAt = 27;
  return holds(
    fc.asyncProperty(mutations(...samples), async (author) => {
      const node = Uint8Array.from(community);
      node.set(Buffer.from(idOf(author).slice('SHA512_B32__'.length), 'base64url'), authorAt);
      const { structure } = await expectSoundInspection(node, folderWith(node, [author]));
      if (!SAMPLES.has(idOf(author))) expect(structure.summary).not.toContain('signature verified');
    }),
  );
});
