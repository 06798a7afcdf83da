import { crc32 as zlibCrc32 } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { crc32 } from '../../../shared/bytes/crc32';
import { MAX_PATH_LENGTH } from '../../../shared/bytes/stored-path';
import * as limits from '../../../shared/formats/spudpack/limits';
import { concat, flipped, inSharedMemory, patched } from '../../support/binary';
import { fixture } from '../../support/files';
import { faultsOf, fieldNamed, rangeOf } from '../../support/findings';
import { expectSoundInspection, inspect } from '../../support/inspection';
import { sealed, spudpack, varint } from '../../support/spudpack';

const NAMED = { fileName: 'a.spp' };
const sample = (name) => fixture(`spudpack/${name}.spp`);
const text = (bytes) => Buffer.from(bytes).toString();
const withAsset = (asset) => spudpack({ assets: [{ path: 'a', ...asset }] });
const withDependencies = (...dependencies) => spudpack({ dependencies });
/** A pack of version 3 with an empty source and program, up to its asset count. */
const START = 'SPUD\x03\0\0\0';

describe('the samples', () => {
  test.each([
    ['v1-plain', ['version 1', '0 assets', '0 dependencies']],
    ['v3-assets-emptydir', ['version 3', '5 assets', '0 dependencies']],
    ['v3-nested-deps', ['version 3', '0 assets', '1 dependency']],
    ['v3-plain', ['version 3', '0 assets', '0 dependencies']],
    ['v4-nested-deps', ['version 4', 'tag 3', '0 assets', '1 dependency']],
  ])('%s is valid', async (name, summary) => {
    const { findings, structure } = await expectSoundInspection(inSharedMemory(sample(name)));
    expect(findings).toEqual([]);
    expect(structure.summary).toEqual(summary);
  });

  test('every flipped bit is an error', { tags: 'slow' }, async () => {
    const pack = sample('v4-nested-deps');
    for (let bit = 0; bit < pack.length * 8; bit++) {
      const { findings } = await inspect(patched(pack, bit >> 3, pack[bit >> 3] ^ (1 << (bit % 8))), NAMED);
      expect(findings[0].severity).toBe('error');
    }
  });

  test('a pack cut anywhere is truncated', async () => {
    const pack = sample('v4-nested-deps');
    for (let length = 0; length < pack.length; length++) {
      expect((await faultsOf(pack.slice(0, length), NAMED))[0]).toBe('truncated');
    }
  });

  test('the source and an asset two packs deep open as documents', async () => {
    const { structure } = await inspect(sample('v4-nested-deps'));
    const down = ['dependencies', 'dependency 0', 'pack'];
    const { part } = fieldNamed(structure, ...down, ...down, 'assets', 'asset 0');
    expect([part.name, text(part.read())]).toEqual(['leaf.txt', 'Leaf asset.\n']);
    expect(text(fieldNamed(structure, ...down, 'source').part.read())).toBe('include leaf\nmkdir "branch"\n');
    expect(fieldNamed(structure, ...down).part.name).toBe('branch.spp');
  });

  test('a mode reads as permissions', async () => {
    const { structure } = await inspect(sample('v3-assets-emptydir'));
    expect(fieldNamed(structure, 'assets', 'asset 3', 'mode')).toMatchObject({ value: '0o755', note: 'rwxr-xr-x' });
  });
});

test.each([
  ['a damaged magic', flipped(spudpack(), 1), ['bad-magic', 'crc-mismatch'], 0, 4],
  ['another kind of file', concat('plain text that is no pack'), ['bad-magic'], 0, 4],
  ['version 0', spudpack({ version: 0 }), ['unsupported-version'], 4, 1],
  ['version 5', spudpack({ version: 5 }), ['unsupported-version'], 4, 1],
  ['flags', spudpack({ flags: 2 }), ['unsupported-flags'], 5, 1],
  ['tag 0', spudpack({ tag: 0 }), ['bad-version-tag'], 6, 4],
  ['a source that is not UTF-8', spudpack({ source: Buffer.of(0xff) }), ['invalid-utf8'], 11, 1],
  ['a source longer than the pack', sealed('SPUD\x03\0', varint(2 ** 62), 'x'), ['truncated'], 6, 9],
  ['more assets than bytes', sealed(START, varint(1000)), ['truncated'], 8, 2],
  ['bytes before the CRC', sealed(START, '\0\0xy'), ['trailing-bytes'], 10, 2],
  ['a mode past 0o7777', withAsset({ mode: 0o10000 }), ['bad-mode'], 32, 2],
  ['a setuid bit', withAsset({ mode: 0o4755 }), ['special-mode-bits'], 32, 2],
  ['a folder with data', withAsset({ path: 'a/', data: 'x' }), ['folder-with-data'], 35, 1],
  ['a path twice', spudpack({ assets: [{ path: 'a' }, { path: 'a' }] }), ['duplicate-path'], 36, 1],
  ['dependencies in version 2', spudpack({ version: 2, dependencies: [{}] }), ['dependencies-unsupported'], 26, 1],
  ['dependency tag 0', withDependencies({ tag: 0 }), ['bad-version-tag', 'version-tag-mismatch'], 36, 4],
  ['a dependency twice', withDependencies({}, {}), ['duplicate-dependency'], 77, 4],
  ['an empty dependency', withDependencies({ pack: '' }), ['truncated'], 41, 0],
  ['a damaged sample', sample('damaged-crc'), ['crc-mismatch'], 521, 4],
  ['a path out of the folder', sample('damaged-path'), ['bad-path'], 31, 14],
])('%s', async (_, pack, codes, offset, length) => {
  expect(await faultsOf(pack, NAMED)).toEqual(codes);
  expect(rangeOf((await inspect(pack, NAMED)).findings[0])).toEqual({ offset, length });
});

