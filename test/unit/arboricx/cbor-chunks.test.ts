import { encode } from 'cborg';
import { expect, test } from 'vitest';
import { concat } from '../../support/binary';
import { withSection } from '../../support/bundles';
import { corpus } from '../../support/files';
import { expectSoundInspection, inspect } from '../../support/inspection';

const CBOR = corpus('valid/cbor');
const exportsOf = ({ structure }) => structure.programs.exports.map(({ name, node }) => ({ name, node }));

/** Replaces each place where the manifest holds this value. */
const replacing = (value, replacement) =>
  withSection(CBOR, 1, (data) => {
    const [text, old, written] = [data, encode(value), replacement].map((bytes) =>
      Buffer.from(bytes).toString('latin1'),
    );
    expect(text).toContain(old);
    return Buffer.from(
      text.replaceAll(old, () => written),
      'latin1',
    );
  });
const chunked = (head, ...chunks) => concat([head], ...chunks.map((chunk) => encode(chunk)), [0xff]);
const faultsOf = ({ findings }) => findings.filter(({ severity }) => severity !== 'info').map(({ code }) => code);

test('keys, texts and hashes may come in chunks', async () => {
  const plain = await inspect(CBOR);
  const { name, node } = plain.structure.programs.exports[0];
  const hash = new Uint8Array(Buffer.from(plain.structure.programs.hashOf(node), 'hex'));
  for (const bytes of [
    replacing('closure', chunked(0x7f, 'clo', '', 'sure')),
    replacing('complete', chunked(0x7f, 'complete')),
    replacing(name, chunked(0x7f, ...name)),
    replacing(hash, chunked(0x5f, hash)),
    replacing(hash, chunked(0x5f, hash.subarray(0, 5), hash.subarray(5))),
  ]) {
    const found = await expectSoundInspection(bytes);
    expect(faultsOf(found)).toEqual(faultsOf(plain));
    expect(exportsOf(found)).toEqual(exportsOf(plain));
  }
});

test.each([
  ['no chunks, which is empty', chunked(0x7f), 'closure-not-complete'],
  ['a chunk of another type', chunked(0x7f, 'comp', new Uint8Array(4)), 'manifest-bad-cbor'],
  ['a chunk in chunks', concat([0x7f], chunked(0x7f, 'complete'), [0xff]), 'manifest-bad-cbor'],
  ['a character split between chunks', [0x7f, 0x61, 0xc3, 0x61, 0xa9, 0xff], 'manifest-bad-cbor'],
  ['no break', concat([0x7f], encode('complete')), 'manifest-bad-cbor'],
])('a text with %s', async (_, replacement, code) => {
  expect(faultsOf(await expectSoundInspection(replacing('complete', replacement)))[0]).toBe(code);
});
