import { describe, expect, test } from 'vitest';
import { treeTerm } from '../../../shared/calculus/term';
import { print } from '../../../shared/calculus/values';
import {
  bytesOf,
  filesOf,
  looksLikeFiles,
  MAX_RESULT_FILE_BYTES,
  MAX_RESULT_FILES,
} from '../../../shared/calculus/values/files';
import { inputTree, MAX_INPUT_BYTES } from '../../../shared/calculus/values/input';
import { MAX_PREVIEWED_MEDIA_BYTES, previewOf } from '../../../shared/inspection/preview';
import { libraryOf, normalForm, valueOf } from '../../support/language';

const library = libraryOf('file = \\name type. △ (△ name type)');
const value = (expression) => valueOf(expression, library);
const file = (name, mediaType, ...bytes) => ({ name, mediaType, content: Uint8Array.from(bytes) });

describe('a file as an argument', () => {
  const text = 'größe 🌳\r\nb\n';

  test.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(text, 'utf16le').swap16()],
  ])('in %s is the same tree as the string literal', (_, bytes) => {
    expect(normalForm(treeTerm(inputTree('a', bytes, 'text')))).toEqual(value(JSON.stringify(text)));
  });

  test.each([[[]], [[0]], [[1, 0, 1]], [Array.from({ length: 256 }, (_, i) => 255 - i)]])('as bytes %#', (bytes) => {
    const tree = inputTree('a', Uint8Array.from(bytes), 'bytes');
    expect(print(tree, 'ternary')).toEqual(print(value(JSON.stringify(bytes)), 'ternary'));
    expect([...bytesOf(tree)]).toEqual(bytes);
  });

  test('is refused where it is no text, and just past the limit', () => {
    expect(inputTree('a', Buffer.from('one\ngröße', 'latin1'), 'text').refusal).toMatch(/^a:2:3: .* as bytes/);
    expect(inputTree('a', new Uint8Array(MAX_INPUT_BYTES + 1), 'bytes').refusal).toContain(
      'it has 16,777,217 bytes, and the limit is 16 MiB (16,777,216 bytes)',
    );
  });
});

describe('a result', () => {
  test.each([
    ['file "a.txt" "text/plain" "hi"', [file('a.txt', 'text/plain', 104, 105)]],
    ['file "é/🌳" "a/b" []', [file('é/🌳', 'a/b')]],
    ['file "a" "" [0, 255, [true, false, false]]', [file('a', '', 0, 255, 1)]],
    ['[file "a" "a/b" [1]]', [file('a', 'a/b', 1)]],
    ['[file "a" "a/b" [1], file "b" "c/d" [1]]', [file('a', 'a/b', 1), file('b', 'c/d', 1)]],
  ])('%s is files', (expression, files) => {
    expect([looksLikeFiles(value(expression)), filesOf(value(expression))]).toEqual([true, files]);
  });

  test.each([
    '0',
    'true',
    '42',
    '"a.txt"',
    '["a.txt", "text/plain"]',
    '[["a.txt"]]',
    '[[1, 2], [3]]',
    'file',
    '△ (△ "Ann" "Lee") [30, 40]',
    '[△ (△ "Ann" "Lee") [30, 40]]',
  ])('%s is not taken for a file', (expression) => expect(looksLikeFiles(value(expression))).toBe(false));

  test.each([
    ['42', 'neither a file'],
    ['file "a" "a/b" "a△"', '"a" is not a list of bytes: item 2 is 9,651'],
    ['file "a" "a/b" [1, true]', 'item 2 is no number'],
    ['file "a" "a/b" (△ 1 true)', '"a" is not a list of bytes.'],
    ['[file "a" "a/b" [], 7]', 'item 2 is not △ (△ name mediaType) bytes'],
  ])('%s is refused as files', (expression, message) => {
    expect(filesOf(value(expression)).refusal).toContain(message);
  });

  test('is refused past the limits on files and on their size', () => {
    const copies = (count, content) => value(`(\\f. [${Array(count).fill('f').join()}]) (file "a" "a/b" ${content})`);
    expect(filesOf(copies(MAX_RESULT_FILES, '[]'))).toHaveLength(MAX_RESULT_FILES);
    expect(filesOf(copies(MAX_RESULT_FILES + 1, '[]')).refusal).toContain('more than 10,000 files');
    expect(filesOf(copies(MAX_RESULT_FILE_BYTES / 2 ** 16 + 1, `"${'a'.repeat(2 ** 16)}"`)).refusal).toContain(
      'the limit is 256 MiB',
    );
  });

  test('is not previewed just past the limit', () => {
    const content = new Uint8Array(MAX_PREVIEWED_MEDIA_BYTES + 1);
    expect(previewOf({ name: 'a', mediaType: 'image/png', content }).reason).toContain('the limit is 16 MiB');
  });

  test('gives as bytes a list, or the content of one file', () => {
    expect(bytesOf(value('file "a" "a/b" [7]'))).toEqual(Uint8Array.of(7));
    expect(bytesOf(value('[1, 256]')).refusal).toContain('item 2 is 256');
    expect(bytesOf(value('[file "a" "a/b" [], file "b" "a/b" []]')).refusal).toContain('2 files');
  });
});
