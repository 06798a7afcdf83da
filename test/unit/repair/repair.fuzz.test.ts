import fc from 'fast-check';
import { expect, test } from 'vitest';
import { remedies } from '../../../shared/formats/arboricx/remedies';
import { isValid } from '../../../shared/inspection/finding';
import { pinpoint } from '../../../shared/inspection/remedy';
import { sectionsOf, withByte, withSection } from '../../support/bundles';
import { corpus } from '../../support/files';
import { inspect } from '../../support/inspection';
import { mutations } from '../../support/mutations';
import { holds, holdsOften } from '../../support/property';
import { apply, chainBundle, CONVERTERS, expectRepair, isSame, withOptional } from './support';

const ID = corpus('valid/id');
const SAMPLES = [ID, withOptional(ID, Buffer.from('a note from the author')), corpus('valid/cbor'), chainBundle(40)];

/** Repair has no means to know these, and leaves them as it finds them: a change to one alone is no error. */
function isFree(original, offset) {
  if (offset < 32) return (offset >= 10 && offset < 12) || (offset >= 16 && offset < 24);
  const [entry, inEntry] = [Math.floor((offset - 32) / 60), (offset - 32) % 60];
  if (entry >= original[15]) return false;
  return (inEntry >= 4 && inEntry < 8) || (inEntry < 4 && entry === 2);
}

function expectSoundOutcome(outcome, input) {
  const texts = outcome.done ? [outcome.summary, ...outcome.changes.map(({ message }) => message)] : [outcome.reason];
  for (const text of texts) expect(text).toMatch(/^[^\p{Cc}]+$/u);
  for (const { offset, length } of outcome.changes ?? []) expect(offset + length).toBeLessThanOrEqual(input.length);
}

test('what repair calls proven is the original', () => {
  const cases = fc.oneof(...SAMPLES.map((original) => fc.tuple(fc.constant(original), mutations(original))));
  return holdsOften(
    10,
    (checked) =>
      fc.asyncProperty(cases, async ([original, damaged]) => {
        const outcome = await apply('repair', damaged);
        expectSoundOutcome(outcome, damaged);
        if (!outcome.done) return;
        expect(isValid((await inspect(outcome.bytes)).findings)).toBe(true);
        // Lowering the count alone leaves a valid bundle without its last section.
        const sections = sectionsOf(original).slice(0, damaged[15] === 2 ? 2 : undefined);
        expect(sectionsOf(outcome.bytes).map(({ data }) => data)).toEqual(sections.map(({ data }) => data));
        // Bytes that were put in or taken out between the sections look like padding.
        if (damaged.length !== original.length || sections.length < original[15]) return;
        // With both of its last bytes changed, a CBOR bundle's magic can be one byte from the early one.
        const isEarlyMagic = original === SAMPLES[2] && damaged[6] !== original[6] && damaged[7] !== original[7];
        if (isEarlyMagic) return;
        checked();
        const wrong = [...original.keys()].filter((at) => outcome.bytes[at] !== original[at] && !isFree(original, at));
        expect(wrong).toEqual([]);
      }),
    60,
  );
});

test('one wrong byte is undone and pointed at', () =>
  holds(
    fc.asyncProperty(fc.constantFrom(...SAMPLES), fc.noBias(fc.nat()), fc.nat(255), async (original, place, value) => {
      const offset = place % original.length;
      const damaged = withByte(original, offset, value);
      const { findings } = await inspect(damaged);
      const isEitherMagic = original === SAMPLES[2] && /^ARBORI(C\0|XX)/.test(Buffer.from(damaged).toString('latin1'));
      const isSecondOfType = original === SAMPLES[1] && offset === 155 && (value === 1 || value === 2);
      fc.pre(!isValid(findings) && !isEitherMagic && !isSecondOfType);
      const { changes } = await expectRepair(damaged, original);
      expect(pinpoint(findings, changes)[0]).toMatchObject({ offset, length: 1 });
    }),
    60,
  ));

test('converted line ends are undone, whatever line ends there were', () => {
  const text = fc.string({ unit: fc.constantFrom('\r', '\n', '\r\n', 'a'), maxLength: 8 });
  const converter = fc.constantFrom(...Object.values(CONVERTERS));
  return holds(
    fc.asyncProperty(fc.integer({ min: 1, max: 300 }), text, text, converter, async (size, license, note, convert) => {
      const original = withOptional(chainBundle(size, { metadata: { license } }), Buffer.from(note));
      fc.pre(!isSame(convert(original), original));
      await expectRepair(convert(original), original);
    }),
    60,
  );
});

test('a rewrite takes any bytes, and says truly whether its result is valid', () => {
  const samples = ['valid/cbor', 'valid/unreachable-node', 'invalid/early-hash-domain'].map(corpus);
  const withTrueDigests = samples.flatMap((sample) =>
    sectionsOf(sample).map(({ type, data }) =>
      mutations(data).map((mutated) => withSection(sample, type, () => mutated)),
    ),
  );
  return holdsOften(
    60,
    (checked) =>
      fc.asyncProperty(fc.oneof(mutations(...samples), ...withTrueDigests), async (bytes) => {
        for (const { id } of remedies.filter(({ kind }) => kind === 'rewrite')) {
          const outcome = await apply(id, bytes);
          expectSoundOutcome(outcome, bytes);
          if (!outcome.done) continue;
          checked();
          expect(outcome.summary.includes('still invalid')).toBe(!isValid((await inspect(outcome.bytes)).findings));
        }
      }),
    150,
  );
});
