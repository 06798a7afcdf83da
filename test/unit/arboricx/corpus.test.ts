import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { portableSha256 } from '../../../shared/bytes/portable-sha256';
import { isValid } from '../../../shared/inspection/finding';
import { corpus, fixture, fixturePath } from '../../support/files';
import { expectSoundInspection, inspect } from '../../support/inspection';

const cases = Object.entries(JSON.parse(readFileSync(fixturePath('corpus/verify.json'), 'utf8')));

test.each(cases.filter(([, { valid }]) => valid))('%s', async (name, { note }) => {
  const { findings } = await expectSoundInspection(fixture(`corpus/${name}`));
  expect(isValid(findings)).toBe(true);
  if (note) expect(findings.map(({ code }) => code)).toContain(note);
  else expect(findings.filter(({ severity }) => severity !== 'info')).toEqual([]);
});

test.each(cases.filter(([, { valid }]) => !valid))(
  '%s',
  async (name, { code, within: [start, length], mentions = '' }) => {
    const [first] = (await expectSoundInspection(fixture(`corpus/${name}`))).findings;
    expect(first).toMatchObject({ code, severity: 'error' });
    expect(first.offset).toBeGreaterThanOrEqual(start);
    expect(first.offset).toBeLessThan(start + length);
    expect(first.message.toLowerCase()).toContain(mentions.toLowerCase());
  },
);

test('the portable SHA-256 gives the same findings as the native one', async () => {
  const bytes = corpus('invalid/bit-flip-in-node');
  expect((await inspect(bytes, { sha256: portableSha256 })).findings).toEqual((await inspect(bytes)).findings);
});
