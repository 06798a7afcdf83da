import { decode, encode } from 'cborg';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { SEVERITIES } from '../../../shared/formats/arboricx/codes';
import * as limits from '../../../shared/formats/arboricx/limits';
import { FindingList, MAX_FINDINGS, MAX_FINDINGS_PER_CODE } from '../../../shared/inspection/finding';
import { assemble, sectionsOf, withByte, withSection } from '../../support/bundles';
import { corpus, ROOT } from '../../support/files';
import { expectSoundInspection, inspect } from '../../support/inspection';
import { largeBundle, manifestFor } from '../../support/large-bundles';

const ID = corpus('valid/id');
const CBOR = corpus('valid/cbor');
const SMALL = corpus('valid/metadata');
const [MANIFEST, NODES] = sectionsOf(ID);
const ROOT_HASH = ID.subarray(0x182, 0x1a2);
const LEAF_HASH = ID.subarray(0x306, 0x326);

const inManifest = (change) => withSection(ID, 1, change);
const replacing = (old, text) =>
  inManifest((data) => data.fill(text, data.lastIndexOf(old), data.lastIndexOf(old) + old.length));
const inCbor = (change) => withSection(CBOR, 1, (data) => Buffer.from(change(data)));
const withMap = (change) => inCbor((data) => encode(change(decode(data))));
const optional = (count, section) =>
  assemble([MANIFEST, NODES, ...Array(count).fill({ type: 9, data: Buffer.alloc(0), ...section })]);

async function check(bytes, codes, mentions = '') {
  const { findings } = await expectSoundInspection(bytes);
  expect(findings.map(({ code }) => code).filter((code) => code !== 'legacy-manifest')).toEqual(codes);
  expect(findings[0]?.message ?? '').toContain(mentions);
}

describe('the container', () => {
  test.each([
    [
      'overlapping sections',
      optional(1, { offset: 212, data: MANIFEST.data.subarray(0, 20) }),
      ['section-overlap'],
      'overlaps the manifest',
    ],
    ['a directory that is not at 32', assemble([MANIFEST, NODES], 40), ['directory-offset', 'unclaimed-bytes']],
    ['a directory inside the header', withByte(ID, 31, 8), ['directory-out-of-bounds'], 'inside the header'],
    [
      'the early magic with a binary manifest',
      withByte(withByte(ID, 6, 0x58), 7, 0),
      ['bad-magic'],
      'does not go with this binary manifest',
    ],
    ['reserved section flags', withByte(ID, 39, 3), ['reserved-flags']],
    [
      'a download cut in the directory',
      ID.subarray(0, 100),
      ['directory-out-of-bounds', 'section-out-of-bounds'],
      'cut off',
    ],
    [
      'a download cut in the manifest',
      ID.subarray(0, 300),
      ['section-out-of-bounds', 'section-out-of-bounds'],
      'cut off',
    ],
  ])('%s', (_, ...expected) => check(...expected));
});

describe('a file that is something else', () => {
  // Large enough that some of its hashes hold these two bytes.
  const withCrLf = largeBundle(5000);
  const latin1 = (bytes) => Buffer.from(bytes).toString('latin1');
  test.each([
    ['source text', Buffer.from('id = \\x. x\nleaf = △\n'), ['bad-magic'], 'arboricx pack'],
    ['tricu’s first layout', Buffer.from(`TRICU${'\0\x01'.repeat(40)}`), ['bad-magic'], "tricu's first layout"],
    ['a zip archive', Buffer.from('PK\x03\x04'), ['bad-magic'], 'zip'],
    ['a hex dump', Buffer.from(`00000000: ${Buffer.from(ID).toString('hex')}`), ['bad-magic'], 'xxd -r'],
    ['a JSON error', Buffer.from('{"message": "Not Found"}'), ['bad-magic'], 'JSON'],
    ['UTF-8 with a byte order mark', Buffer.from(`\ufeff${Buffer.from(ID)}`), ['bad-magic'], 'UTF-8'],
    ['Latin-1 saved as UTF-8', Buffer.from(latin1(ID)), ['text-conversion'], 'UTF-8'],
    ['saved as ASCII', ID.map((byte) => (byte > 0x7f ? 0x3f : byte)), ['text-conversion'], 'ASCII'],
    [
      'CRLF converted to LF',
      Buffer.from(latin1(withCrLf).replaceAll('\r\n', '\n'), 'latin1'),
      ['text-conversion'],
      'CRLF to LF',
    ],
  ])('%s', (_, ...expected) => check(...expected));
});

describe('the manifest', () => {
  test.each([
    [
      'an export that is no root',
      inManifest((data) => data.fill(LEAF_HASH, 0x1b9 - 152, 0x1d9 - 152)),
      ['export-not-root'],
    ],
    ['another evaluation order', replacing('normal-order', 'x'), ['evaluation-order']],
    ['another export kind', replacing('term', 'x'), ['export-kind']],
    ['another export ABI', replacing('abi.tree', 'x'), ['export-abi']],
    ['another role', replacing('default', 'x'), ['root-role']],
    ['metadata that is not UTF-8', replacing('arboricx', 0xff), ['invalid-utf8']],
    [
      'repeated metadata',
      inManifest((data) =>
        Buffer.concat([data.subarray(0, -18).fill(2, data.length - 19), data.subarray(-18, -4), data.subarray(-18)]),
      ),
      ['metadata-duplicate'],
    ],
    [
      'an end in the middle of a field',
      inManifest((data) => data.subarray(0, -2)),
      ['manifest-truncated'],
      'extension field count',
    ],
  ])('%s', (_, ...expected) => check(...expected));
});

