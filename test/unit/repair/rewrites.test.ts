import { describe, expect, test } from 'vitest';
import { contentOf } from '../../../shared/formats/arboricx/writer/content';
import { openBundle } from '../../../shared/formats/arboricx/bundle';
import { remedies } from '../../../shared/formats/arboricx/remedies';
import { assemble, sectionsOf, withSection } from '../../support/bundles';
import { corpus } from '../../support/files';
import { HOST, inspect } from '../../support/inspection';
import { apply, chainBundle, entriesOf, flipped, isSame, refusal, withOptional } from './support';

const ID = corpus('valid/id');
const CBOR = corpus('valid/cbor');
const EARLY = corpus('invalid/early-hash-domain');
/** The bundle that most of the corpus is a variant of. */
const PLAIN = assemble(sectionsOf(corpus('valid/header-flags')));
const NOTE = Buffer.from('a note');

const codesOf = async (bytes) => (await inspect(bytes)).findings.map(({ code }) => code);
const replacing = (from, to) => (data) =>
  Buffer.from(
    data.toString('latin1').replaceAll(from, () => to),
    'latin1',
  );

async function rewritten(id, bytes) {
  const outcome = await apply(id, bytes);
  expect(outcome.reason).toBeUndefined();
  return outcome;
}

async function expectRewrite(id, bytes, expected) {
  const outcome = await rewritten(id, bytes);
  expect(isSame(outcome.bytes, expected)).toBe(true);
  return outcome;
}

test.each([
  ['rehash-nodes', 'invalid/early-hash-domain'],
  ['rehash-nodes', 'invalid/node-twice'],
  ['drop-unreachable', 'valid/unreachable-node'],
  ['convert-manifest', 'valid/cbor'],
  ['convert-manifest', 'valid/cbor-early-magic'],
  ['convert-manifest', 'valid/cbor-keys-reordered'],
  ['save-intact', 'invalid/child-absent'],
])('%s is offered on %s, and gives the plain bundle', async (id, name) => {
  expect(remedies.find((remedy) => remedy.id === id).resolves).toContain((await codesOf(corpus(name)))[0]);
  expect((await expectRewrite(id, corpus(name), PLAIN)).summary).not.toContain('invalid');
  await expectRewrite(id, withOptional(corpus(name), NOTE), withOptional(PLAIN, NOTE));
});

test.each(remedies.slice(1, -1))('$id refuses when it has nothing to do', async ({ id }) => {
  expect(await refusal(id, ID)).toMatch(/already|every node/);
});

test.each(remedies)('$id says what a file that is no bundle is', async ({ id }) => {
  expect(await refusal(id, corpus('invalid/gzipped'))).toContain('gzip');
});

test('recompute-digests accepts the data as it is', async () => {
  await expectRewrite('recompute-digests', flipped(PLAIN, 70, 71, 130), PLAIN);
});

test('a summary says when the result is still invalid', async () => {
  const { summary, changes } = await rewritten('recompute-digests', corpus('invalid/bit-flip-in-node'));
  expect(summary).toContain('still invalid: node-hash-mismatch');
  expect(changes).toMatchObject([{ offset: 120, length: 32 }]);
});

