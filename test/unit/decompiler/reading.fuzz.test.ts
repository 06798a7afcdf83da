import fc from 'fast-check';
import { expect, test } from 'vitest';
import { printable } from '../../../shared/bytes/text';
import { compileExpression } from '../../../shared/languages/tree/syntax';
import { ExpressionDecompiler } from '../../../shared/decompiler/expression';
import { anyTernary, libraryOf, ternaryOf, valueOf } from '../../support/language';
import { holds } from '../../support/property';
import { areSame, readBack, resultOf, treeOf } from './support';

/** Ways to say the same, as different people and compilers would. */
const STYLES = [
  {
    tools: '',
    match: (xs, empty, head, tail, pair) => `case ${xs} of | [] -> (${empty}) | △ ${head} ${tail} -> ${pair}`,
    choose: (test, yes, no) => `if ${test} then ${yes} else ${no}`,
    recur: (name, body) => `(let ${name} = ${body} in ${name})`,
  },
  ...[
    '\\f. _wait (\\x. x x) (\\x. f (_wait (\\x. x x) x))',
    '\\f. (\\knot. △ (△ knot) (△ (\\x. f (△ (△ knot) x)))) (\\_. △ (△ △ △) (\\q. q (△ q)))',
  ].map((fix) => ({
    tools: `_wait = \\f x. △ (△ (△ (△ (△ △ f)) (△ △ x))) (\\y. y)\n_fix = ${fix}\n_if = \\c a b. △ (△ b (\\_. a)) △ c\n`,
    match: (xs, empty, head, tail, pair) => `△ (△ (${empty}) △) (\\${head} ${tail}. ${pair}) ${xs}`,
    choose: (test, yes, no) => `_if ${test} ${yes} ${no}`,
    recur: (name, body) => `(_fix (\\${name}. ${body}))`,
  })),
];

/** A program on lists of booleans that always ends, made by following `choices`. It may call those before it. */
function programOf(style, choices, earlier) {
  let at = 0;
  const choose = (options) => options[(choices[at++] ?? 0) % options.length];
  const bit = (scope) => choose(['true', 'false', ...scope.bits, ...scope.bits]);
  const list = (scope, depth) => {
    const atom = () => choose([...scope.lists, ...scope.lists, '0', '5']);
    if (depth === 0) return atom();
    const inner = (more = {}) => list({ ...scope, ...more }, depth - 1);
    const [head, tail, name] = ['h', 'r', 'v'].map((letter) => `${letter}${depth}`);
    const apart = (...lists) => ({ bits: [head, ...scope.bits], lists: [...lists, tail, ...scope.lists] });
    return `(${choose([
      atom,
      () => `△ ${bit(scope)} ${inner()}`,
      () => style.choose(bit(scope), inner(), inner()),
      () => style.match(inner(), inner(), head, tail, inner(apart())),
      () => `(\\${name}. ${inner({ lists: [name, ...scope.lists] })}) ${inner()}`,
      () => `(\\${name}. ${name} (${name} ${inner()})) (\\${tail}. ${inner({ lists: [tail, ...scope.lists] })})`,
      () => (earlier.length > 0 ? `${choose(earlier)} ${inner()} ${inner()}` : atom()),
      () => {
        const body = style.match('l', inner(), head, tail, inner(apart(`(${name} ${tail})`, `(${name} ${tail})`)));
        return `${style.recur(name, `\\l. ${body}`)} ${inner()}`;
      },
    ])()})`;
  };
  // A small program's shape says least about what is data in it.
  return `\\a b. ${list({ bits: [], lists: ['a', 'b'] }, choose([2, 3, 4, 4]))}`;
}

const anyProgram = fc
  .tuple(
    fc.constantFrom(...STYLES),
    fc.array(fc.tuple(fc.boolean(), fc.array(fc.nat(839), { minLength: 60, maxLength: 60 })), {
      minLength: 1,
      maxLength: 4,
    }),
  )
  .map(([style, definitions]) => {
    const names = definitions.map(([isPrivate], i) => `${isPrivate && i < definitions.length - 1 ? '_' : ''}p${i}`);
    return (
      style.tools +
      definitions.map(([, choices], i) => `${names[i]} = ${programOf(style, choices, names.slice(0, i))}`).join('\n')
    );
  });

