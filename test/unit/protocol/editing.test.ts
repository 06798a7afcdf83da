import fc from 'fast-check';
import {
  chmodSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bytesOf } from '../../../client/editor/versions';
import { nativeSha256 } from '../../../server/node/sha256';
import { applyEdit, checksumOf, editBetween } from '../../../shared/protocol/edits';
import { writeAtomically } from '../../../server/node/write-atomically';
import { changedRanges, difference } from '../../../shared/bytes/splice';
import { decodeBackup, encodeBackup } from '../../../shared/protocol/backup';
import { canonicalUri, fileOf, listingUri, partPathOf, partUri, sourceOf } from '../../../shared/protocol/uris';
import { withByte } from '../../support/bundles';
import { corpus, fixture, scratchFolder } from '../../support/files';
import { holds } from '../../support/property';

const content = fc.uint8Array({ max: 2, maxLength: 12 });

test('an edit turns its bytes into the result, and a chain of versions gives each of them back', () =>
  holds(
    fc.property(fc.array(content, { minLength: 2 }), ([first, ...later]) => {
      let [version, before] = [{ bytes: first }, first];
      for (const after of later) {
        expect(applyEdit(before, editBetween(before, after, nativeSha256), nativeSha256)).toEqual(after);
        const parent = version;
        version = { parent, ...difference(before, after) };
        expect([bytesOf(version), bytesOf(parent)]).toEqual([after, before]);
        before = after;
      }
    }),
  ));

test('changed bytes are marked exactly, and past the limit the last mark takes in the rest', () => {
  const [before, after] = [new Uint8Array(8), Uint8Array.of(0, 1, 1, 0, 1, 0, 1, 0)];
  expect(changedRanges(before, after, 3)).toEqual([
    { offset: 1, length: 2 },
    { offset: 4, length: 1 },
    { offset: 6, length: 1 },
  ]);
  expect(changedRanges(before, after, 2)).toEqual([
    { offset: 1, length: 2 },
    { offset: 4, length: 3 },
  ]);
});

test('a stored backup of the first layout opens whole, and anything else is refused', () => {
  const original = corpus('valid/id');
  const backup = { storedChecksum: checksumOf(original, nativeSha256), bytes: withByte(original, 11, 7) };
  expect(decodeBackup(fixture('backups/layout-1.bin'))).toEqual(backup);
  expect(decodeBackup(encodeBackup(backup))).toEqual(backup);
  expect(() => decodeBackup(original)).toThrow('damaged');
});

test('every spelling of a drive is one file, and derived URIs lead back to theirs', () => {
  expect(
    new Set(['file:///c%3A/a.arboricx', 'file:///c:/a.arboricx', 'file:///C:/a.arboricx'].map(canonicalUri)).size,
  ).toBe(1);
  const file = canonicalUri('git:/a%20b/%23%C3%A9%25.spp?%7B%22ref%22%3A%22HEAD%22%7D');
  expect(fileOf(listingUri(file))).toBe(file);
  const part = partUri(file, [3, 1], 'leaf.spp');
  expect([sourceOf(part), partPathOf(part), fileOf(listingUri(part))]).toEqual([file, [3, 1], part]);
});

test('an atomic write goes through a link, keeps the mode, and leaves nothing behind when it fails', async () => {
  const folder = scratchFolder();
  const [file, link] = [join(folder, 'file'), join(folder, 'link')];
  writeFileSync(file, 'old');
  chmodSync(file, 0o640);
  const { mode } = statSync(file);
  symlinkSync(file, link);
  await writeAtomically(link, Buffer.from('new'));
  expect([readFileSync(file, 'utf8'), statSync(file).mode, lstatSync(link).isSymbolicLink()]).toEqual([
    'new',
    mode,
    true,
  ]);

  await expect(writeAtomically(file, 42)).rejects.toThrow();
  mkdirSync(join(folder, 'folder'));
  await expect(writeAtomically(join(folder, 'folder'), Buffer.from('new'))).rejects.toThrow();
  expect([readFileSync(file, 'utf8'), readdirSync(folder).sort()]).toEqual(['new', ['file', 'folder', 'link']]);
});
