import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { MAX_INDEXED_BUNDLES, MAX_INDEXED_EXPORTS, MAX_WALKED_ENTRIES } from '../../server/lsp/files/workspace-index';
import { withSection } from '../support/bundles';
import { corpus, scratchFolder } from '../support/files';
import { manifestFor } from '../support/large-bundles';
import { connect, uriOf } from '../support/lsp';
import { serve } from './setup';

const ID = corpus('valid/id');
const exporting = (names) => withSection(ID, 1, () => manifestFor(ID.subarray(0x182, 0x1a2), names));

async function expectIndexToEnd(client, last, next) {
  const find = (query) => client.connection.sendRequest('workspace/symbol', { query });
  expect(await find(last)).toHaveLength(1);
  expect(await find(next)).toEqual([]);
}

test('the index stops after so many bundles', async () => {
  const { client, put } = await serve();
  for (let index = 1; index <= MAX_INDEXED_BUNDLES + 1; index++)
    put(exporting([`n${index}.`]), `${String(index).padStart(5, '0')}.arboricx`);
  await expectIndexToEnd(client, `n${MAX_INDEXED_BUNDLES}.`, `n${MAX_INDEXED_BUNDLES + 1}.`);
});

test('the index stops after so many exports', async () => {
  const { client, put } = await serve();
  const quarter = Array.from({ length: MAX_INDEXED_EXPORTS / 4 }, (_, index) => `n${index}`);
  for (const name of 'abc') put(exporting(quarter), `${name}.arboricx`);
  put(exporting([...quarter.slice(1), 'last', 'next']), 'd.arboricx');
  await expectIndexToEnd(client, 'last', 'next');
});

test('the index stops after so many folder entries', async () => {
  // Making that many files takes long. So one folder is in the workspace many times, and once more with the bundles.
  const [filler, last] = [scratchFolder(), scratchFolder()];
  const size = MAX_WALKED_ENTRIES / 100;
  for (let index = 0; index < size; index++) writeFileSync(join(filler, String(index)), '');
  for (let index = 1; index < size; index++) writeFileSync(join(last, String(index)), '');
  for (const name of ['last', 'next']) writeFileSync(join(last, `${name}.arboricx`), exporting([name]));
  const client = await connect({ capabilities: { workspace: { workspaceFolders: true } } });
  onTestFinished(() => client.stop());
  const added = [...Array(99).fill(filler), last].map((folder) => ({ uri: uriOf(folder), name: '' }));
  await client.notify('workspace/didChangeWorkspaceFolders', { event: { added, removed: [] } });
  await expectIndexToEnd(client, 'last', 'next');
});
