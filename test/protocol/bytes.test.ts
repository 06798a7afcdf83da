import { expect, test } from 'vitest';
import { nativeSha256 } from '../../server/node/sha256';
import { editBetween } from '../../shared/protocol/edits';
import { MAX_COPIED_BYTES } from '../../server/lsp/features/copy';
import { MAX_EDITED_BYTES } from '../../shared/bytes/limits';
import { MAX_EXPORTS_SHOWN } from '../../shared/protocol/file-state';
import { truncateSync } from 'node:fs';
import { withByte, withSection } from '../support/bundles';
import { corpus } from '../support/files';
import { largeBundle, manifestFor } from '../support/large-bundles';
import { AS_EXTENSION, serve } from './setup';

/** Answers the server's reads as the extension does. Returns the offsets that it asked for. */
function lend(client, bytesOf) {
  const reads = [];
  client.connection.onRequest('arboricx/read', ({ offset, length }) => {
    reads.push(offset);
    return {
      size: bytesOf().length,
      base64: Buffer.from(bytesOf().subarray(offset, offset + length)).toString('base64'),
    };
  });
  return reads;
}

test('a large file shows its header before it is verified, and its last bytes after', async () => {
  const { client, put } = await serve(AS_EXTENSION);
  const bytes = largeBundle(120_000);
  const uri = put(bytes);
  const states = [];
  client.connection.onNotification('arboricx/state', ({ state }) => void states.push(state));
  await client.open(uri);
  await expect
    .poll(() => states.at(-1))
    .toMatchObject({ phase: 'ready', findings: [], summary: ['120,000 nodes', '1 export'] });
  expect(states[0]).toMatchObject({ phase: 'verifying', size: bytes.length, openGroups: [0, 1, 2, 3] });
  const page = await client.ask('page', { uri, offset: bytes.length - 10, length: 4096 });
  expect([...Buffer.from(page.base64, 'base64')]).toEqual([...bytes.subarray(-10)]);
  const { total, rows } = await client.ask('rows', { uri, expanded: [[3]], start: 120_004, count: 10 });
  expect([total, rows.map(({ name }) => name)]).toEqual([120_005, ['[119999]']]);
  const query = Buffer.from(bytes.subarray(-70, -60)).toString('hex');
  expect(await client.ask('find', { uri, query, from: 0, step: 1 })).toEqual({ offset: bytes.length - 70, length: 10 });
  expect(
    (await client.ask('copy', { uri, range: { offset: 0, length: MAX_COPIED_BYTES + 1 }, form: 'hex' })).refusal,
  ).toContain('too large');
});

test('a file of another scheme is read through the client, in chunks', async () => {
  const { client } = await serve(AS_EXTENSION);
  const bytes = largeBundle(90_000);
  const reads = lend(client, () => bytes);
  await client.notify('arboricx/open', { uri: 'git:/a.arboricx' });
  await expect.poll(() => client.states.get('git:/a.arboricx')).toMatchObject({ phase: 'ready', findings: [] });
  expect(reads).toHaveLength(2);
});

test('an edit is applied to the server’s copy, and one that does not fit makes it fetch the bytes', async () => {
  const { client, put } = await serve(AS_EXTENSION);
  const original = corpus('valid/id');
  const uri = put(original);
  let unsaved = withByte(original, 9, 2);
  const reads = lend(client, () => unsaved);
  await client.notify('arboricx/open', { uri });
  await expect.poll(() => client.codes(uri)).toEqual([]);
  await client.notify('arboricx/changed', { uri, isUnsaved: true, edit: editBetween(original, unsaved, nativeSha256) });
  await expect.poll(() => client.codes(uri)).toEqual(['unsupported-version']);
  expect(reads).toEqual([]);

  unsaved = withByte(original, 23, 1);
  await client.notify('arboricx/changed', { uri, isUnsaved: true, edit: editBetween(original, unsaved, nativeSha256) });
  await expect.poll(() => client.codes(uri)).toEqual(['reserved-flags']);
  expect(reads).toEqual([0]);
  await client.notify('arboricx/changed', { uri, isUnsaved: false });
  await expect.poll(() => client.codes(uri)).toEqual([]);
});

test('a request that fails is answered with its cause', async () => {
  const { client, put } = await serve(AS_EXTENSION);
  await expect(client.ask('page', { uri: `${put('valid/id')}.absent`, offset: 0, length: 1 })).rejects.toThrow(
    'there is no such file',
  );
});

test('an editor is told of a limited number of exports, and the palette of all', async () => {
  const { client, put } = await serve(AS_EXTENSION);
  const names = Array.from({ length: MAX_EXPORTS_SHOWN + 1 }, (_, index) => `name${index}`);
  const uri = put(withSection(corpus('valid/id'), 1, (manifest) => manifestFor(manifest.subarray(234, 266), names)));
  await client.open(uri);
  await expect
    .poll(() => [client.states.get(uri)?.exports.length, client.states.get(uri)?.exportCount])
    .toEqual([MAX_EXPORTS_SHOWN, names.length]);
  expect(await client.ask('exports', { uri })).toHaveLength(names.length);
});

test('a file too large to edit is sent to the command line for repair', async () => {
  const { client, put, path } = await serve(AS_EXTENSION);
  const uri = put('invalid/stored-digest');
  truncateSync(path(), MAX_EDITED_BYTES + 1);
  expect((await client.ask('remedy', { uri, id: 'repair' })).refusal).toMatch(/too large to edit.*arboricx repair/);
});
