import fc from 'fast-check';
import { expect, test } from 'vitest';
import { printable } from '../../../shared/bytes/text';
import { NONE, UNKNOWN } from '../../../shared/calculus/dag';
import { compileExpression, spellName } from '../../../shared/languages/tree/syntax';
import { readDagSource } from '../../../shared/languages/plain/dag-source';
import { decodeSource } from '../../../shared/languages/decode';
import { readTernarySource } from '../../../shared/languages/plain/ternary-source';
import { readText } from '../../../shared/languages';
import { dataLabel, NOTATIONS, print, readings } from '../../../shared/calculus/values';
import { anySourceText, anyTernary, libraryOf, normalForm, ternaryOf, valueOf } from '../../support/language';
import { holds, holdsOften } from '../../support/property';

const library = libraryOf('a = 1');

function expectInside(text, { offset, length, message }) {
  expect(offset).toBeGreaterThanOrEqual(0);
  expect(length).toBeGreaterThanOrEqual(0);
  expect(offset + length).toBeLessThanOrEqual(text.length);
  expect(printable(message)).toBe(message);
}

const anyData = fc.letrec((tie) => ({
  data: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('true', 'false'),
    fc.bigInt({ min: 0n, max: 2n ** 80n }).map(String),
    fc.string({ unit: fc.constantFrom('a', ' ', '"', '\\', '\n', '\u202e', '世', '🌳') }).map(JSON.stringify),
    fc.string({ unit: 'binary' }).map(JSON.stringify),
    anyTernary.map((ternary) => `0t${ternary}`),
    fc.array(tie('data'), { maxLength: 5 }).map((items) => `[${items.join(', ')}]`),
  ),
})).data;

test('any text is an expression, or has an error inside it', () =>
  holds(
    fc.property(anySourceText, (text) => {
      const compiled = compileExpression(text, library);
      if ('error' in compiled) expectInside(text, compiled.error);
      else expect(['leaf', 'tree', 'apply']).toContain(compiled.term.kind);
    }),
    2000,
  ));

test.each([
  ['.tree', (text) => readText('tree', text), anySourceText.map((text) => `c = ${text}`)],
  ['.dag', readDagSource, fc.string({ unit: fc.constantFrom('△', ' △', ' a', '\na', '\n1 △', ' 1', ':', '\r', '\0') })],
  ['.ternary', readTernarySource, fc.string({ unit: fc.constantFrom(...'00112 \nt🌳') })],
])('the errors of any %s text lie inside it', (_, read, likelyText) =>
  holds(
    fc.property(fc.oneof(likelyText, anySourceText), (text) => {
      for (const error of read(text).errors) expectInside(text, error);
    }),
    2000,
  ),
);

test('any bytes decode, or have an error inside their text', () =>
  holds(
    fc.property(fc.constantFrom([], [0xff, 0xfe], [0xfe, 0xff]), fc.uint8Array(), (mark, bytes) => {
      const { text, error } = decodeSource(Uint8Array.of(...mark, ...bytes));
      if (error) expectInside(text, error);
      else expect(text.isWellFormed()).toBe(true);
    }),
  ));

test('every name can be spelled', () =>
  holds(
    fc.property(fc.oneof(anySourceText, fc.string({ unit: 'binary' })), (name) => {
      const spelling = spellName(name);
      expect(printable(spelling)).toBe(spelling);
      expect(ternaryOf(valueOf(spelling, { ...library, exports: [{ ...library.exports[0], name }] }))).toBe('2100');
    }),
  ));

test('what is printed is safe for a terminal and reads back as the same tree', () =>
  holdsOften(400, (checked) =>
    fc.property(anyData, (expression) => {
      const tree = valueOf(expression);
      const ternary = ternaryOf(tree);
      const printed = ['auto', 'list', 'term'].map((notation) => print(tree, notation));
      for (const { text, cut } of [...printed, ...readings(tree, 200)]) {
        if (text === undefined || cut) continue;
        checked();
        expect(printable(text)).toBe(text);
        expect(ternaryOf(valueOf(text))).toBe(ternary);
      }
      const modules = [readDagSource(print(tree, 'dag').text), readTernarySource(ternary)];
      const readBack = modules.map(({ definitions }) => ternaryOf(normalForm(definitions.at(-1).termWith())));
      expect(readBack).toEqual([ternary, ternary]);
    }),
  ));

test('any damaged dag is read within the length asked for', () =>
  holds(
    fc.property(fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 16 }), fc.nat(40), (picks, extra) => {
      const child = (pick, node) => (pick % 9 === 0 ? UNKNOWN : pick % node);
      const left = Int32Array.of(NONE, ...picks.map(([pick], i) => child(pick, i + 1)));
      const right = Int32Array.of(NONE, ...picks.map(([, pick], i) => (pick % 4 === 1 ? NONE : child(pick, i + 1))));
      const tree = { dag: { left, right }, root: picks.length };
      const maxLength = 1 + extra;
      for (const { text } of readings(tree, maxLength)) expect(text.length).toBeLessThanOrEqual(maxLength);
      expect(dataLabel(tree, maxLength)?.length ?? 0).toBeLessThanOrEqual(maxLength);
      for (const notation of NOTATIONS) expect(Object.keys(print(tree, notation))).toHaveLength(1);
    }),
  ));

test('a function gives what substituting its arguments gives', () => {
  const names = ['a', 'b', 'c', 'd', 'e'];
  // Every body builds data, so it has a normal form, and a misplaced variable shows in it.
  const anyBody = fc.letrec((tie) => ({
    body: fc.oneof(
      { maxDepth: 5, depthSize: 'large' },
      fc.constantFrom(...names, '△'),
      tie('body').map((x) => `(△ ${x})`),
      fc.tuple(tie('body'), tie('body')).map(([x, y]) => `(△ ${x} ${y})`),
      fc.tuple(tie('body'), tie('body'), tie('body')).map(([x, y, z]) => `((\\p q. [q, ${x}, p]) ${y} ${z})`),
    ),
  })).body;
  return holds(
    fc.property(anyBody, fc.shuffledSubarray(names, { minLength: names.length }), (body, order) => {
      const argument = (name) => `${10 + names.indexOf(name)}`;
      const applied = `(\\${order.join(' ')}. ${body}) ${order.map(argument).join(' ')}`;
      expect(ternaryOf(valueOf(applied))).toBe(ternaryOf(valueOf(body.replace(/[a-e]/g, argument))));
    }),
  );
});
