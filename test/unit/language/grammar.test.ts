import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fixturePath, ROOT } from '../../support/files';
import { tokenizer } from '../../support/textmate';

const tokenize = await tokenizer('tree.tmLanguage.json');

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
  const { wordPattern } = JSON.parse(readFileSync(join(ROOT, 'syntaxes/tree-configuration.json'), 'utf8'));
  const words = '(Nat.add größe #1a 0t10 △)'.match(new RegExp(wordPattern.pattern, `g${wordPattern.flags}`));
  expect(words).toEqual(['Nat.add', 'größe', '#1a', '0t10', '△']);
});
