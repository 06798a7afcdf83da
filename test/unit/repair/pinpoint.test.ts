import { expect, test } from 'vitest';
import { pinpoint } from '../../../shared/inspection/remedy';
import { corpus } from '../../support/files';
import { inspect } from '../../support/inspection';
import { apply, entriesOf, flipped } from './support';

const ID = corpus('valid/id');

async function pinpointed(damaged) {
  const { findings } = await inspect(damaged);
  const result = pinpoint(findings, (await apply('repair', damaged)).changes);
  expect(result.map(({ code }) => code)).toEqual(findings.map(({ code }) => code));
  return result;
}

test.each([
  ['magic', 2, 'bad-magic'],
  ['section offset', 111, 'section-out-of-bounds'],
  ['stored digest', 70, 'section-digest-mismatch'],
  ['export name', 0x1b6, 'section-digest-mismatch'],
  ['length of a name', 0x1b4, 'manifest-truncated'],
  ['child hash', 0x300, 'node-hash-mismatch'],
])('the first finding moves to the wrong byte of the %s', async (_, offset, code) => {
  const damaged = flipped(ID, offset);
  const hex = (bytes) => bytes[offset].toString(16).padStart(2, '0');
  const [first] = await pinpointed(damaged);
  expect(first).toMatchObject({ code, offset, length: 1 });
  expect(first.message).toContain(`The byte at 0x${offset.toString(16)} is ${hex(damaged)} and should be ${hex(ID)}. `);
});

test('each of several neighbouring nodes gets its own byte', async () => {
  const original = corpus('valid/prelude');
  const entries = entriesOf(original).slice(10, 16);
  const offsets = entries.map(({ offset, length }) => offset + length - 1);
  const mismatches = (await pinpointed(flipped(original, ...offsets))).filter(
    ({ code }) => code === 'node-hash-mismatch',
  );
  expect(mismatches.map(({ offset }) => offset)).toEqual(offsets);
  mismatches.forEach(({ message }, i) => expect(message).toContain(`Node ${10 + i} `));
});

test('converted line ends point at the first added byte', async () => {
  expect(await pinpointed(corpus('invalid/crlf-converted'))).toMatchObject([{ offset: 0x53, length: 1 }]);
});

test('warnings stay where they are', () => {
  const warning = { code: 'reserved-flags', severity: 'warning', offset: 16, length: 8, message: 'Flags.' };
  expect(pinpoint([warning], [{ offset: 17, length: 1, message: 'Wrong.' }])).toEqual([warning]);
});
