import { expect, test } from 'vitest';
import { isWithin, renamedUri } from '../../../shared/protocol/uris';

test.each([
  ['file:///C:/a/b.arboricx', 'file:///c%3A/a/b.arboricx', true],
  ['file:///c:/a/b.arboricx', 'file:///C%3A/a/', true],
  ['file:///c:/a/b.arboricx', 'file:///C:/', true],
  ['file:///c:/a/b.arboricx', 'file:///d:/a', false],
  ['file:///w%C3%B6rk/b.arboricx', 'file:///wörk', true],
  ['file:///ab/c.arboricx', 'file:///a', false],
  ['file:///a/b.arboricx', 'file:///a/B.arboricx', false],
  ['file:///a/b.arboricx', 'memory:/a', false],
])('%s is within %s: %s', (uri, place, expected) => {
  expect(isWithin(uri, place)).toBe(expected);
});

test('a file moves with itself and with its folder, and with nothing else', () => {
  const uri = 'file:///C:/a%20b/c.arboricx';
  expect(renamedUri(uri, 'file:///c%3A/a b', 'file:///D:/ö')).toBe('file:///d%3A/%C3%B6/c.arboricx');
  expect(renamedUri(uri, uri, 'file:///c:/d.bin')).toBe('file:///c%3A/d.bin');
  expect(renamedUri(uri, 'file:///c:/a', 'file:///c:/e')).toBeUndefined();
});
