import { crc32 } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { MAX_EXPANDED_BYTES, MAX_MANIFEST_BYTES, MAX_SECTIONS } from '../../../shared/formats/escx/limits';
import { concat, flipped, inSharedMemory, patched, unsigned } from '../../support/binary';
import { attestation, ATTESTER, domain, escx, MANIFEST, PUBLISHER, sectionsWith } from '../../support/escx';
import { sha3, tar, zstdZeros } from '../../support/escx';
import { fixture } from '../../support/files';
import { faultsOf, fieldNamed } from '../../support/findings';
import { expectSoundInspection, inspect } from '../../support/inspection';

const NAMED = { fileName: 'a.escx' };
const PLAIN = escx();
const sample = (name) => fixture(`escx/synthetic-${name}.escx`);
const changed = (changes, options) => escx(sectionsWith(changes), options);
const withManifest = (from, to) => changed({ 1: { content: MANIFEST.replace(from, to) } });
const withAttestation = (content) => changed({ 7: { content } });
const zeros = (count) => ({ content: new Uint8Array(count), compression: 1, stored: zstdZeros(count) });
const entry = (index) => 24 + 32 * index;
const inHeader = (offset, ...values) => {
  const bytes = patched(PLAIN, offset, ...values);
  return patched(bytes, 20, ...unsigned(crc32(bytes.subarray(0, 20)), 4));
};

describe('the synthetic samples', () => {
  test.each([
    ['plain', ['4 sections', 'little-endian', 'signature verified']],
    ['compressed', ['5 sections', 'big-endian', 'signature verified']],
  ])('%s is valid under its key', async (name, summary) => {
    const host = { publicKey: inSharedMemory(fixture('escx/synthetic-key.pub')) };
    expect(await faultsOf(inSharedMemory(sample(name)), host)).toEqual([]);
    expect((await inspect(sample(name), host)).structure).toMatchObject({ title: 'synthetic-sample 1.2.0', summary });
  });

  test('what could not be checked is noted', async () => {
    const codes = (await inspect(sample('plain'))).findings.map(({ code }) => code);
    expect(codes).toEqual(['signature-not-checked', 'attestation-not-compared', 'attestation-not-compared']);
  });

  test('a changed section is first a checksum fault', async () => {
    const codes = ['section-checksum-mismatch', 'attestation-mismatch', 'merkle-root-mismatch'];
    expect(await faultsOf(sample('damaged'))).toEqual(codes);
  });

  test('compressed sections open expanded, and show their records', async () => {
    const { structure } = await inspect(sample('compressed'));
    expect(fieldNamed(structure, 'domain.escx').part.read()).toEqual(domain({ littleEndian: false }));
    expect(fieldNamed(structure, 'docs').part.read()).toEqual(tar({ path: 'README.md' }, { path: 'guide.md' }));
    const attested = { label: 'attested at', value: '1770000000 (2026-02-02 02:40:00 UTC)' };
    expect(fieldNamed(structure, 'attestation.q').facts()).toContainEqual(attested);
  });

  test('a package cut anywhere is invalid', async () => {
    for (let length = 0; length < PLAIN.length; length += length < 200 ? 1 : 97) {
      expect((await faultsOf(PLAIN.slice(0, length), NAMED))[0]).toMatch(/^(truncated|file-size-mismatch)$/);
    }
  });
});

