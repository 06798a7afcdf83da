import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compileExpression } from '../../../shared/languages/tree/syntax';
import { ExpressionDecompiler } from '../../../shared/decompiler/expression';
import { corpus, ROOT } from '../../support/files';
import { mutants } from '../../support/mutants';
import { open } from '../../support/packing';
import { holds } from '../../support/property';
import { areSame, readBack, treeOf } from './support';

const BUNDLES = [
  corpus('valid/prelude'),
  ...['lists', 'arithmetic'].map((name) => readFileSync(join(ROOT, `examples/${name}.arboricx`))),
];
const anyMutant = mutants(...(await Promise.all(BUNDLES.map(open))).map(({ programs }) => programs));

test('a program with parts swapped has a reading that packs, and is marked exact just when it packs to that tree', () => {
  holds(
    fc.property(anyMutant, fc.boolean(), (library, exact) => {
      const { packed, definitions } = readBack(library, { exact });
      for (const { name, isExact } of definitions.filter(({ place }) => place !== undefined)) {
        expect(areSame(treeOf(packed, name), treeOf(library, name))).toBe(isExact);
        if (exact) expect(isExact).toBe(true);
      }
    }),
    40,
  );
});

test('its short reading is an expression unless it is cut', () => {
  holds(
    fc.property(anyMutant, (library) => {
      const { name } = library.exports[0];
      const { text, cut } = new ExpressionDecompiler(library).read(treeOf(library, name), {
        maxLength: 2000,
        width: 60,
      });
      if (!cut) expect(compileExpression(text, library)).toHaveProperty('term');
    }),
    40,
  );
});