describe('a CBOR manifest', () => {
  test.each([
    ['cut short', inCbor((data) => data.subarray(0, -3)), ['manifest-truncated']],
    ['with a reserved head', inCbor((data) => data.fill(0x7c, 8, 9)), ['manifest-bad-cbor']],
    ['with a stray break', inCbor((data) => data.fill(0xff, 8, 9)), ['manifest-bad-cbor'], 'break'],
    ['with bytes left over', inCbor((data) => [...data, 0]), ['manifest-trailing-bytes']],
    ['of indefinite length', inCbor((data) => [0xbf, ...data.subarray(1), 0xff]), []],
    ['with a wrong type', withMap((map) => ({ ...map, closure: 0 })), ['manifest-wrong-type'], 'closure'],
    [
      'with a short hash',
      withMap((map) => ({ ...map, roots: [{ hash: new Uint8Array(31), role: 'default' }] })),
      ['manifest-wrong-type'],
      '31 bytes',
    ],
    ['with an unknown key', withMap((map) => ({ ...map, extra: 'x' })), ['manifest-unknown-field'], 'extra'],
    [
      'with a key twice',
      inCbor((data) => [0xa9, ...data.subarray(1), ...encode('closure'), ...encode('complete')]),
      ['manifest-duplicate-field'],
    ],
    ['with a partial closure', withMap((map) => ({ ...map, closure: 'partial' })), ['closure-not-complete']],
  ])('%s', (_, ...expected) => check(...expected));
});

describe('the nodes', () => {
  const withoutLeaf = withSection(ID, 2, (data) => data.fill(3, 7, 8).subarray(0, -37));
  test.each([
    ['a missing node breaks the closure', withoutLeaf, ['child-missing', 'child-missing', 'closure-incomplete']],
    [
      'a damaged stored hash is one fault, not one for each parent',
      withByte(ID, 0x306, 0),
      ['node-hash-mismatch', 'section-digest-mismatch'],
    ],
    [
      'a section too short for its count',
      withSection(ID, 2, (data) => data.subarray(0, 3)),
      ['nodes-truncated', 'root-missing', 'export-missing'],
    ],
  ])('%s', (_, ...expected) => check(...expected));

  test('reading goes on after a wrong length, and after bytes that do not belong', async () => {
    const inserted = withSection(SMALL, 2, (data) =>
      Buffer.concat([data.subarray(0, 42), Buffer.alloc(7, 0xee), data.subarray(42)]),
    );
    for (const bytes of [withByte(SMALL, sectionsOf(SMALL)[0].data.length + 152 + 41, 0xff), inserted]) {
      expect((await inspect(bytes)).structure.summary[0]).toBe('14 nodes');
    }
  });
});

describe('just past each limit', { tags: 'slow' }, () => {
  const refused = async (bytes, mentions) =>
    expect((await inspect(bytes)).findings[0]).toMatchObject({
      code: 'limit-exceeded',
      message: expect.stringContaining(mentions),
    });
  const nested = (depth) => (depth === 0 ? 0 : [nested(depth - 1)]);

  test('sections', async () => {
    expect((await inspect(optional(limits.MAX_SECTIONS - 2))).findings).toEqual([]);
    await refused(optional(limits.MAX_SECTIONS - 1), '1,024');
  });
  test('digested bytes', () =>
    refused(
      assemble([
        { type: 9, data: Buffer.alloc(1e5) },
        ...Array(limits.MAX_DIGESTED_FILE_SIZES).fill({ type: 9, offset: 0, data: Buffer.alloc(1e5) }),
      ]),
      'overlap',
    ));
  test('manifest size', () =>
    refused(
      inManifest(() => Buffer.alloc(limits.MAX_MANIFEST_BYTES + 1)),
      '32 MiB',
    ));
  test('manifest entries', () =>
    refused(
      inManifest(() => manifestFor(ROOT_HASH, Array(limits.MAX_MANIFEST_ENTRIES + 1).fill('a'))),
      '100,000',
    ));
  test('CBOR items', () =>
    refused(
      inCbor(() => encode({ a: Array(limits.MAX_CBOR_ITEMS - 2).fill(0) })),
      '1,000,000',
    ));
  test('CBOR depth', () =>
    refused(
      inCbor(() => encode({ a: nested(limits.MAX_CBOR_DEPTH - 1) })),
      '16 deep',
    ));

  test('findings of one code', () => {
    const list = new FindingList(SEVERITIES, 1);
    for (let index = 0; index <= MAX_FINDINGS_PER_CODE; index++)
      list.add('child-missing', { offset: 0, length: 1 }, '');
    expect(list.finish().slice(MAX_FINDINGS_PER_CODE)).toMatchObject([
      { code: 'findings-omitted', message: expect.stringMatching(/^1 more finding was left out/) },
    ]);
  });

  test('findings', () => {
    const codes = Object.keys(SEVERITIES);
    const list = new FindingList(SEVERITIES, 1);
    for (let index = 0; index <= MAX_FINDINGS; index++)
      list.add(codes[index % codes.length], { offset: 0, length: 1 }, '');
    expect(list.finish().slice(MAX_FINDINGS)).toMatchObject([
      { code: 'findings-omitted', message: expect.stringMatching(/^1 more/) },
    ]);
  });
});

test('the docs list every code with its severity', () => {
  const rows = [...readFileSync(join(ROOT, 'docs/findings.md'), 'utf8').matchAll(/^\| `([\w-]+)` +\| (\w+) /gm)];
  expect(Object.fromEntries(rows.map(([, code, severity]) => [code, severity]))).toEqual({
    ...SEVERITIES,
    unreadable: 'error',
    'findings-omitted': 'info',
  });
});
