import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { nativeSha256 } from '../../../server/node/sha256';
import { DEFAULT_LIMITS } from '../../../shared/calculus/limits';
import { rename } from '../../../shared/languages/analysis/rename';
import { occurrenceAt } from '../../../shared/languages/analysis/source-map';
import { asCompared, asRecorded, expectedOf, recording, replaced } from '../../../shared/languages/expect-tests';
import { LAMB } from '../../../shared/languages/lamb';
import { ParsedSource } from '../../../shared/languages/parsed-source';
import { TREE } from '../../../shared/languages/tree';
import { lendingFiles, namespaceOf } from '../../../shared/program/discovery';
import { pack } from '../../../shared/program/pack';
import { ternaryOf, valueOf } from '../../support/language';
import { exportsIn } from '../../support/packing';
import { holds } from '../../support/property';

/** Each file's namespace comes from its path. */
async function packed(files, { notation = 'auto', compiler = undefined, exports = undefined } = {}) {
  const inputs = Object.entries(files).map(([name, text]) => ({
    name,
    text,
    compiler,
    namespace: namespaceOf(name.split('/').slice(0, -1)),
  }));
  const { bytes, error } = await pack(inputs, { limits: DEFAULT_LIMITS, exports }, { sha256: nativeSha256 });
  return error ?? exportsIn(bytes, notation);
}

test.each([
  ['x = (\\a \\b a) 1 2', '1'],
  ['x = △ 1 $ △ 2 $ []', '[1, 2]'],
  ['x = (\\f f 3) $ \\n [n; n,\n  4;]', '[3, 3, 4]'],
  ["x = ['a'; '\\'; '''; '🌳'; '#']", '[97, 92, 39, 127795, 35]'],
  ['x = "a\\"\\\\\\n#" # not "this"', '"a\\"\\\\\\n#"'],
  ['x = "a\n\n# dropped\n b"', '"a\\n b"'],
  ['x = "a\r\n b"\r\n', '"a\\n b"'],
  ['x = 1\nx = [x; x]', '[1, 1]'],
  ['x = (\\△ △) 5', '5'],
  ['x = [[;]; {,}; 1]', '[0, 0, 1]'],
  ['x = {1: 2; 3}', '[[1, 2], [3, 0]]'],
  ['T = A | B p q | C r\nx = [A 7 8 9; B 1 2 0 (\\p \\q q) 0; C 3 0 0 (\\r r)]', '[7, 2, 3]'],
  [
    'T = A | B p q | C r\nx = [B_Dispatch (\\p \\q q) 9 (B 1 2); B_Dispatch 0 9 A; A_Dispatch 5 9 (B 1 2); A_Dispatch 5 9 A]',
    '[2, 9, 9, 5]',
  ],
])('%j means %s', async (text, expression) => {
  const files = { 'a.lamb': text, 'map/map.lamb': 'set = \\k \\v \\rest △ [k; v] rest' };
  expect(await packed(files, { notation: 'ternary', exports: ['x'] })).toEqual([
    `x = ${ternaryOf(valueOf(expression))}`,
  ]);
});

test('folders are namespaces, and only the last definition of a public name is exported', async () => {
  const files = {
    'a.lamb': '_ = 1\nuse = [Qr.My_lib.f; Qr.g]',
    'qr/my-lib/x.lamb': 'f = 2\n_p = f\nf = [_p; _]',
    'qr/y.lamb': 'g = 3\nh = Qr.g',
  };
  expect(await packed(files)).toEqual(['_ = 1', 'use = [[2, 1], 3]', 'Qr.My_lib.f = [2, 1]', 'Qr.g = 3', 'Qr.h = 3']);
});

test.each([
  ['f x = x', '=', 'parameters go on the right'],
  ['f = \\X X', 'X', 'capital'],
  ['Not = \\x x', '\\', 'Expected a constructor'],
  ['f = (1\n2)', '(', 'must be indented'],
  ['f = [1; 2)', ')', 'Expected "]"'],
  ['f = "\\q"', '"\\q"', 'unknown escape'],
  ["f = 'ab'", "'", 'one character'],
  ['f = 1\n\n# note\n  ; 2', ';', 'between items'],
  ['f = [, 1; 2]', ',', 'Expected an expression'],
  ['f = [,;]', ',', 'Expected an expression'],
  ['f = $ 1', '$', 'Expected a function'],
  ['△ = 1', '△', 'is the leaf'],
])('%j has its error at %j', (text, at, message) => {
  const [error] = new ParsedSource(LAMB, text).errors;
  expect([text.substr(error.offset, error.length), error.message]).toEqual([at, expect.stringContaining(message)]);
});

