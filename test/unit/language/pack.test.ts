import { describe, expect, test } from 'vitest';
import { nativeSha256 } from '../../../server/node/sha256';
import { NONE } from '../../../shared/calculus/dag';
import { DEFAULT_LIMITS } from '../../../shared/calculus/limits';
import { contentOf } from '../../../shared/formats/arboricx/writer/content';
import { MAX_SOURCE_BYTES } from '../../../shared/program/input';
import { writeBundle } from '../../../shared/formats/arboricx/writer/write';
import { MAX_MANIFEST_BYTES, MAX_MANIFEST_ENTRIES } from '../../../shared/formats/arboricx/limits';
import { withSection } from '../../support/bundles';
import { corpus } from '../../support/files';
import { chain } from '../../support/language';
import { bundleOfTree, exportsIn, open, packFiles } from '../../support/packing';

const repack = (name, options = {}) => packFiles({ [`${name}.arboricx`]: corpus(name) }, options);

test('the ternary 21100 gives the specification’s example', async () => {
  expect(await packFiles({ 'id.ternary': '21100' })).toEqual({
    bytes: corpus('valid/id'),
    exports: ['root'],
    warnings: [],
  });
});

describe('repacking', () => {
  test.each(['prelude', 'metadata', 'optional-section', 'markup-in-text', 'tree-of-2-pow-200'])(
    'leaves %s as it is',
    async (name) => {
      expect(Buffer.from((await repack(`valid/${name}`)).bytes).equals(corpus(`valid/${name}`))).toBe(true);
    },
  );

  test.each(['cbor', 'cbor-keys-reordered', 'nodes-first', 'aligned-sections', 'unreachable-node'])(
    'gives %s the canonical layout',
    async (name) => {
      const { bytes } = await repack(`valid/${name}`);
      expect(bytes).toEqual((await repack('valid/nodes-unsorted')).bytes);
      expect((await open(bytes)).findings).toEqual([]);
    },
  );

  test('warns of CBOR metadata that has no tag', async () => {
    const rename = (manifest) => Buffer.from(manifest.toString('latin1').replace('createdBy', 'homepages'), 'latin1');
    const { warnings } = await packFiles({ 'a.arboricx': withSection(corpus('valid/cbor'), 1, rename) });
    expect(warnings).toEqual([expect.stringContaining('"homepages" is left out')]);
  });

  test('changes only the metadata that is given', async () => {
    const before = contentOf(await open(corpus('valid/metadata')));
    const { bytes } = await repack('valid/metadata', { metadata: { version: '2', license: undefined } });
    const after = contentOf(await open(bytes));
    expect(after.metadata).toEqual({ ...before.metadata, version: '2' });
    expect([after.otherMetadata, after.extensions]).toEqual([before.otherMetadata, before.extensions]);
  });
});

test('inputs of every kind mix, and unnamed exports are numbered', async () => {
  const files = { 'a.ternary': '10', 'b.tree': 'b = 2', 'c.dag': '△', 'd.arboricx': corpus('valid/metadata') };
  const { bytes, exports } = await packFiles(files);
  expect(exports).toEqual(['root0', 'b', 'root1', 'not', 'id', 'answer']);
  expect(contentOf(await open(bytes)).metadata).toEqual({ createdBy: 'arboricx' });
});

test('selected exports come in the order given, and no others are evaluated', async () => {
  const source = 'a = 1\nloop = (\\x. x x) (\\x. x x)\nb = [a, 2]';
  const { bytes } = await packFiles({ 'a.tree': source }, { exports: ['b', 'a', 'b'] });
  expect(await exportsIn(bytes)).toEqual(['b = [1, 2]', 'a = 1']);
});

test.each([
  [{ 'a.tree': 'x = 1', 'b.tree': 'y = 1\nx = 1' }, {}, { input: 1, line: 2 }, '"x" clashes: a.tree has it too'],
  [{ 'a.ternary': '0', 'b.arboricx': corpus('valid/id') }, {}, { input: 1 }, '"root" clashes'],
  [{ 'a.arboricx': corpus('valid/duplicate-export-name') }, {}, { input: 0 }, 'has it twice'],
  [{ 'a.tree': 'first = 1' }, { exports: ['frist'] }, {}, 'No input exports frist. Did you mean first?'],
  [{ 'a.tree': '_a = 1' }, {}, { input: 0 }, 'exports nothing'],
  [{ 'a.arboricx': corpus('invalid/bit-flip-in-node') }, {}, { input: 0 }, 'node-hash-mismatch'],
  [{ 'a.txt': 'Dear reader,' }, {}, { input: 0 }, 'Neither .tree, .lamb, .dag or .ternary'],
  [{}, {}, {}, 'at least one export'],
  [
    { 'a.tree': 'w = \\x. x x\nomega = w w' },
    { limits: { ...DEFAULT_LIMITS, maxSteps: 1000 } },
    { line: 2, column: 1, limit: 'maxSteps' },
    'omega reached the limit of 1,000 steps',
  ],
])('refusal %#', async (files, options, place, message) => {
  expect((await packFiles(files, options)).error).toMatchObject({
    ...place,
    message: expect.stringContaining(message),
  });
});

test('a text is refused just past its size limit', async () => {
  const { error } = await packFiles({ 'a.ternary': new Uint8Array(MAX_SOURCE_BYTES + 1) });
  expect(error.message).toContain('the limit is 64 MiB');
});

describe('writeBundle', () => {
  const tree = chain(0);

  test('writes a deep tree, with its nodes ascending by hash', { tags: 'slow' }, async () => {
    const { findings, programs } = await bundleOfTree(chain(50_000, (below) => [below, below % 3 ? NONE : 0]));
    expect(findings).toEqual([]);
    const hashes = Array.from(programs.dag.left, (_, node) => programs.hashOf(node));
    expect(hashes).toHaveLength(50_001);
    expect(hashes.join()).toBe(hashes.toSorted().join());
  });

  test('writes nothing that the reader would refuse', () => {
    const write = (content) => () => writeBundle({ exports: [{ name: 'a', tree }], ...content }, nativeSha256);
    const many = Array.from({ length: MAX_MANIFEST_ENTRIES + 1 }, (_, i) => ({ name: `e${i}`, tree }));
    expect(write({ exports: many })).toThrow('100,001 exports');
    expect(write({ exports: [{ name: '', tree }] })).toThrow('needs a name');
    expect(write({ metadata: { license: 'x'.repeat(MAX_MANIFEST_BYTES) } })).toThrow('manifest is too large');
    expect(write({ otherMetadata: [{ tag: 'homepage', value: new Uint8Array() }] })).toThrow('"homepage" has no tag');
  });
});
