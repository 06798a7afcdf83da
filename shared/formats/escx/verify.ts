import { FindingList } from '../../inspection/finding';
import type { Host, Report } from '../format';
import { checkDocs, checkTests } from './archive';
import { checkAttestation, checkDomain, checkLicense } from './claims';
import { SEVERITIES, type Findings } from './codes';
import { checkContainer } from './container';
import { isCompressed, placeOf, readContents, type Content, type Digests, type ExpandedContent } from './content';
import { readPackage } from './layout';
import { readManifest, type Manifest } from './manifest';
import { checkRoot, type RootCheck } from './merkle';
import { ATTESTATION, type SectionName } from './shapes';
import { checkSignatures, type SignatureChecks, type Signed } from './signatures';
import { sizeOf } from './struct';

export interface SectionIndex {
  readonly digests: Digests;
  /** The start of a compressed section's content: enough for any record that it holds. */
  readonly head: Uint8Array | undefined;
}

export interface PackageIndex {
  /** In the order of the table. */
  readonly sections: readonly SectionIndex[];
  readonly manifest: Manifest | undefined;
  readonly root: RootCheck | undefined;
  readonly signatures: SignatureChecks;
}

export function verifyPackage(bytes: Uint8Array, host: Host): Report<PackageIndex> {
  const findings: Findings = new FindingList(SEVERITIES, bytes.length);
  const escx = readPackage(bytes);
  checkContainer(bytes, escx, findings);

  const contents = readContents(bytes, escx.sections ?? [], findings);
  const { manifest, witness } = checkContents(contents, escx.littleEndian, findings);

  const trailer = escx.trailer?.isWhole ? escx.trailer : undefined;
  const root = trailer && checkRoot(trailer.hex('Merkle root'), contents, findings);
  const publisher = trailer && {
    message: trailer.bytes('Merkle root').value,
    signature: trailer.bytes('signature').value,
    place: trailer.bytes('signature'),
  };
  const signatures = checkSignatures(host.publicKey, { publisher, witness }, findings);

  const sections = contents.map(({ section, bytes: expanded, digests }) => ({
    digests,
    head: isCompressed(section) ? expanded?.slice(0, sizeOf(ATTESTATION)) : undefined,
  }));
  return { findings: findings.finish(), index: { sections, manifest, root, signatures } };
}

function checkContents(contents: readonly Content[], littleEndian: boolean, findings: Findings) {
  const named = (name: SectionName) => contents.find(({ section }) => section.name === name);
  const using = <T>(name: SectionName, check: (content: ExpandedContent) => T): T | undefined => {
    const content = named(name);
    return content?.bytes && check({ ...content, bytes: content.bytes });
  };

  const manifest = using('manifest', (content) => readManifest(content, findings));
  const context = { littleEndian, manifest, findings };
  using('domain.escx', (content) => checkDomain(content, context));
  using('docs', (content) => checkDocs(content, findings));
  using('tests', (content) => checkTests(content, findings));
  using('LICENSE', (content) => checkLicense(content, context));
  const witness = using('attestation.q', (content): Signed | undefined => {
    const record = checkAttestation(content, named('domain.escx'), context);
    if (!record) return undefined;
    const signature = record.bytes('witness signature');
    return {
      message: record.bytes('attestation hash').value,
      signature: signature.value,
      place: placeOf(content, signature),
    };
  });
  return { manifest, witness };
}