test.each([
  ['bad-magic', inHeader(0, 0x46), 0, 4],
  ['unsupported-version', inHeader(5, 2), 4, 2],
  ['reserved-not-zero', inHeader(6, 1), 6, 2],
  ['unsupported-version', inHeader(8, 2), 8, 2],
  ['newer-version', inHeader(10, 1), 10, 2],
  ['file-size-mismatch', inHeader(15, 1), 12, 4],
  ['reserved-not-zero', inHeader(19, 1), 18, 2],
  ['header-crc-mismatch', flipped(PLAIN, 20), 20, 4],
  ['flag-mismatch', changed({}, { flags: 4 }), 18, 2],
  ['flag-mismatch', changed({ 3: { content: 'x' } }, { flags: 0 }), 18, 2],
  ['missing-section', changed({ 6: undefined }), 16, 2],
  ['section-out-of-bounds', patched(PLAIN, entry(2) + 7, 1), entry(2) + 4, 4],
  ['section-out-of-bounds', patched(PLAIN, entry(2) + 11, 1), entry(2) + 8, 4],
  ['section-overlap', patched(PLAIN, entry(1) + 4, entry(4), 0), entry(1) + 4, 4],
  ['section-order', escx([0, 2, 1, 3].map((i) => sectionsWith()[i])), entry(2), 4],
  ['duplicate-section', escx([...sectionsWith(), sectionsWith()[3]]), entry(4), 4],
  ['unknown-section', changed({ 10: { content: 'x' } }), entry(4), 4],
  ['unknown-section-bits', patched(PLAIN, entry(0) + 17, 1), entry(0) + 17, 1],
  ['unknown-compression', patched(PLAIN, entry(2) + 16, 3), entry(2) + 16, 1],
  ['section-size-mismatch', flipped(PLAIN, entry(0) + 12), entry(0) + 12, 4],
  ['section-size-mismatch', changed({ 9: { ...zeros(100), size: 99 } }), entry(4) + 12, 4],
  ['section-checksum-mismatch', flipped(PLAIN, entry(0) + 31), entry(0) + 20, 12],
  ['unclaimed-bytes', changed({}, { gap: 'gap' }), entry(4), 3],
  ['merkle-root-mismatch', flipped(PLAIN, PLAIN.length - 4732), PLAIN.length - 4732, 32],
  ['unsupported-version', flipped(PLAIN, PLAIN.length - 1), PLAIN.length - 1, 1],
  ['bad-manifest', withManifest('"synthetic-sample"', '?'), entry(4) + 10, 8],
  ['bad-manifest', withManifest('"synthetic-sample"', '1'), entry(4) + 10, 8],
  ['manifest-field-missing', withManifest('repository', 'homepage'), entry(4), 9],
])('%s is the one fault, at its field (%#)', async (code, bytes, offset, length) => {
  expect(await faultsOf(bytes, NAMED)).toEqual([code]);
  expect((await inspect(bytes, NAMED)).findings[0]).toMatchObject({ offset, length });
});

const inPackageTable = (line) => withManifest('[publisher]', `${line}\n[publisher]`);
const withDocs = (...members) => changed({ 4: { content: tar(...members) } });
const README = { path: 'README.md' };