describe('rehash-nodes', () => {
  test('carries an edited child up to the roots, and keeps the rest', async () => {
    const content = { metadata: { package: 'chain' }, extensions: [{ tag: 9, value: NOTE }] };
    const original = chainBundle(30, content);
    const edited = Uint8Array.from(original);
    const entries = entriesOf(original);
    const [leaf, fork] = [37, 101].map((size) => entries.find(({ length }) => length === size));
    edited.copyWithin(fork.offset + 69, leaf.offset, leaf.offset + 32);
    const bundle = await openBundle((await rewritten('rehash-nodes', edited)).bytes, HOST);
    expect(bundle.findings).toEqual([]);
    expect(bundle.programs.hashOf(bundle.programs.exports[0].node)).not.toBe(
      Buffer.from((await openBundle(original, HOST)).manifest.roots.items[0].hash.value).toString('hex'),
    );
    expect(contentOf(bundle)).toMatchObject({ ...content, extensions: [{ tag: 9, value: Uint8Array.from(NOTE) }] });
  });

  test('replaces the early domain in a binary manifest', async () => {
    const early = withSection(EARLY, 1, replacing('\x17arboricx.merkle.node', '\x14tricu.merkle.node'));
    expect(await codesOf(early)).toContain('manifest-constant');
    await expectRewrite('rehash-nodes', early, PLAIN);
  });

  test('replaces the early domain and the references in a CBOR manifest', async () => {
    const rootsOf = async (bytes) =>
      (await openBundle(bytes, HOST)).manifest.roots.items.map(({ hash }) =>
        Buffer.from(hash.value).toString('latin1'),
      );
    const [roots, earlyRoots] = [await rootsOf(CBOR), await rootsOf(EARLY)];
    const [manifest] = sectionsOf(CBOR);
    const named = replacing('\x77arboricx.merkle.node', '\x74tricu.merkle.node')(manifest.data);
    const data = roots.reduce((text, root, i) => replacing(root, earlyRoots[i])(text), named);
    await expectRewrite('rehash-nodes', assemble([{ ...manifest, data }, sectionsOf(EARLY)[1]]), CBOR);
  });

  test.each([
    ['node-own-child', 'a cycle has no hash'],
    ['child-absent', 'not in the file'],
    ['node-type', 'must be put right first'],
    ['download-cut', 'must be put right first'],
  ])('refuses %s', async (name, reason) => {
    expect(await refusal('rehash-nodes', corpus(`invalid/${name}`))).toContain(reason);
  });

  test('does not give a damaged manifest a true digest', async () => {
    const damaged = flipped(EARLY, Buffer.from(EARLY).indexOf('answer'));
    expect(await refusal('rehash-nodes', damaged)).toContain('would hide that');
  });
});

describe('drop-unreachable', () => {
  test('moves up a manifest that follows the nodes', async () => {
    const reversed = (bytes) => assemble(sectionsOf(bytes).reverse());
    await expectRewrite('drop-unreachable', reversed(corpus('valid/unreachable-node')), reversed(PLAIN));
  });

  test('refuses where damage could make a needed node look unreachable', async () => {
    expect(await refusal('drop-unreachable', corpus('invalid/bit-flip-in-node'))).toContain('put right first');
  });

  test('refuses a section that shares its bytes', async () => {
    const sections = sectionsOf(corpus('valid/unreachable-node'));
    const offset = 212 + sections[0].data.length;
    const overlapping = assemble([...sections, { type: 77, offset, data: sections[1].data }]);
    expect(await refusal('drop-unreachable', overlapping)).toContain('shares its bytes');
  });
});

describe('convert-manifest', () => {
  test('keeps roles and the evaluation order as they are', async () => {
    const change = (bytes) =>
      withSection(bytes, 1, (data) => replacing('default', 'primary')(replacing('normal', 'strict')(data)));
    await expectRewrite('convert-manifest', change(CBOR), change(PLAIN));
  });

  test('says what it has no place for', async () => {
    const { summary, bytes } = await rewritten(
      'convert-manifest',
      withSection(CBOR, 1, replacing('createdBy', 'writtenBy')),
    );
    expect(summary).toContain('Leaves out 1 metadata field');
    expect(await codesOf(bytes)).toEqual([]);
  });

  test('does not give a damaged manifest a true digest', async () => {
    const damaged = flipped(CBOR, Buffer.from(CBOR).indexOf('answer'));
    expect(await refusal('convert-manifest', damaged)).toContain('would hide that');
  });
});

describe('save-intact', () => {
  test('keeps the exports that a cut has spared', async () => {
    const { bytes, summary } = await rewritten('save-intact', corpus('invalid/download-cut'));
    const { findings, programs } = await openBundle(bytes, HOST);
    expect(findings).toEqual([]);
    expect(programs.exports.map(({ name }) => name)).toEqual(['not', 'id']);
    expect(summary).toBe('Saves 2 of 3 exports as a new bundle, leaving out "answer".');
  });

  test('leaves out a damaged optional section', async () => {
    const original = withOptional(ID, NOTE);
    const { summary } = await expectRewrite('save-intact', flipped(original, original.length - 1), ID);
    expect(summary).toContain('1 optional section');
  });

  test('refuses when no export is intact', async () => {
    expect(await refusal('save-intact', flipped(ID, 0x2b0))).toContain('No export is intact');
  });
});
