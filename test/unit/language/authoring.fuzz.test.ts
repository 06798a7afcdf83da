import fc from 'fast-check';
import { expect, test } from 'vitest';
import { nativeSha256 } from '../../../server/node/sha256';
import { printable } from '../../../shared/bytes/text';
import { DEFAULT_LIMITS } from '../../../shared/calculus/limits';
import { compareBundles } from '../../../shared/program/compare';
import { contentOf } from '../../../shared/formats/arboricx/writer/content';
import { contentText } from '../../../shared/program/content-text';
import { writeBundle } from '../../../shared/formats/arboricx/writer/write';
import { METADATA_KEYS } from '../../../shared/formats/arboricx/constants';
import { isValid } from '../../../shared/inspection/finding';
import { withByte } from '../../support/bundles';
import { corpus } from '../../support/files';
import { anySourceText, anyTernary, ternaryOf, valueOf } from '../../support/language';
import { bundleOfTree, open, packFiles } from '../../support/packing';
import { holds, holdsOften } from '../../support/property';

const anyText = fc.string({ unit: 'binary', minLength: 1 });
const anyFields = fc.array(fc.record({ tag: fc.integer({ min: 6, max: 0xffff }), value: fc.uint8Array() }), {
  maxLength: 3,
});
const anyContent = fc.record({
  exports: fc.uniqueArray(fc.record({ name: anyText, ternary: anyTernary }), {
    minLength: 1,
    selector: ({ name }) => name,
  }),
  metadata: fc.record(Object.fromEntries(METADATA_KEYS.map((key) => [key, anyText])), { requiredKeys: ['createdBy'] }),
  otherMetadata: anyFields,
  extensions: anyFields,
  sections: fc.array(
    fc.record({ type: fc.integer({ min: 3 }), version: fc.nat(0xffff), flags: fc.constant(0), data: fc.uint8Array() }),
    { maxLength: 2 },
  ),
});

test('what is written is valid, reads back as the same content, and repacks to the same bytes', () =>
  holds(
    fc.asyncProperty(anyContent, async (content) => {
      const exports = content.exports.map(({ name, ternary }) => ({ name, tree: valueOf(`0t${ternary}`) }));
      const bytes = writeBundle({ ...content, exports }, nativeSha256);
      const bundle = await open(bytes);
      expect(isValid(bundle.findings)).toBe(true);
      const read = contentOf(bundle);
      const readExports = read.exports.map(({ name, tree }) => ({ name, ternary: ternaryOf(tree) }));
      expect({ ...read, exports: readExports }).toEqual({ ...content, isAnonymous: false });
      expect(Buffer.from((await packFiles({ 'a.arboricx': bytes })).bytes).equals(bytes)).toBe(true);
      for (const line of contentText(bundle).split('\n')) expect(printable(line)).toBe(line);
    }),
    60,
  ));

test('any text packs to a valid bundle, or has an error', () =>
  holdsOften(10, (checked) =>
    fc.asyncProperty(
      fc.constantFrom('a.tree', 'a.dag', 'a.ternary', '-'),
      fc.oneof(anySourceText, anyTernary),
      async (name, text) => {
        const limits = { ...DEFAULT_LIMITS, maxSteps: 10_000 };
        const { bytes, error } = await packFiles({ [name]: name === 'a.tree' ? `c = ${text}` : text }, { limits });
        if (error) expect(error.line ?? 1).toBeLessThanOrEqual(text.split(/[\r\n]/).length);
        else {
          checked();
          expect(isValid((await open(bytes)).findings)).toBe(true);
        }
      },
    ),
  ));

test('a change to one leaf is the one difference, and shows in the content text', () =>
  holds(
    fc.asyncProperty(anyTernary, anyTernary, fc.nat(), async (shared, other, pick) => {
      const before = `22${shared}${other}21${shared}2${other}${shared}`;
      const leaves = [...before.matchAll(/0/g)];
      const at = leaves[pick % leaves.length].index;
      const after = `${before.slice(0, at)}1${before.slice(at)}`;
      const [a, b] = await Promise.all([before, after].map((ternary) => bundleOfTree(valueOf(`0t${ternary}`))));
      const [{ differences }] = compareBundles(a, b).exports.changed;
      expect(differences).toMatchObject([{ before: '△', after: '△ △' }]);
      expect(contentText(a)).not.toBe(contentText(b));
    }),
    100,
  ));

test('a bundle with any byte changed still has a content text', () => {
  const bytes = corpus('valid/metadata');
  return holds(
    fc.asyncProperty(fc.nat(bytes.length - 1), fc.nat(255), async (offset, value) => {
      const bundle = await open(withByte(bytes, offset, value));
      expect(contentText(bundle).startsWith('-- Not a valid bundle')).toBe(!isValid(bundle.findings));
    }),
  );
});
