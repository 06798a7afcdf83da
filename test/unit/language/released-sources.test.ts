import { expect, test } from 'vitest';
import { fixture } from '../../support/files';
import { exportsIn, packFiles } from '../../support/packing';

// Each bundle was packed from its source by the first release. Neither may be made again.
test.each(['arithmetic', 'hello', 'lists', 'corners'])('%s.tree means what it meant when released', async (name) => {
  const { bytes, error } = await packFiles({ 'a.tree': fixture(`released-sources/${name}.tree`) });
  expect(error).toBeUndefined();
  expect(await exportsIn(bytes, 'dag')).toEqual(await exportsIn(fixture(`released-sources/${name}.arboricx`), 'dag'));
});