test.each([
  ['another kind of file', concat('plain text that is no package at all'), ['bad-magic']],
  ['bytes after the trailer', concat(PLAIN, 'x'), ['file-size-mismatch', 'trailing-bytes']],
  ['no trailer', inHeader(12, ...unsigned(PLAIN.length - 4732, 4)).slice(0, -4732), ['missing-trailer']],
  ['a compressed manifest', changed({ 1: zeros(4) }), ['manifest-compressed', 'bad-manifest']],
  ['data that is not zstd', changed({ 9: { content: 'words', compression: 1 } }), ['bad-compressed-data']],
  ['a manifest that is not UTF-8', changed({ 1: { content: [0xff] } }), ['bad-manifest']],
  ['a manifest nested without end', inPackageTable(`a = ${'['.repeat(100_000)}`), ['bad-manifest']],
  ['a manifest without a table', withManifest('[pricing]', '[prices]'), ['manifest-field-missing']],
  ['[flir] for [escir]', withManifest('[escir]', '[flir]'), []],
  ['a dependency that is no requirement', withManifest('"^1.0"', 'true'), ['bad-manifest']],
  ['another version in the manifest', withManifest('1.2.0', '1.2.1'), ['attestation-mismatch']],
  ['the attested package ID', inPackageTable(`package_id = "${sha3('package').toString('hex')}"`), []],
  ['another package ID', inPackageTable('package_id = "00"'), ['attestation-mismatch']],
  ['the attested compiled hash', inPackageTable(`compiled_hash = "sha3-256:${sha3(domain()).toString('hex')}"`), []],
  ['another compiled hash', inPackageTable('compiled_hash = "00"'), ['attestation-mismatch']],
  ['an attestation of other bytecode', withAttestation(attestation('other')), ['attestation-mismatch']],
  ['a changed source hash', withAttestation(flipped(attestation(domain()), 80)), ['attestation-hash-mismatch']],
  ['an attestation of unknown type', withAttestation(attestation(domain(), { type: 3 })), ['bad-attestation']],
  ['a short attestation', withAttestation(attestation(domain()).slice(0, -1)), ['bad-attestation']],
  ['a short ESCIR header', changed({ 2: { content: domain().slice(0, 31) } }), ['bad-escir-header']],
  ['a table outside the bytecode', changed({ 2: { content: domain({ symbols: 1000 }) } }), ['bad-escir-header']],
  ['another API version', changed({ 2: { content: domain({ apiVersion: '2.0' }) } }), ['api-version-mismatch']],
  ['another licence', withManifest('MIT', 'Apache-2.0'), ['license-mismatch']],
  ['docs that are no tar', changed({ 4: { content: 'words' } }), ['bad-docs']],
  ['docs without a README', withDocs({ path: 'guide.md' }), ['bad-docs']],
  ['docs with a folder', withDocs(README, { path: 'api/', type: 'Directory', mode: 0o755, text: '' }), []],
  ['docs out of order', withDocs(README, { path: 'b' }, { path: 'a' }), ['archive-not-reproducible']],
  ['docs with a time', withDocs({ ...README, mtime: new Date(1000) }), ['archive-not-reproducible']],
  ['docs with an owner', withDocs({ ...README, uid: 1 }), ['archive-not-reproducible']],
  ['docs with a mode', withDocs({ ...README, mode: 0o600 }), ['archive-not-reproducible']],
  ['tests without a manifest', changed({ 5: { content: tar({ path: 'a.json' }) } }), ['bad-tests']],
])('%s', async (_, bytes, codes) => {
  expect(await faultsOf(bytes, NAMED)).toEqual(codes);
});

test.each([
  ['MIT License\n', false],
  ['All rights reserved; none permitted.\n', true],
])('a licence without a tag is noted only when it does not name itself: %j', async (content, isNoted) => {
  const { findings } = await inspect(changed({ 6: { content } }));
  expect(findings.some(({ code }) => code === 'license-not-compared')).toBe(isNoted);
});

test.each([
  ['content', 'expanded'],
  ['stored', 'stored'],
])('hashes of the %s bytes hold, and are named', async (hashes, reading) => {
  const { structure } = await inspect(changed({ 9: zeros(100) }, { hashes }));
  expect(fieldNamed(structure, 'section table', 'entry 4', 'checksum').note).toBe(`matches the ${reading} bytes`);
  expect(fieldNamed(structure, 'trailer', 'Merkle root').note).toBe(`matches the ${reading} sections`);
});

describe('signatures', () => {
  const signed = escx(sectionsWith({}, { key: ATTESTER }), { key: PUBLISHER });
  const bothKeys = Buffer.concat([PUBLISHER.publicKey, ATTESTER.publicKey]);
  const key = Buffer.from(PUBLISHER.publicKey);

  test('without a key, nothing suggests that they were checked', async () => {
    const { findings, structure, preview } = await expectSoundInspection(signed);
    expect(findings[0]).toMatchObject({ severity: 'info', message: expect.stringContaining('signature not checked') });
    for (const { summary } of [structure, preview]) expect(summary).toContain('signature not checked');
    expect(fieldNamed(structure, 'trailer', 'signature').note).toBe('not checked');
  });

  test.each([
    ['both keys', signed, bothKeys, [], 'verified'],
    ['both keys on two lines', signed, `${bothKeys.toString('hex').replace(/.{5184}/, '$&\n')}`, [], 'verified'],
    ['a raw key', sample('plain'), key, [], 'verified'],
    ['a key in hex', sample('plain'), `${key.toString('hex')}\r\n`, [], 'verified'],
    ['a key in base64url', sample('plain'), key.toString('base64url'), [], 'verified'],
    ["only the publisher's key", signed, key, ['witness-not-verified'], 'verified'],
    ["only the attester's key", signed, ATTESTER.publicKey, ['signature-mismatch'], 'does not hold'],
    ['a changed signature', flipped(signed, signed.length - 200), bothKeys, ['signature-mismatch'], 'does not hold'],
    ['an unsigned attestation', changed({}, { key: PUBLISHER }), bothKeys, ['witness-mismatch'], 'verified'],
    ['a key of 1,952 bytes', signed, key.subarray(0, 1952), ['bad-public-key'], 'not checked'],
    ['an empty key file', signed, '', ['bad-public-key'], 'not checked'],
    ['three keys', signed, concat(bothKeys, key), ['bad-public-key'], 'not checked'],
    [
      'a borrowed trailer',
      concat(withManifest('calls', 'costs').slice(0, -4732), signed.slice(-4732)),
      key,
      ['merkle-root-mismatch', 'witness-not-verified'],
      'does not cover these sections',
    ],
  ])('%s', async (_, bytes, keyFile, codes, verdict) => {
    const host = { publicKey: concat(keyFile) };
    expect(await faultsOf(bytes, host)).toEqual(codes);
    expect((await inspect(bytes, host)).structure.summary).toContain(`signature ${verdict}`);
  });
});

