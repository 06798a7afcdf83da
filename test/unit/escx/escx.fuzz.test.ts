import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expandLz4 } from '../../../shared/formats/escx/compression/lz4';
import { CorruptData, NeedsDictionary, Output, OutputTooLarge } from '../../../shared/formats/escx/compression/output';
import { expandZstd } from '../../../shared/formats/escx/compression/zstd';
import { concat } from '../../support/binary';
import { escx, PUBLISHER, sectionsWith, tar } from '../../support/escx';
import { fixture } from '../../support/files';
import { expectSoundInspection } from '../../support/inspection';
import { mutations } from '../../support/mutations';
import { holds } from '../../support/property';

const samples = ['plain', 'compressed'].map((name) => fixture(`escx/synthetic-${name}.escx`));
/** Most of a package is signatures, so damage is also aimed at the header and table. */
const withDamagedStart = samples.map((sample) =>
  mutations(sample.slice(0, 184)).map((start) => concat(start, sample.slice(184))),
);

test('a damaged package inspects soundly, with a key or without', () =>
  holds(
    fc.asyncProperty(
      fc.oneof(mutations(...samples), ...withDamagedStart),
      fc.constantFrom(undefined, undefined, undefined, PUBLISHER.publicKey),
      async (bytes, publicKey) => {
        const { structure } = await expectSoundInspection(bytes, { fileName: 'a.escx', publicKey });
        if (!publicKey) expect(structure.summary).toContain('signature not checked');
      },
    ),
    400,
  ));

test('a damaged section under right checksums inspects soundly', () => {
  const archive = { content: tar({ path: 'README.md' }, { path: 'manifest.toml' }) };
  const sections = sectionsWith({ 4: archive, 5: archive });
  const damaged = sections.map((target) =>
    mutations(concat(target.content)).map((content) =>
      sections.map((section) => (section === target ? { ...section, content } : section)),
    ),
  );
  return holds(
    fc.asyncProperty(fc.oneof(...damaged), async (changed) => {
      const { findings } = await expectSoundInspection(escx(changed));
      expect(findings.filter(({ code }) => /^(section|header|merkle)-/.test(code))).toEqual([]);
    }),
    400,
  );
});

test.each([
  ['zstd', expandZstd, ['sample-1.zst', 'sample-19.zst', 'sample-small-blocks.zst', 'few-symbols.zst']],
  ['LZ4', expandLz4, ['sample.lz4', 'sample-linked.lz4']],
])('damaged %s data expands within the limit or is refused', (_, expand, names) =>
  holds(
    fc.property(mutations(...names.map((name) => fixture(`escx/compression/${name}`))), (data) => {
      const output = new Output(2 ** 19);
      try {
        expand(data, output);
      } catch (error) {
        if (![CorruptData, NeedsDictionary, OutputTooLarge].some((refusal) => error instanceof refusal)) throw error;
      }
      expect(output.bytes.buffer.byteLength).toBeLessThanOrEqual(2 ** 19);
    }),
    500,
  ),
);