const anyLamb = fc
  .array(
    fc.oneof(
      { weight: 1, arbitrary: fc.string({ unit: 'binary', maxLength: 2 }) },
      {
        weight: 12,
        arbitrary: fc.constantFrom(
          ...'△()[]{};,:$\\=|"\'#ax1 ',
          '\n',
          '\r\n',
          '\n  ',
          '\na = ',
          '\nT = A ',
          '\\x ',
          'B.c',
          '\n# = ',
        ),
      },
    ),
    { maxLength: 30, size: 'max' },
  )
  .map((pieces) => pieces.join(''));

test('in any text, errors and names lie inside it, and a text without errors has its terms', () =>
  holds(
    fc.property(anyLamb, (text) => {
      const { errors, map, definitions } = new ParsedSource(LAMB, text);
      for (const { offset, length } of errors)
        expect(offset >= 0 && length >= 0 && offset + length <= text.length).toBe(true);
      for (const { start, end, binding } of map.occurrences) expect(text.slice(start, end)).toBe(binding.name);
      for (const definition of definitions.filter(({ error }) => !error))
        expect(definition.termWith(() => ({ kind: 'leaf' })).kind).toBeDefined();
    }),
    2000,
  ));

test('nesting has no limit', async () => {
  expect(await packed({ 'a.lamb': `x = ${'('.repeat(30_000)}7${')'.repeat(30_000)}` })).toEqual(['x = 7']);
});

test('a rename follows shadowing, and is refused where it would change how tests are shown', () => {
  const renamed = (text, offset, name) => {
    const source = new ParsedSource(LAMB, text, 'N.');
    const result = rename(source, [{ binding: occurrenceAt(source.map, offset).binding, name }]);
    return result.refusal ?? result.renamed.text;
  };
  expect(renamed('f = 1\nf = [f]\ng = f N.f', 6, 'h')).toBe('f = 1\nh = [f]\ng = h N.h');
  expect(renamed('_to_string = id\n1', 0, '_show')).toContain('would change');
  expect(renamed('f = 1', 0, 'Big')).toContain('capital');
});

describe("a project's compiler", () => {
  const compilerOf = (text) => ({ name: 'c.tree', bytes: Buffer.from(`compile = \\code. ${text}`) });

  test('decides the trees', async () => {
    const compiler = compilerOf('":t __ENV△\\n0 :t :t\\n0 :t 0\\n0 0 y\\nx 0\\n"');
    expect(await packed({ 'a.lamb': 'x = y', 'b.tree': 'y = 1' }, { compiler, exports: ['x'] })).toEqual(['x = 3']);
  });

  test.each([
    ['""', 'does not accept this'],
    ['"x secret"', 'which it does not mention'],
    ['true', 'gives no text'],
  ])('that gives %s is an error at the definition', async (output, message) => {
    expect(await packed({ 'a.lamb': '\nx = 1' }, { compiler: compilerOf(output) })).toMatchObject({
      line: 2,
      message: expect.stringContaining(message),
    });
  });
});

test('a built module lends nothing beside its source, unless it is preferred', () => {
  const paths = ['s/.a.dag', 's/a.extra.lamb', 's/.b.dag'];
  expect([lendingFiles(paths).texts, lendingFiles(paths, true).texts]).toEqual([paths.slice(1), [paths[0], paths[2]]]);
});

test.each([LAMB, TREE])('in $id, any result reads back as it was recorded, and nothing else changes', (language) => {
  const mark = language.commentMark;
  const result = fc
    .string({ unit: fc.constantFrom('a', ' ', '\n', '#', '-', '=', '△', ...(language === LAMB ? ['\r'] : [])) })
    .map(asRecorded);
  return holds(
    fc.property(
      result,
      result,
      fc.constantFrom('\n', '\r\n'),
      fc.constantFrom('', '\n', `\n\n${mark} Mine.\nb = 2\n`),
      (first, second, lineEnd, rest) => {
        const record = (text, value) =>
          replaced(text, recording(text, new ParsedSource(language, text).tests[0], value, language));
        const text = `a = 1\n[a,\n  a] ${mark} note${rest}`.replaceAll('\n', lineEnd);
        const twice = record(record(text, first), second);
        expect(twice).toBe(record(text, second));
        expect(expectedOf(twice, new ParsedSource(language, twice).tests[0].extent, language)).toBe(asCompared(second));
        expect(twice.replace(new RegExp(`${lineEnd}${mark}( = |   )[^\\n]*?(?=${lineEnd}|$)`, 'g'), '')).toBe(text);
      },
    ),
  );
});
