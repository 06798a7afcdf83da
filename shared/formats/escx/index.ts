import { counted } from '../../bytes/quantity';
import { printable } from '../../bytes/text';
import type { Fact } from '../../inspection/field';
import type { Structure } from '../../inspection/structure';
import type { Format } from '../format';
import { packageFields } from './fields';
import { readPackage } from './layout';
import type { Manifest } from './manifest';
import { publisherVerdict } from './verdicts';
import { verifyPackage, type PackageIndex } from './verify';

export const escx: Format<PackageIndex> = {
  verify: (bytes, host) => Promise.resolve(verifyPackage(bytes, host)),
  describe,
};

function describe(bytes: Uint8Array, index: PackageIndex | undefined): Structure {
  const layout = readPackage(bytes);
  const { name, version = '' } = index?.manifest ?? {};
  const shape = layout.sections
    ? [counted(layout.sections.length, 'section'), layout.littleEndian ? 'little-endian' : 'big-endian']
    : [];
  return {
    title: name && printable(`${name} ${version}`.trim(), 120),
    summary: [...shape, `signature ${publisherVerdict(index)}`],
    facts: manifestFacts(index?.manifest ?? {}),
    fields: packageFields(bytes, layout, index),
  };
}

function manifestFacts({ description, publisher, license }: Manifest): Fact[] {
  return Object.entries({ Description: description, Publisher: publisher, Licence: license }).flatMap(
    ([label, value]) => (value ? { label, value: printable(value, 300) } : []),
  );
}
