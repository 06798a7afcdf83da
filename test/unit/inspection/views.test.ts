import fc from 'fast-check';
import { expect, test } from 'vitest';
import { destinations } from '../../../shared/inspection/destinations';
import { listingLines } from '../../../shared/inspection/listing';
import { spansIn } from '../../../shared/inspection/locate';
import { findPattern, MAX_PATTERN_BYTES, parsePattern } from '../../../shared/inspection/pattern';
import { RowModel } from '../../../shared/inspection/rows';
import { corpus } from '../../support/files';
import { inspect } from '../../support/inspection';
import { holds } from '../../support/property';
import { tokenizer } from '../../support/textmate';

const bytes = corpus('valid/metadata');
const { structure } = await inspect(bytes);

/** Every field's path, depth first, going into those that `isOpen` accepts. */
function paths(fields, isOpen, parent = []) {
  return Array.from({ length: fields.length }, (_, index) => {
    const path = [...parent, index];
    const { children } = fields.at(index);
    return [path, ...(children && isOpen(path) ? paths(children, isOpen, path) : [])];
  }).flat();
}

test('rows are the expanded fields, depth first, whatever is expanded', () =>
  holds(
    fc.property(fc.shuffledSubarray(paths(structure.fields, () => true)), (expanded) => {
      const open = new Set(expanded.map(String));
      const expected = paths(structure.fields, (path) => open.has(String(path)));
      const model = new RowModel(structure.fields, expanded);
      expect(model.rows(0, 1000, []).map(({ path }) => path)).toEqual(expected);
      expect(expected.map((path) => model.indexOf(path))).toEqual([...expected.keys()]);
    }),
    30,
  ));

test('the spans of any page cover its bytes, and agree with those of the whole file', () => {
  const all = spansIn(structure.fields, { offset: 0, length: bytes.length });
  expect(all.reduce((sum, { length }) => sum + length, 0)).toBe(bytes.length);
  return holds(
    fc.property(fc.nat(bytes.length - 1), fc.integer({ min: 1, max: 300 }), (offset, length) => {
      expect(spansIn(structure.fields, { offset, length })).toEqual(
        all.filter((span) => span.offset < offset + length && span.offset + span.length > offset),
      );
    }),
  );
});

test('a listing past its line limit cuts every list, but keeps the top level and what it is told to', () => {
  const texts = [...listingLines(structure.fields, [bytes.length - 1], { entriesPerList: 100, lines: 3 })].map(
    ({ text }) => text.slice(10),
  );
  expect(texts.slice(2, 5)).toEqual([
    '  major = 1',
    '  -- the listing is cut here: 4 entries are left out',
    'directory  -- 2 sections',
  ]);
  expect(texts.at(-1)).toMatch(/^ {2}\[13\]/);
});

test.each([
  ['41 52', 1, 1, 152],
  ['41 52', 151, -1, 0],
  ['41 52', 153, 1, 0],
  ['0x4?,0x5?', 1, 1, 3],
  ['"ec"', 0, 1, Buffer.from(bytes).indexOf('ec')],
  ['sha256', 0, 1, 254],
  ['nowhere', 0, 1, undefined],
])('find %s from %i by %i', (query, from, step, offset) => {
  expect(findPattern(bytes, parsePattern(query), from, step)?.offset).toBe(offset);
});

test('an empty or overlong pattern is refused', () => {
  expect(parsePattern('""').error).toContain('nothing');
  expect(parsePattern('00'.repeat(MAX_PATTERN_BYTES + 1)).error).toContain('limit');
});

test('Go To explains what it cannot reach, and offers each thing that digits can mean', () => {
  const go = (query) => destinations(query, 10, bytes.length, structure.programs, 5);
  expect(go('-11').error).toContain('outside the file');
  expect(go('zzz').error).toContain('no hash or export');
  expect(go('2554').map(({ label }) => label)).toEqual(['Node #25545c04c30c8e1d']);
  expect(['00000100', '000001f0', '000001F0', '100'].map((query) => go(query)[0].offset)).toEqual([256, 496, 496, 100]);
  expect(go('25545c04').map(({ label }) => label)).toEqual(['Node #25545c04c30c8e1d']);
  expect(go('00f00000').error).toContain('outside the file');
  expect(go('deadbeef').error).toContain('no hash or export');
  expect(destinations('10000000', 0, 2 ** 30, undefined, 5).map(({ offset }) => offset)).toEqual([1e7, 2 ** 28]);
  expect(go('1,000').map(({ offset }) => offset)).toEqual([1000]);
});

test('the grammar highlights a listing, and is not misled by text from the file', async () => {
  const tokenize = await tokenizer('listing.tmLanguage.json');
  const scopes = (line) => tokenize(line).map(([token, scope]) => [token, scope.split('.').slice(0, -1).at(0)]);
  const lines = [...listingLines(structure.fields, [])].map(({ text }) => text);
  expect(scopes(lines.find((line) => line.includes('= #25545c04 fork'))).slice(1)).toEqual([
    ['[2]', 'variable'],
    ['=', 'keyword'],
    ['#25545c04', 'entity'],
    ['fork', 'keyword'],
    ['#0be98b0d', 'entity'],
    ['#92b8a979', 'entity'],
    ['-- id', 'comment'],
  ]);
  expect(scopes('00000010    name = "a \\" -- #12 fork"')).toEqual([
    ['00000010', 'constant'],
    ['name', 'support'],
    ['=', 'keyword'],
    ['"a \\" -- #12 fork"', 'string'],
  ]);
  expect(scopes('00000010    -- the listing is cut here').at(-1)).toEqual(['-- the listing is cut here', 'comment']);
  for (const line of lines) expect(scopes(line)[0]).toEqual([line.slice(0, 8), 'constant']);
});