describe('limits', { tags: 'slow' }, () => {
  const ofSections = (count) =>
    changed(Object.fromEntries(Array.from({ length: count - 4 }, (_, i) => [10 + i, { content: '' }])));
  const ofManifest = (size) => changed({ 1: { content: MANIFEST.padEnd(size, '\n') } });
  const expandingTo = (size) => changed({ 8: zeros(size - 100), 9: zeros(100) });

  test.each([
    ['too-many-sections', MAX_SECTIONS, ofSections],
    ['manifest-too-large', MAX_MANIFEST_BYTES, ofManifest],
    ['expansion-too-large', MAX_EXPANDED_BYTES, expandingTo],
  ])('%s starts just past %d', async (code, limit, packageOf) => {
    expect(await faultsOf(packageOf(limit))).not.toContain(code);
    expect(await faultsOf(packageOf(limit + 1))).toEqual([code]);
  });

  test.each([
    ['declares little and expands without end', { content: 'x', compression: 1, stored: zstdZeros(2 ** 32) }],
    ['declares too much', { ...zeros(1), size: 2 ** 32 - 1 }],
  ])('a section that %s is refused', async (_, section) => {
    expect(await faultsOf(changed({ 9: section }))).toEqual(['expansion-too-large']);
  });

  test('a section past the limit does not open', async () => {
    const { structure } = await inspect(changed({ 9: { content: 'x', compression: 1, stored: zstdZeros(2 ** 32) } }));
    expect(() => fieldNamed(structure, 'widgets').part.read()).toThrow('past the limit of 64 MiB');
  });
});

describe('a section that was compressed with a dictionary', () => {
  const host = { publicKey: PUBLISHER.publicKey };
  const withDictionary = (name, hashes) =>
    changed(
      {
        6: {
          content: 'SPDX-License-Identifier: MIT\n'.repeat(4),
          compression: 1,
          stored: fixture(`escx/compression/${name}.zst`),
        },
      },
      { key: PUBLISHER, hashes },
    );

  test.each([
    ['with-dictionary', 'content', 'dictionary 7', 'signature not checked against the sections'],
    ['with-dictionary', 'stored', 'dictionary 7', 'signature verified'],
    ['with-unnamed-dictionary', 'stored', 'a dictionary', 'signature verified'],
  ])('%s, hashed as %s, is not checked', async (name, hashes, needed, verdict) => {
    const { findings, structure } = await expectSoundInspection(withDictionary(name, hashes), host);
    expect(findings.filter(({ severity }) => severity === 'error')).toEqual([]);
    expect(findings[0]).toMatchObject({ code: 'section-not-checked', message: expect.stringContaining(needed) });
    expect(structure.summary).toContain(verdict);
    expect(() => fieldNamed(structure, 'LICENSE').part.read()).toThrow(needed);
  });

  test('one that neither names it nor has a checksum of its stored bytes may as well be damaged', async () => {
    const { findings } = await inspect(withDictionary('with-unnamed-dictionary', 'content'));
    expect(findings[0]).toMatchObject({
      code: 'bad-compressed-data',
      message: expect.stringContaining('or needs a dictionary'),
    });
  });
});
