import { describe, expect, test } from 'vitest';
import { MAX_SOURCE_ERRORS } from '../../../shared/program/faults';
import { checkTreeSource } from '../../support/language';
import { fixture } from '../../support/files';
import { exportsIn, packFiles } from '../../support/packing';

describe('checkTreeSource', () => {
  const faults = (text) =>
    checkTreeSource(text).map(({ offset, length, message }) => [text.slice(offset, offset + length), message]);

  test('accepts the corpus prelude, and evaluates nothing', () => {
    const prelude = Buffer.from(fixture('corpus/prelude.tree')).toString();
    expect(checkTreeSource(`${prelude}\nloop = selfApply selfApply`)).toEqual([]);
  });

  test.each([
    ['a = b\nb = 1', 'b', 'defined further down'],
    ['a = △ 1 a', 'a', 'cannot mention itself'],
    ['a = 1\na = 2', 'a', 'already defined'],
    ['first = 1\nb = frist', 'frist', 'Did you mean first?'],
    ['f x = x', 'x', 'Parameters go on the right'],
    ['a = 1\n(2', '(', 'indent this line'],
    ['a = 1\n  b = 2', '=', 'without indentation'],
    ['t = 1', 't', 'built in'],
    ['`` = 1', '``', 'at least one character'],
    ['a = #12', '#12', 'has none'],
    ['a =\n\nb = 1', '', 'Expected an expression'],
  ])('%j is refused at %j', (text, at, message) => {
    expect(faults(text)).toContainEqual([at, expect.stringContaining(message)]);
  });

  test('goes on after an error, and a faulty definition still defines its name', () => {
    expect(faults('a = (1\nb = a x y\nc = "\nd = [b, c]').map(([at]) => at)).toEqual(['(', 'x', 'y', '"']);
  });

  test('stops at its limit', () => {
    expect(checkTreeSource('?\n'.repeat(MAX_SOURCE_ERRORS + 1))).toHaveLength(MAX_SOURCE_ERRORS);
    expect(checkTreeSource(`a =${' x'.repeat(MAX_SOURCE_ERRORS + 1)}`)).toHaveLength(MAX_SOURCE_ERRORS);
  });
});

test.each([
  ['a.tree', '_a = 1\n-- note\nb = [_a,\n\n-- between\n\t2] -- end\n`c d` = b', ['b = [1, 2]', 'c d = [1, 2]']],
  ['a.tree', '_loop = (\\x. x x) (\\x. x x)\nb = △ △ 5 _loop', ['b = 5']],
  ['a.tree', 'ARBORICX = 1', ['ARBORICX = 1']],
  ['a.dag', 'k △ △\nk', ['k = true']],
  ['a.dag', '1 △ △\nk 1\n1', ['root = true']],
  ['a.dag', 'A._k △ △\nA._k', ['root = true']],
  ['a.dag', '△', ['root = 0']],
  ['a.dag', 'x △ △\nx △ x\nx x △\nx', ['x = 1']],
  ['a.dag', '1 △ △\n:k 1\n_k 1\nA._k 1\n7 1\n_A.k 1\nno △\nthree △ 1', ['_A.k = true', 'no = 0']],
  ['a.dag', 'x △\n1 △ △\nx 1', ['x = true']],
  ['a.dag', 'k △ △\n1 k k\n2 1 △\nreduced 2', ['reduced = true']],
  ['a.ternary', ' 0t21\n00\n', ['root = 1']],
  ['-', '2100\n', ['root = 1']],
  ['-', 'k △ △\nk\n', ['k = true']],
  ['-', '-- one\none = 1\n', ['one = 1']],
])('%s holding %j exports %j', async (name, text, exports) => {
  expect(await exportsIn((await packFiles({ [name]: text })).bytes)).toEqual(exports);
});

test.each([
  ['a.tree', 'a = 1\r\nb = "🌳" c', 2, 9, 'Unknown name c'],
  ['a.tree', Buffer.from('a = 1\nb = "größe"', 'latin1'), 2, 8, 'Save the file as UTF-8'],
  ['a.dag', 'a △ △\nb a  c', 2, 6, '"c" is not bound'],
  ['a.dag', 'a △ △ △', 1, 7, 'found 4 words'],
  ['a.dag', '△\na △', 1, 1, 'must be the last'],
  ['a.dag', 'a △\n△ a', 2, 1, 'cannot be bound'],
  ['a.ternary', '21\n03', 2, 2, 'Expected 0, 1 or 2'],
  ['a.ternary', '10\n10', 2, 1, 'holds one tree'],
  ['a.ternary', '', 1, 1, 'Expected the digits'],
  ['a.ternary', '10\n\0\n', 2, 1, 'zero byte'],
])('%s holding %j is refused at %i:%i', async (name, content, line, column, message) => {
  const { error } = await packFiles({ [name]: content });
  expect(error).toEqual({ input: 0, line, column, message: expect.stringContaining(message) });
});

describe.each([
  ['a.tree', '-- größe\nid = \\x.\n  x\ntext = id "🌳"\n'],
  ['a.dag', '1 △ △\n2 △ 1\nid 2 △\nid\n'],
  ['a.ternary', '21100\n'],
])('%s gives the same bundle', (name, text) => {
  const utf16 = (content) => Buffer.from(content, 'utf16le');
  test.each([
    ['with a byte-order mark', `\ufeff${text}`],
    ['as UTF-16', utf16(`\ufeff${text}`)],
    ['as big-endian UTF-16', utf16(`\ufeff${text}`).swap16()],
    ['as UTF-16 without a mark', utf16(text)],
    ['with CRLF', text.replaceAll('\n', '\r\n')],
    ['with CR', text.replaceAll('\n', '\r')],
    ['with tabs', text.replaceAll(' ', '\t')],
    ['with blank lines', `\n${text.replaceAll('\n', ' \n \n\n')}`],
    ['without a last line end', text.trimEnd()],
  ])('%s', async (_, variant) => {
    const { bytes } = await packFiles({ [name]: text });
    expect(await packFiles({ [name]: variant })).toMatchObject({ bytes });
  });
});
