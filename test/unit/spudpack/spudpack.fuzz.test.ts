import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isValid } from '../../../shared/inspection/finding';
import { fixture } from '../../support/files';
import { expectSoundInspection } from '../../support/inspection';
import { mutations } from '../../support/mutations';
import { holds, holdsOften } from '../../support/property';
import { sealed, spudpack } from '../../support/spudpack';

const samples = ['v1-plain', 'v3-assets-emptydir', 'v4-nested-deps'].map((name) => fixture(`spudpack/${name}.spp`));
const resealed = mutations(...samples).map((pack) => sealed(pack.subarray(0, -4)));
const nested = resealed.map((pack) => spudpack({ dependencies: [{ pack }] }));

test('a damaged pack inspects soundly, and a valid one has no path that leaves its folder', () =>
  holdsOften(
    200,
    (checked) =>
      fc.asyncProperty(fc.oneof(mutations(...samples), resealed, nested), async (pack) => {
        const { findings, structure } = await expectSoundInspection(pack, { fileName: 'a.spp' });
        for (const { path } of isValid(findings) ? structure.packedFiles() : []) {
          checked();
          expect(path).not.toMatch(/^\/|(^|\/)\.\.(\/|$)/);
        }
      }),
    1000,
  ));

test('what is packed comes out the same', () => {
  const asset = fc.record({
    path: fc.stringMatching(/^[a-c]{1,3}(\/[a-c]{1,3})?$/),
    mode: fc.nat(0o777),
    data: fc.uint8Array({ maxLength: 300, size: 'max' }),
  });
  const packs = fc.record({
    version: fc.integer({ min: 1, max: 4 }),
    assets: fc.uniqueArray(asset, { selector: ({ path }) => path }),
  });
  return holds(
    fc.asyncProperty(packs, async (pack) => {
      const { findings, structure } = await expectSoundInspection(spudpack(pack));
      expect(findings).toEqual([]);
      const assets = pack.assets.map(({ path, mode, data }) => ({ path, mode, content: data }));
      expect([...structure.packedFiles()].slice(0, -1)).toEqual(assets);
    }),
  );
});
