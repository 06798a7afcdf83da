import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { compareBundles } from '../../../shared/program/compare';
import { contentText } from '../../../shared/program/content-text';
import { isValid } from '../../../shared/inspection/finding';
import { trailAt } from '../../../shared/inspection/locate';
import { withByte, withSection } from '../../support/bundles';
import { corpus, dialect, fixturePath } from '../../support/files';
import { indexedBundle } from '../../support/indexed';
import { expectSoundInspection } from '../../support/inspection';
import { exportsIn, open, packFiles } from '../../support/packing';
import { apply, CONVERTERS, refusal } from '../repair/support';

const cases = Object.entries(JSON.parse(readFileSync(fixturePath('dialects/verify.json'), 'utf8')));
const VALID = cases.filter(([, { valid }]) => valid).map(([name]) => name);
const EARLIER = {
  'valid/cbor.arborix': 'arborix-cbor',
  'valid/json.tri.bundle': 'arborix-json',
  'valid/json-first-domain.tri.bundle': 'arborix-json',
  'valid/json-first-magic.tri.bundle': 'tricu-json',
};
const JSON_SAMPLE = dialect('valid/json.tri.bundle');
const like = (bytes) => ({ like: { name: 'model', bytes } });
const errorsIn = async (bytes) =>
  (await expectSoundInspection(bytes)).findings.filter(({ severity }) => severity === 'error');

function withManifest(bundle, change) {
  const changed = withSection(bundle, 1, (data) => Buffer.from(change(data.toString('latin1')), 'latin1'));
  changed.set(bundle.subarray(0, 8));
  return changed;
}
const withJson = (change, bundle = JSON_SAMPLE) =>
  withManifest(bundle, (text) => {
    const manifest = JSON.parse(text);
    change(manifest);
    return JSON.stringify(manifest, null, 2);
  });

test.each(VALID)('%s is valid', async (name) => {
  const { findings, structure } = await expectSoundInspection(dialect(name));
  expect([isValid(findings), structure.dialect.id]).toEqual([true, EARLIER[name] ?? 'indexed']);
});

test.each(cases.filter(([, { valid }]) => !valid))('%s has one fault', async (name, { within: [start, length] }) => {
  const { findings, structure } = await expectSoundInspection(dialect(name));
  expect(findings).toMatchObject([{ severity: 'error' }]);
  expect(findings[0].offset).toBeGreaterThanOrEqual(start);
  expect(findings[0].offset).toBeLessThan(start + length);
  expect(structure.dialect.id).toBe('indexed');
});

describe('writing', () => {
  const SAME_AS_WRITTEN = VALID.filter((name) => !/twice|json/.test(name));
  test.each(SAME_AS_WRITTEN)('%s converts to 1.0 and back to its very bytes', async (name) => {
    const original = dialect(name);
    const converted = (await packFiles({ a: original }, like(corpus('valid/id')))).bytes;
    const [before, after] = [await open(original), await open(converted)];
    expect([after.dialect.id, after.findings]).toEqual(['1.0', []]);
    expect(compareBundles(before, after).same).toBe(true);
    expect(contentText(before)).toBe(contentText(after));
    expect((await packFiles({ a: converted }, like(original))).bytes).toEqual(original);
  });

  test.each(Object.entries(EARLIER))('%s is packed as 1.0, and can be written like', async (name, id) => {
    const packed = await open((await packFiles({ a: dialect(name) })).bytes);
    expect([packed.dialect.id, packed.findings]).toEqual(['1.0', []]);
    const written = await open((await packFiles({ a: packed.bytes }, like(dialect(name)))).bytes);
    expect([written.dialect.id, written.findings.map(({ code }) => code)]).toEqual([id, ['earlier-layout']]);
    expect(written.programs.hashOf(0)).toBe((await open(dialect(name))).programs.hashOf(0));
    expect(await exportsIn(written.bytes)).toEqual(await exportsIn(dialect('valid/indexed')));
  });

  test('indexed inputs alone keep their layout, and any other input makes it 1.0', async () => {
    const layout = { places: { type: [0, 4], length: [8, 8], offset: [16, 8] }, countSize: 4, minor: 0 };
    const style = { ...layout, areNodesFirst: true, texts: { runtimeAbi: 'arboricx.abi.tree.v2' } };
    const both = indexedBundle({ ...style, nodes: [[], [0], [0, 0]], exports: { a: 1, b: 2 } });
    const extracted = await packFiles({ both }, { exports: ['b'] });
    expect(extracted.bytes).toEqual(indexedBundle({ ...style, nodes: [[], [0, 0]], exports: { b: 1 } }));
    const idOf = async (files, options) => (await open((await packFiles(files, options)).bytes)).dialect.id;
    expect(await idOf({ both, other: dialect('valid/indexed') })).toBe('indexed');
    expect(await idOf({ both, 'c.tree': 'c = a' })).toBe('1.0');
    expect(await idOf({ 'c.tree': 'c = 1' }, { like: 'indexed' })).toBe('indexed');
  });

  test('a model that is not valid, and content that a layout cannot hold, are refused', async () => {
    const refused = async (bytes, model) => (await packFiles({ a: bytes }, like(model))).error.message;
    expect(await refused(corpus('valid/id'), dialect('invalid/indexed-node-type'))).toContain('model is not a valid');
    expect(await refused(corpus('valid/metadata'), JSON_SAMPLE)).toContain('A JSON manifest has no place for');
  });
});

