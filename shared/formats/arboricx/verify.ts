import type { Finding } from '../../inspection/finding';
import type { Host, Report } from '../format';
import { newFindings, type Findings } from './codes';
import { checkDigests, digestSections, digestWhole, type SectionDigests } from './container/digests';
import { checkTextConversion } from './container/text-conversion';
import { textInForce } from './dialects';
import { checkFrame, readable, type Frame } from './frame';
import { nodeKindOf } from './nodes';
import type { NodeIndex } from './nodes/table';

export interface BundleIndex {
  readonly digests: SectionDigests;
  readonly nodes: NodeIndex | undefined;
  /** Of the whole file, where it holds no digests and so goes by this. */
  readonly fileDigest?: Uint8Array;
}

export async function verifyBundle(bytes: Uint8Array, host: Host): Promise<Report<BundleIndex>> {
  const findings = newFindings(bytes);
  const frame = checkFrame(bytes, findings);
  const index = await checkSections(bytes, frame, host, findings);
  const fileDigest = frame.container.kind === 'bare' ? await digestWhole(bytes, host.sha256) : undefined;
  const isFaulty = frame.container.header && findings.errors.length > 0;
  return {
    findings: isFaulty ? await causesOf(bytes, frame, host, findings.finish()) : findings.finish(),
    index: { ...index, fileDigest },
  };
}

async function checkSections(bytes: Uint8Array, frame: Frame, host: Host, findings: Findings): Promise<BundleIndex> {
  const { container, manifest, dialect } = frame;
  const section = readable(container.nodes);
  const domain = textInForce(dialect, manifest, 'treeHashDomain');
  const finishNodes =
    section && nodeKindOf(dialect).startChecking({ bytes, section, manifest, domain }, host, findings);
  const digests = await digestSections(bytes, container.sections, host.sha256, findings);
  const nodes = await finishNodes?.();
  checkDigests(container.sections, digests, findings);
  return { digests, nodes };
}

/** Where one cause explains all the findings, they are only noise. */
async function causesOf(bytes: Uint8Array, frame: Frame, host: Host, findings: Finding[]): Promise<Finding[]> {
  const conversion = newFindings(bytes);
  if (checkTextConversion(bytes, frame.container, host.sha256, conversion)) return conversion.finish();
  // Where there are digests, repair finds the cause and proves it.
  if (frame.container.kind === 'digested') return findings;
  const { diagnose } = await import('./diagnose');
  return diagnose(bytes, frame, findings, async (trial) => {
    const faults = newFindings(trial);
    const trialFrame = checkFrame(trial, faults);
    if (faults.errors.length === 0) await checkSections(trial, trialFrame, { sha256: host.sha256 }, faults);
    return faults.errors.length === 0;
  });
}
