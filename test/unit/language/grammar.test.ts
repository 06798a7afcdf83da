import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fixturePath, ROOT } from '../../support/files';
import { tokenizer } from '../../support/textmate';

const tokenize = await tokenizer('tree.tmLanguage.json');
const configurationOf = (name) => JSON.parse(readFileSync(join(ROOT, `syntaxes/${name}-configuration.json`), 'utf8'));

test.each([
  ['Nat.add = x', 'Nat.add', 'entity.name.function'],
  ['`two words` = x', '`two words`', 'entity.name.function'],
  ['f =\n  größe', 'größe', 'variable.other'],
  ['f = \\x y.Nat.add', 'y', 'variable.parameter'],
  ['f = \\x y.Nat.add', 'Nat.add', 'variable.other'],
  ['f = \\x -- first\n  y. x', 'y', 'variable.parameter'],
  ['f = \\x\ng = 1', 'g', 'entity.name.function'],
  ['not? = x', 'not?', 'entity.name.function'],
  ['f = t? go!', 't?', 'variable.other'],
  ['f = (a b? : g a)', 'b?', 'variable.parameter'],
  ['f = (a b : g a)', 'g', 'variable.other'],
  ['f = a : b : 1', 'b', 'variable.parameter'],
  ['f =\n    a : 1', 'a', 'variable.parameter'],
  ['f = (\\a : g)', 'g', 'variable.other'],
  ['f = λx. g', 'x', 'variable.parameter'],
  ['f = λx g', 'λx', 'variable.other'],
  ['f = case x of\n  | △ u -> u', 'case', 'keyword.control'],
  ['f = case x of | △ head _ -> 1', 'head', 'variable.parameter'],
  [`f = case x of | △ '|' ["->", y'] -> 1`, "y'", 'variable.parameter'],
  [`f = case x of | △ '|' ["->", y'] -> 1`, '|', 'string.quoted.single'],
  ['f = case x of | △ (△ 42) true -> 1', '42', 'constant.numeric.decimal'],
  ['f = case x y', 'case', 'variable.other'],
  ['f = if a then b else c', 'if', 'keyword.control'],
  ['f = if a b c', 'if', 'variable.other'],
  ['f = let x = 1 in inner', 'x', 'variable.parameter'],
  ['f = let x = 1 in inner', 'inner', 'variable.other'],
  ['f = △ t', 't', 'constant.language.leaf'],
  ['f = t.x', 't.x', 'variable.other'],
  ['f = truest', 'truest', 'variable.other'],
  ['f = [true]', 'true', 'constant.language.boolean'],
  ['f = 42', '42', 'constant.numeric.decimal'],
  ['f = 0t210', '0t210', 'constant.numeric.ternary'],
  ['f = 0t213', '0t213', 'invalid.illegal.number'],
  ['#1a2B', '#1a2B', 'constant.other.hash'],
  ['f = "a -- b"', 'a -- b', 'string.quoted.double'],
  ['f = "\\"\\q"', '\\"', 'constant.character.escape'],
  ['f = "\\"\\q"', '\\q', 'invalid.illegal.escape'],
  ['f = "open\ng = 1', 'g', 'entity.name.function'],
  [`f = g x' '"' y`, 'y', 'variable.other'],
  ["f = 'a'", 'a', 'string.quoted.single'],
  ['f = "a" ++ b', '++', 'keyword.operator.append'],
  ['f = 1 -- "why"', '-- "why"', 'comment.line.double-dash'],
])('in %j, %s is %s', (text, token, scope) => {
  expect(tokenize(text)).toContainEqual([token, `${scope}.tree`]);
});

test.each([fixturePath('corpus/prelude.tree'), join(ROOT, 'examples/lists.tree')])(
  'all of source %# has a scope',
  (path) => {
    const tokens = tokenize(readFileSync(path, 'utf8'));
    expect(tokens.filter(([, scope]) => scope === 'source.tree' || scope.startsWith('invalid'))).toEqual([]);
  },
);

