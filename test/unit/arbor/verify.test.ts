import { describe, expect, test } from 'vitest';
import { MAX_NAME_BYTES } from '../../../shared/formats/arbor/rules';
import { MAX_RSA_BITS, MAX_RSA_EXPONENT_BYTES } from '../../../shared/formats/arbor/signature';
import { detectFormat } from '../../../shared/formats/registry';
import { folderWith, idOf, newKey, qualified, SAMPLES, signedNode } from '../../support/arbor';
import { concat, flipped, inSharedMemory, patched, unsigned } from '../../support/binary';
import { fixture } from '../../support/files';
import { faultsOf, fieldNamed, rangeOf } from '../../support/findings';
import { expectSoundInspection, inspect } from '../../support/inspection';

const sampleWith = (text) => [...SAMPLES.values()].find((node) => Buffer.from(node).includes(text));
const [ALDER, BIRCH, QUESTION, ANSWER] = ['sample-alder', 'sample-birch', 'When do we', 'Late winter'].map(sampleWith);
const amongSamples = (node) => folderWith(node, [...SAMPLES.values()]);

describe('the samples', () => {
  test.each([...SAMPLES])('%s is valid and signed', async (fileName, node) => {
    const { findings, structure } = await expectSoundInspection(inSharedMemory(node), {
      ...amongSamples(node),
      fileName,
    });
    expect(findings).toEqual([]);
    expect(structure.summary).toContain('signature verified');
    expect(detectFormat(node).id).toBe('arbor');
  });

  test('a reply shows its time, metadata and relatives', async () => {
    const { structure } = await inspect(ANSWER, amongSamples(ANSWER));
    expect(fieldNamed(structure, 'created').note).toMatch(/^2026-12-\d\d \d\d:\d\d:\d\d\.\d{3} UTC$/);
    const pairs = fieldNamed(structure, 'metadata', 'TWIG').children;
    expect([pairs.at(0).value, pairs.at(1).value]).toEqual(['"topic/1" = "pruning"', '"with/slashes/9" = "yes"']);
    expect(fieldNamed(structure, 'author')).toMatchObject({
      note: 'identity "sample-birch"',
      target: { sibling: idOf(BIRCH) },
    });
    expect(fieldNamed(structure, 'parent').target).toEqual({ sibling: idOf(QUESTION) });
  });

  test.each([{ readSibling: async () => undefined }, {}])('alone, a reply says what was not checked', async (host) => {
    const { findings, structure } = await inspect(ANSWER, { ...host, fileName: idOf(ANSWER) });
    expect(findings.map(({ code, severity }) => `${severity} ${code}`)).toEqual(
      Array(4).fill('warning relative-missing'),
    );
    expect(findings[1].message).toContain('the signature of this node were not checked');
    expect(structure.summary).toContain('signature not checked');
  });

  test("a file that only has a relative's name is not trusted", async () => {
    const { readSibling, fileName } = amongSamples(ANSWER);
    const host = { fileName, readSibling: async (name) => (name === idOf(BIRCH) ? ALDER : readSibling(name)) };
    expect(await faultsOf(ANSWER, host)).toEqual(['relative-damaged']);
  });

  test('a changed byte breaks the signature and the ID', async () => {
    const fileName = idOf(ALDER);
    expect(await faultsOf(fixture(`arbor/damaged/${fileName}`), { fileName })).toEqual([
      'signature-mismatch',
      'id-mismatch',
    ]);
  });

  test('every changed byte is an error, also under a name that fits', { tags: 'slow' }, async () => {
    const { offset } = fieldNamed((await inspect(ANSWER)).structure, 'signature');
    const author = fieldNamed((await inspect(ANSWER)).structure, 'author', 'data');
    for (let at = 0; at < offset; at++) {
      const node = flipped(ANSWER, at);
      const { findings } = await inspect(node, amongSamples(node));
      const namesAnotherAuthor = at >= author.offset && at < author.offset + author.length;
      expect(findings[0].severity).toBe(namesAnotherAuthor ? 'warning' : 'error');
    }
  });

  test('a node cut anywhere is truncated', { tags: 'slow' }, async () => {
    for (let length = 0; length < QUESTION.length; length++) {
      expect((await faultsOf(QUESTION.slice(0, length), amongSamples(QUESTION)))[0]).toBe('truncated');
    }
  });

  test('a name that is no ID is noted, and a suffix does not hide an ID', async () => {
    expect((await inspect(ALDER, { fileName: 'alder' })).findings).toMatchObject([{ code: 'id-not-checked' }]);
    expect(await faultsOf(ALDER, { fileName: `${idOf(BIRCH)} copy` })).toEqual(['id-mismatch']);
  });

  test.each([
    ['unsupported-version', patched(ALDER, 1, 0), 0, 2],
    ['unknown-node-type', patched(ALDER, 2, 3), 2, 1],
    ['bad-hash-descriptor', patched(ALDER, 6, 0), 6, 1],
    ['bad-hash-descriptor', patched(ALDER, 8, 64), 7, 2],
    ['bad-hash-descriptor', patched(ANSWER, 3, 2), 3, 1],
    ['bad-hash-descriptor', patched(ANSWER, 3, 0), 4, 2],
    ['bad-content-type', patched(ALDER, 21, 1), 21, 1],
    ['bad-content-type', patched(ALDER, 27, 0), 27, 1],
    ['invalid-utf8', patched(ALDER, 31, 0xff), 30, 12],
    ['bad-key-type', patched(ALDER, 42, 2), 42, 1],
    ['bad-key', patched(ALDER, 45, 0), 45, 1253],
    ['bad-signature-type', patched(ALDER, 1298, 0), 1298, 1],
    ['bad-signature', patched(ALDER, 1301, 0), 1301, 310],
    ['signature-mismatch', flipped(ALDER, 1600), 1301, 310],
    ['truncated', patched(ALDER, 43, 0xff), 43, 2],
  ])('%s is reported at its field', async (code, node, offset, length) => {
    const { findings } = await expectSoundInspection(node, amongSamples(node));
    expect(findings[0]).toMatchObject({ code, offset, length });
  });

  test('bytes after the signature are no part of the ID', async () => {
    const { findings } = await expectSoundInspection(concat(ALDER, '\n'), amongSamples(ALDER));
    expect(findings.map((finding) => [finding.code, rangeOf(finding)])).toEqual([
      ['trailing-bytes', { offset: ALDER.length, length: 1 }],
    ]);
  });
});

