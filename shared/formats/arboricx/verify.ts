import type { Host, Report } from '../format';
import { checkContainer } from './container/check';
import { newFindings } from './codes';
import { readContainer, type Container, type Section } from './container/read';
import { checkDigests, digestSections, type SectionDigests } from './container/digests';
import { readManifest } from './manifest';
import { checkManifest } from './manifest/check';
import type { DecodedManifest } from './manifest/model';
import { checkHashes, checkReferences } from './nodes/hashed/check';
import { planHashing, workOnHashing } from './nodes/hashed/hashing';
import { completeIndex, linkNodes } from './nodes/hashed/link';
import { scanEntries } from './nodes/hashed/scan';
import type { NodeIndex } from './nodes/hashed/table';
import { checkTextConversion } from './container/text-conversion';

/** With fewer nodes, one thread is done before a second has started. */
const NODES_WORTH_SHARING = 100_000;

export interface BundleIndex {
  readonly digests: SectionDigests;
  readonly nodes: NodeIndex | undefined;
}

export async function verifyBundle(bytes: Uint8Array, host: Host): Promise<Report<BundleIndex>> {
  const { sha256 } = host;
  const findings = newFindings(bytes);
  const container = readContainer(bytes);
  checkContainer(bytes, container, findings);
  const manifest = manifestOf(bytes, container, findings);
  if (manifest) checkManifest(manifest, findings);

  const section = readable(container.nodes);
  const hashing = section && planHashing(bytes, scanEntries(bytes, section, findings), sha256);
  // A second core starts on the node hashes, and this one joins it once its other work is done.
  const assistance = hashing && hashing.status.length >= NODES_WORTH_SHARING ? host.share?.(hashing) : undefined;
  const digests = digestSections(bytes, container.sections, sha256, findings);
  let nodes: NodeIndex | undefined;
  if (hashing) {
    const linked = linkNodes(bytes, hashing, findings);
    workOnHashing(hashing, sha256, host.progress);
    await assistance;
    const table = completeIndex(hashing, linked, sha256);
    checkHashes(table, findings);
    // What is missing from a cut section is the cut, which has been reported.
    if (!section.isCut) checkReferences(table, manifest, findings);
    nodes = table.index;
  }
  checkDigests(container.sections, digests, findings);

  const conversion = newFindings(bytes);
  const isConverted = container.header && findings.errors.length > 0 && checkTextConversion(bytes, sha256, conversion);
  return { findings: (isConverted ? conversion : findings).finish(), index: { digests, nodes } };
}

export function manifestOf(
  bytes: Uint8Array,
  container: Container,
  findings = newFindings(bytes),
): DecodedManifest | undefined {
  const section = readable(container.manifest);
  // The faults of a cut manifest are the cut, which has been reported.
  return section && readManifest(bytes, section.data, section.isCut ? newFindings(bytes) : findings);
}

function readable(section: Section | undefined): Section | undefined {
  return section?.isCut && section.data.length === 0 ? undefined : section;
}