describe('JSON manifests', () => {
  test('each field has its bytes, and a hash leads to its node', async () => {
    const { structure } = await expectSoundInspection(JSON_SAMPLE);
    const at = Buffer.from(JSON_SAMPLE).indexOf('"root":"') + 8;
    const { field } = trailAt(structure.fields, at);
    const { programs } = structure;
    expect(field).toMatchObject({ offset: at, length: 64, target: programs.entryOf(programs.exports[0].node) });
  });

  test('optional keys, nulls, escapes and spaces are read', async () => {
    const bytes = withJson((manifest) => {
      delete manifest.exports[0].kind;
      delete manifest.imports;
      Object.assign(manifest.exports[1], { name: 'a"\n', input: 'Tree', output: { any: [1.5e3, true] } });
      Object.assign(manifest.metadata, { package: null, version: '2' });
    });
    const { findings, structure } = await expectSoundInspection(bytes);
    expect(findings.map(({ code }) => code)).toEqual(['earlier-layout']);
    expect([structure.title, structure.programs.exports[1].name]).toEqual(['2', 'a"\n']);
  });

  test.each([
    ['manifest-bad-json', (text) => text.replace('"closure":', '"closure" ')],
    ['manifest-bad-json', (text) => text.replace('[]', '[1,]')],
    ['manifest-bad-json', (text) => text.replace('[]', 'nil')],
    ['manifest-truncated', (text) => text.slice(0, -1)],
    ['manifest-truncated', (text) => text.slice(0, -5)],
    ['manifest-trailing-bytes', (text) => `${text}\n{}`],
    ['limit-exceeded', (text) => text.replace('[]', '['.repeat(100_000))],
    ['manifest-wrong-type', (text) => text.replace('"hash":"6', '"hash":"')],
    ['manifest-missing-field', (text) => text.replace('"closure":"complete",', '')],
    ['invalid-utf8', (text) => text.replace('"not"', '"n\\t\xe9"')],
  ])('%s', async (code, change) => expect((await errorsIn(withManifest(JSON_SAMPLE, change)))[0].code).toBe(code));
});

describe('families', () => {
  const FIRST = dialect('valid/json-first-magic.tri.bundle');
  const withMagic = (bytes, magic) => Buffer.concat([Buffer.from(magic), bytes.subarray(8)]);
  test.each([
    ['manifest-constant', withJson((manifest) => (manifest.runtime.abi = 'tricu.abi.tree.v1'))],
    ['manifest-constant', withJson((manifest) => (manifest.schema = 'arborix.bundle.manifest.v1'), FIRST)],
    ['hash-domain-mismatch', withJson((manifest) => (manifest.tree.nodeHash.domain = 'tricu.merkle.node.v1'))],
    ['bad-magic', withMagic(JSON_SAMPLE, 'TRICUBND')],
    ['bad-magic', withMagic(dialect('valid/cbor.arborix'), 'ARBORICX')],
    ['bad-magic', withMagic(dialect('valid/indexed'), 'ARBORIX\0')],
  ])('mixing them is a %s', async (code, bytes) => expect(await errorsIn(bytes)).toMatchObject([{ code }]));

  test('a constant that is only assumed of the first layout may differ', async () => {
    expect(await errorsIn(withJson((manifest) => (manifest.schema = 'tricu.manifest.v0'), FIRST))).toEqual([]);
  });

  test('nodes are rehashed under the domain that the manifest names', async () => {
    const mixed = withJson((manifest) => (manifest.tree.nodeHash.domain = 'tricu.merkle.node.v1'));
    expect(await errorsIn((await apply('rehash-nodes', mixed)).bytes)).toEqual([]);
    expect(await refusal('convert-manifest', dialect('valid/cbor.arborix'))).toContain('arboricx pack');
  });

  test.each(Object.keys(EARLIER))('%s is repaired under its own rules', async (name) => {
    const bytes = dialect(name);
    for (const offset of [1, 7, 200, bytes.length - 100, bytes.length - 1])
      expect((await apply('repair', withByte(bytes, offset, bytes[offset] ^ 4))).bytes).toEqual(bytes);
    expect((await apply('repair', CONVERTERS['every LF'](bytes))).bytes).toEqual(bytes);
  });
});