test('a word, for the editor, is a whole name or literal', () => {
  const { wordPattern } = configurationOf('tree');
  const words = '(Nat.add größe #1a 0t10 △)'.match(new RegExp(wordPattern.pattern, `g${wordPattern.flags}`));
  expect(words).toEqual(['Nat.add', 'größe', '#1a', '0t10', '△']);
});

test.each([
  ['tree', 'f =', true],
  ['tree', 'f = \\x. case x of', true],
  ['tree', '    | △ u -> case (f u)of ', true],
  ['tree', 'f = case x roof', false],
  ['tree', '-- in the case of', false],
  ['tree', 'f = size of', false],
  ['lamb', 'f =', true],
  ['lamb', 'f = fix $', true],
  ['lamb', '# =', false],
  ['lamb', 'f = 1', false],
])('in a .%s file, whether Enter after %j indents is %s', (name, line, indents) => {
  expect(configurationOf(name).onEnterRules.some(({ beforeText }) => new RegExp(beforeText).test(line))).toBe(indents);
});

const tokenizeLamb = await tokenizer('lamb.tmLanguage.json');

test.each([
  ['not = x', 'not', 'entity.name.function'],
  ['f = \\x \\y z', 'y', 'variable.parameter'],
  ['f = \\x y', 'y', 'variable.other'],
  ['f = Qr.Code.make', 'Qr.Code.', 'entity.name.namespace'],
  ['f = Qr.Code.make', 'make', 'variable.other'],
  ['f = List.Cons', 'Cons', 'support.class.constructor'],
  ['List = Nil | Cons hd tl', 'List', 'entity.name.type'],
  ['List = Nil # empty\n  | Cons hd tl', 'Cons', 'support.class.constructor'],
  ['List = Nil | Cons hd tl', 'tl', 'variable.parameter'],
  ['List = Nil\nf = 1', 'f', 'entity.name.function'],
  ['f $ △ 12', '$', 'keyword.operator.application'],
  ['f $ △ 12', '△', 'constant.language.leaf'],
  ['f $ △ 12', '12', 'constant.numeric.decimal'],
  ['△k x1', '△k', 'variable.other'],
  ["f '\\' x", "'\\'", 'string.quoted.single'],
  ["f ''' x", "'''", 'string.quoted.single'],
  ["f '🌳' x", "'🌳'", 'string.quoted.single'],
  [`f '"' '#' x`, 'x', 'variable.other'],
  ['f "one\ntwo # = three" x', 'two # = three', 'string.quoted.double'],
  ['f "\\"\\u" x', '\\"', 'constant.character.escape'],
  ['f "\\"\\u" x', '\\u', 'invalid.illegal.escape'],
  ['[a; b]', ';', 'punctuation.separator'],
  ['{k: v}', '{', 'punctuation.section.braces'],
  ['f # "why', '# "why', 'comment.line.number-sign'],
  ['f\n# = true', '=', 'keyword.other.result'],
  ['# =====', '# =====', 'comment.line.number-sign'],
])('in the LambAda %j, %s is %s', (text, token, scope) => {
  expect(tokenizeLamb(text)).toContainEqual([token, `${scope}.lamb`]);
});

test('a word of LambAda is a whole name or number', () => {
  const { pattern, flags } = configurationOf('lamb').wordPattern;
  expect('\\x [Nat.add_2; 12]$△'.match(new RegExp(pattern, `g${flags}`))).toEqual(['x', 'Nat.add_2', '12', '△']);
});

const tokenizeDag = await tokenizer('dag.tmLanguage.json');

test.each([
  ['1 △ △', ['constant.numeric.node', 'constant.language.leaf', 'constant.language.leaf']],
  ['△k 1a △k', ['entity.name.function', 'variable.other', 'variable.other']],
  ['Bool.not :k', ['entity.name.function', 'entity.name.tag.label']],
  ['  Bool.not', ['variable.other']],
  ['△ a b c d', ['invalid.illegal.leaf', 'variable.other', 'variable.other', 'invalid.illegal.extra']],
])('the words of the DAG line %j are %j', (text, scopes) => {
  expect(tokenizeDag(text).map(([, scope]) => scope)).toEqual(scopes.map((scope) => `${scope}.dag`));
});
