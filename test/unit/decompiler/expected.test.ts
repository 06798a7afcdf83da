// `UPDATE_EXPECTED=1 npx vitest run expected` rewrites the files, so that a change in any of them is seen in review.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fixturePath, ROOT } from '../../support/files';
import { libraryOf } from '../../support/language';
import { open } from '../../support/packing';
import { readBack } from './support';

test.each([
  ['prelude', fixturePath('corpus/valid/prelude.arboricx')],
  ...['arithmetic', 'lists', 'picture'].map((name) => [name, join(ROOT, `examples/${name}.arboricx`)]),
  ...['data', 'recursion', 'lexer'].map((name) => [name, fixturePath(`decompiled/${name}.tree`)]),
])('%s decompiles as expected', async (name, path) => {
  const bytes = readFileSync(path);
  const { text } = readBack(path.endsWith('.tree') ? libraryOf(bytes.toString()) : (await open(bytes)).programs);
  const expected = fixturePath(`decompiled/${name}.expected`);
  if (process.env.UPDATE_EXPECTED) writeFileSync(expected, text);
  expect(text).toBe(readFileSync(expected, 'utf8'));
});