test.each([
  ...['', '/a', 'a//b', './a', 'a/.', 'a/../b', '..', 'a\0b'].map((path) => [path, ['bad-path']]),
  ...['a\\b', 'C:a', 'c:/a'].map((path) => [path, ['unsafe-path']]),
  ...['aux.c', 'a/b.', 'what?'].map((path) => [path, ['unportable-path']]),
  ...['..a/.b', 'a/', 'café/auxiliary'].map((path) => [path, []]),
])('the asset path %j gives %j', async (path, codes) => {
  const { findings } = await expectSoundInspection(withAsset({ path }));
  expect(findings.map(({ code }) => code)).toEqual(codes);
});

test.each(['', '.', '..', 'a/b', 'a\0'])('%j is no name for a dependency', async (name) => {
  expect(await faultsOf(withDependencies({ name }))).toEqual(['bad-dependency-name']);
});

test('a fault in a nested pack names it, and reading goes on', async () => {
  const inner = withDependencies({ name: 'inner', pack: spudpack({ flags: 1 }) });
  const pack = withDependencies({ name: 'outer', pack: inner }, { name: '..' });
  const { findings } = await inspect(pack);
  expect(findings.map(({ code }) => code)).toEqual(['unsupported-flags', 'bad-dependency-name']);
  expect(findings[0].message).toBe('In dependency "outer" › "inner": The flags byte is 1; expected 0.');
  expect(pack[findings[0].offset]).toBe(1);
});

test('our names for the source and dependencies give way to assets', async () => {
  const assets = [{ path: 'Template.spud' }, { path: 'dependencies/' }];
  const { structure } = await inspect(spudpack({ assets, dependencies: [{}] }));
  const paths = [...structure.packedFiles()].map(({ path }) => path);
  expect(paths).toEqual(['Template.spud', 'dependencies/', 'template-2.spud', 'dependencies-2/leaf.spp']);
});

test('a long source may have a character anywhere', async () => {
  expect(await faultsOf(spudpack({ source: '€'.repeat(6_000_000) }))).toEqual([]);
});

test("the CRC is zlib's at every length and alignment", () => {
  const bytes = sample('v3-plain');
  for (let length = 0; length < 40; length++) {
    const piece = bytes.subarray(length, 2 * length);
    expect(crc32(piece)).toBe(zlibCrc32(piece));
  }
});

describe('limits', () => {
  const nested = (depth) => (depth === 0 ? spudpack() : withDependencies({ pack: nested(depth - 1) }));
  const many = (count, pack = spudpack()) => Array.from({ length: count }, (_, i) => ({ name: `d${i}`, pack }));
  const paddedZero = (length) => [...Array(length - 1).fill(0x80), 0];
  const holding = (packs) => {
    const groups = many(16, withDependencies(...many(limits.MAX_NESTED_PACKS / 16 - 1)));
    return withDependencies(...groups, ...(packs > limits.MAX_NESTED_PACKS ? [{}] : []));
  };

  test.each([
    ['varint-too-long', limits.MAX_VARINT_BYTES, (n) => sealed(START, paddedZero(n), [0])],
    ['too-many-assets', limits.MAX_ASSETS, (n) => sealed(START, varint(n))],
    ['asset-too-large', limits.MAX_ASSET_BYTES, (n) => sealed(START, '\x01\x01a\0\0', varint(n))],
    ['too-many-dependencies', limits.MAX_DEPENDENCIES, (n) => withDependencies(...many(n))],
    ['dependency-too-large', limits.MAX_DEPENDENCY_BYTES, (n) => sealed(START, '\0\x01\x01a', varint(n))],
    ['nesting-too-deep', limits.MAX_NESTING, nested],
    ['too-many-packs', limits.MAX_NESTED_PACKS, holding],
    ['unsafe-path', MAX_PATH_LENGTH, (n) => withAsset({ path: 'a'.repeat(n) })],
  ])('%s starts just past %d', { tags: 'slow' }, async (code, limit, packOf) => {
    expect((await inspect(packOf(limit))).findings.map((finding) => finding.code)).not.toContain(code);
    expect((await inspect(packOf(limit + 1))).findings[0].code).toBe(code);
  });

  test('a file past the largest size is not read', async () => {
    // Pages that are never touched take no memory.
    const { findings } = await inspect(new Uint8Array(limits.MAX_PACK_BYTES + 1), NAMED);
    expect(findings).toMatchObject([{ code: 'file-too-large', offset: limits.MAX_PACK_BYTES, length: 1 }]);
  });

  test('the last of the most assets is reached directly', { tags: 'slow' }, async () => {
    const records = Array.from({ length: limits.MAX_ASSETS }, (_, i) => `\x05${i.toString(16).padStart(5, '0')}\0\0\0`);
    const { findings, structure } = await inspect(sealed(START, varint(records.length), records.join(''), [0]));
    expect(findings).toEqual([]);
    expect(fieldNamed(structure, 'assets').children.at(limits.MAX_ASSETS - 1).value).toBe('"fffff"');
  });
});