const anyTrees = fc
  .array(anyTernary, { minLength: 1, maxLength: 3 })
  .map((trees) => trees.map((tree, i) => `e${i} = ${i > 0 ? `△ e${i - 1} ` : ''}0t${tree}`).join('\n'));

test('the reading of a program packs, and gives the same results', () => {
  let compared = 0;
  holds(
    fc.property(
      anyProgram,
      fc.array(fc.tuple(fc.nat(40), fc.nat(40)), { minLength: 4, maxLength: 4 }),
      (source, rows) => {
        const library = libraryOf(source);
        const { packed, definitions } = readBack(library);
        for (const { name } of library.exports) {
          for (const args of rows.map((row) => row.map(String))) {
            const expected = resultOf(treeOf(library, name), args, 100_000);
            if (!expected) continue;
            expect(ternaryOf(resultOf(treeOf(packed, name), args, 50_000_000))).toBe(ternaryOf(expected));
            compared++;
          }
        }
        expect(packed.exports[0].name).toBe(library.exports[0].name);
        expect(definitions.length).toBeGreaterThanOrEqual(library.exports.length);
      },
    ),
    120,
  );
  expect(compared).toBeGreaterThan(0);
});

test('a loop that carries the call of another loop is read, and gives the same result', () => {
  const source = String.raw`push = \a b. △ true b
f = \a b. (\g. g (g (push b 5))) (\x. (let go = \l. case l of | [] -> x | △ _ r -> go r in go) 0)`;
  const { packed } = readBack(libraryOf(source));
  expect(ternaryOf(resultOf(treeOf(packed, 'f'), ['0', '0'], 100_000))).toBe(ternaryOf(valueOf('11')));
});

test('any tree has a reading that packs, and is marked exact just when it packs to that tree', () => {
  holds(
    fc.property(fc.oneof(anyTrees, anyTrees, anyProgram), fc.integer({ min: 20, max: 120 }), (source, width) => {
      const library = libraryOf(source);
      const { packed, definitions } = readBack(library, { width });
      for (const { name, isExact } of definitions.filter(({ place }) => place !== undefined)) {
        expect(areSame(treeOf(packed, name), treeOf(library, name))).toBe(isExact);
      }
    }),
  );
});

test('an exact reading packs to the very trees', () => {
  holds(
    fc.property(fc.oneof(anyTrees, anyTrees, anyProgram), (source) => {
      const library = libraryOf(source);
      const { packed, definitions } = readBack(library, { exact: true });
      expect(definitions.filter(({ isExact }) => !isExact)).toEqual([]);
      for (const { name } of library.exports) expect(areSame(treeOf(packed, name), treeOf(library, name))).toBe(true);
    }),
    100,
  );
});

test('any names give a source that packs, with nothing in it that a terminal acts on', () => {
  const anyName = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 4 }),
    fc.constantFrom(...'case of if then else let in x xs f n t true _x export_x _f_1 λx ok? a.b'.split(' ')),
  );
  const library = libraryOf(
    'a = \\x y. if x then y y else 3\nb = \\xs. case xs of | [] -> a | △ h r -> let z = b r in △ z (if h then a z else a)\nc = \\x. b (a x 1)',
  );
  holds(
    fc.property(fc.array(anyName, { minLength: 3, maxLength: 3 }), (names) => {
      const exports = library.exports.map(({ node }, i) => ({ name: names[i], node }));
      const { text, packed, definitions } = readBack({ dag: library.dag, exports });
      expect(packed.exports).toHaveLength(3);
      expect(definitions.filter(({ text }) => text.includes('. ')).length).toBeGreaterThanOrEqual(3);
      for (const line of text.split('\n')) expect(printable(line)).toBe(line);
    }),
    100,
  );
});

test('a short reading keeps to its length, and is an expression unless it is cut', () => {
  const library = libraryOf('id = \\x. x\nnot = \\b. if b then false else true');
  const reader = new ExpressionDecompiler(library);
  holds(
    fc.property(anyTernary, fc.oneof(fc.integer({ min: 1, max: 400 }), fc.constant(4000)), (ternary, maxLength) => {
      const tree = valueOf(`0t${ternary}`);
      const { text, cut, kind, parameters, name } = reader.read(tree, { maxLength });
      expect(text.length).toBeLessThanOrEqual(maxLength);
      expect(parameters.length > 0).toBe(kind === 'function');
      if (!cut && !name) expect(compileExpression(text, library)).toHaveProperty('term');
    }),
  );
});
