import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { withByte } from '../support/bundles';
import { fixture, ROOT } from '../support/files';
import { uriOf } from '../support/lsp';
import { serve } from './setup';

const example = (name) => readFileSync(join(ROOT, 'examples', name));
const HELLO = example('hello.arboricx');

async function packer() {
  const { client, path, put } = await serve();
  const source = put(example('hello.tree'), 'hello.tree');
  const pack = async (params) =>
    Buffer.from((await client.ask('pack', { uris: [source], ...params })).base64, 'base64');
  const metadataOf = (bytes) => client.ask('metadata', { uri: put(bytes, 'read.arboricx') });
  return { client, path, put, pack, metadataOf };
}

test('packing over a bundle, even a damaged one, keeps its metadata', async () => {
  const { put, pack } = await packer();
  expect(await pack({ replaces: put(HELLO) })).toEqual(HELLO);
  expect(await pack({ replaces: put(withByte(HELLO, HELLO.length - 1, 0)) })).toEqual(HELLO);
});

test('packing over no file, or one that is no bundle, keeps nothing', async () => {
  const { client, path, put, pack, metadataOf } = await packer();
  const fresh = await pack({});
  expect(await metadataOf(fresh)).toEqual({ createdBy: 'arboricx' });
  for (const replaces of [uriOf(path('new.arboricx')), put(Buffer.from('text')), put(Buffer.alloc(0), 'empty')]) {
    expect(await client.ask('metadata', { uri: replaces })).toEqual({});
    expect(await pack({ replaces })).toEqual(fresh);
  }
});

test('a field is set, or taken out, over both the replaced bundle and the repacked one', async () => {
  const { put, pack, metadataOf } = await packer();
  const metadata = { version: '2', description: null, createdBy: null };
  const packed = await pack({ uris: [put(example('lists.arboricx'), 'in.arboricx')], replaces: put(HELLO), metadata });
  expect(await metadataOf(packed)).toEqual({ package: 'hello', version: '2' });
});

test('packing over an indexed bundle keeps that layout', async () => {
  const { put, pack } = await packer();
  const packed = await pack({ replaces: put(fixture('dialects/valid/indexed.arboricx')) });
  expect(packed.includes('arboricx.indexed.node.v1')).toBe(true);
});