describe('well-signed nodes', async () => {
  const key = await newKey();
  const author = await signedNode('identity', key);
  const newCommunity = (name) => signedNode('community', key, { author, text: qualified(1, name) });
  const [community, elsewhere] = [await newCommunity('here'), await newCommunity('elsewhere')];
  const atDepth1 = { author, community, parent: community, depth: 1 };
  const first = await signedNode('reply', key, atDepth1);
  const foreign = await signedNode('reply', key, { ...atDepth1, community: elsewhere, parent: elsewhere });
  const atDepth2 = { author, community, parent: first, conversation: first, depth: 2 };
  const second = await signedNode('reply', key, atDepth2);
  const atDepth3 = { ...atDepth2, parent: second, depth: 3 };
  const folder = [author, community, elsewhere, first, foreign, second, ALDER];
  const faultsOfNew = async (type, options, signer = key) => {
    const node = await signedNode(type, signer, options);
    return faultsOf(node, folderWith(node, folder));
  };

  test.each([
    ['a reply at depth 3', 'reply', atDepth3, []],
    ['binary content', 'reply', { ...atDepth1, text: qualified(0, [0xff]) }, []],
    ['content of an unknown type', 'reply', { ...atDepth1, text: qualified(3, '') }, ['bad-content-type']],
    ['a root with a parent', 'community', { author, parent: community }, ['unexpected-reference']],
    ['a root with a depth', 'identity', { depth: 1 }, ['bad-depth']],
    ['an identity with an author', 'identity', { author }, ['unexpected-reference']],
    ['a community without an author', 'community', {}, ['missing-reference']],
    ['a reply without a parent', 'reply', { ...atDepth1, parent: undefined }, ['missing-reference']],
    ['a reply at depth 0', 'reply', { ...atDepth1, depth: 0 }, ['bad-depth', 'bad-depth']],
    ['a conversation at depth 1', 'reply', { ...atDepth1, conversation: first }, ['unexpected-reference']],
    ['no conversation at depth 2', 'reply', { ...atDepth2, conversation: undefined }, ['missing-reference']],
    ['a skipped depth', 'reply', { ...atDepth3, depth: 4 }, ['bad-depth']],
    ['an identity as parent', 'reply', { ...atDepth3, parent: author }, ['wrong-relative-type']],
    ['a community as author', 'reply', { ...atDepth1, author: community }, ['wrong-relative-type']],
    ['a reply as community', 'reply', { ...atDepth2, community: first }, ['wrong-relative-type', 'ancestry-mismatch']],
    ['a deep conversation', 'reply', { ...atDepth3, conversation: second }, ['bad-depth', 'ancestry-mismatch']],
    ['a community that is not the parent', 'reply', { ...atDepth1, community: elsewhere }, ['ancestry-mismatch']],
    ["a community that is not the parent's", 'reply', { ...atDepth2, community: elsewhere }, ['ancestry-mismatch']],
    [
      'a foreign conversation',
      'reply',
      { ...atDepth3, conversation: foreign },
      ['ancestry-mismatch', 'ancestry-mismatch'],
    ],
    ['a borrowed author', 'reply', { ...atDepth1, author: ALDER }, ['signature-mismatch']],
    ['a signature of text', 'identity', { asText: true }, ['bad-signature']],
    ['a private key', 'identity', { publicKey: key.write() }, ['bad-key']],
    ['the longest name', 'identity', { text: qualified(1, 'n'.repeat(MAX_NAME_BYTES)) }, []],
    ['a longer name', 'identity', { text: qualified(1, 'n'.repeat(MAX_NAME_BYTES + 1)) }, ['name-too-long']],
  ])('%s', async (_, type, options, codes) => {
    expect(await faultsOfNew(type, options)).toEqual(codes);
  });

  test.each([
    ['a/1\0', []],
    ['a b/c/20\0\0d/1\0x', []],
    ['a/1', ['bad-twig']],
    ['a/1\0x\0', ['bad-twig']],
    ['/1\0x', ['bad-twig']],
    ['a/one\0x', ['bad-twig']],
    ['\0x', ['bad-twig']],
    ['a/1\0x\0a/1\0y', ['duplicate-twig-key']],
  ])('the metadata %j gives %j', async (twig, codes) => {
    expect(await faultsOfNew('identity', { metadata: qualified(2, twig) })).toEqual(codes);
  });

  test('a short key is warned of, and one that is not RSA is refused', async () => {
    expect(await faultsOfNew('identity', {}, await newKey({ rsaBits: 1024 }))).toEqual(['weak-signature']);
    expect(await faultsOfNew('identity', {}, await newKey({ type: 'ecc' }))).toEqual(['bad-key', 'bad-signature']);
  });

  test.each([
    [MAX_RSA_BITS, 8 * MAX_RSA_EXPONENT_BYTES, 'signature-mismatch'],
    [MAX_RSA_BITS + 1, 17, 'bad-key'],
    [2048, 8 * MAX_RSA_EXPONENT_BYTES + 1, 'bad-key'],
  ])('a key of %d bits with an exponent of %d gives %s', async (bits, exponentBits, code) => {
    const allOnes = (count) =>
      concat(unsigned(count, 2, false), unsigned(2n ** BigInt(count) - 1n, Math.ceil(count / 8), false));
    const packet = concat([4, 0, 0, 0, 0, 1], allOnes(bits), allOnes(exponentBits));
    const publicKey = concat([0x99], unsigned(packet.length, 2, false), packet);
    expect(await faultsOfNew('identity', { publicKey })).toEqual([code]);
  });
});
