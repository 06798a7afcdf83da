import { expect, test } from 'vitest';
import { fixture } from '../../support/files';
import { exportsIn, packFiles } from '../../support/packing';

// Each bundle was packed from its source by the first release. Neither may be made again.
test.each(['arithmetic', 'hello', 'lists', 'corners'])('%s.tree means what it meant when released', async (name) => {
  const { bytes, error } = await packFiles({ 'a.tree': fixture(`released-sources/${name}.tree`) });
  expect(error).toBeUndefined();
  expect(await exportsIn(bytes, 'dag')).toEqual(await exportsIn(fixture(`released-sources/${name}.arboricx`), 'dag'));
});

// The second release wrote these bundles. It added case, if, let, modules and the indexed layout.
test.each([
  ['all', undefined],
  ['all-indexed', { name: 'model', bytes: fixture('dialects/valid/indexed.arboricx') }],
])('the released modules pack to the bytes of %s, which opens whole', async (name, like) => {
  const paths = ['main.tree', 'pairs.tree', 'truth.dag', '../released-sources/lists.arboricx'];
  const files = Object.fromEntries(paths.map((path) => [path, fixture(`released-modules/${path}`)]));
  const released = fixture(`released-modules/${name}.arboricx`);
  expect((await packFiles(files, { like })).bytes).toEqual(released);
  expect((await packFiles({ 'released.arboricx': released })).bytes).toEqual(released);
});
