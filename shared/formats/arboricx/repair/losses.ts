import { equalBytes } from '../../../bytes/compare';
import { byteSize, counted, grouped } from '../../../bytes/quantity';
import { quote } from '../../../bytes/text';
import { closureOf, COMPLETE } from '../../../calculus/closure';
import { firstError } from '../../../inspection/finding';
import type { Bundle } from '../bundle';
import { declaredEnd, sectionName, type Section } from '../container/model';
import { SOUND } from '../nodes/table';

const NAMES_LISTED = 10;

export function matchesDigest({ container, digests }: Bundle, section: Section): boolean {
  const computed = digests[container.sections.indexOf(section)];
  return computed !== undefined && section.digest !== undefined && equalBytes(computed, section.digest.value);
}

/** A section without a digest is taken as it is, unless it is cut. */
export function seemsWhole(bundle: Bundle, section: Section): boolean {
  return section.digest ? matchesDigest(bundle, section) : !section.isCut;
}

/** Whether a node is there with all that lies below it, each matching its hash. It answers for exports only. */
export function intactness({ programs }: Bundle): (node: number) => boolean {
  if (!programs) return () => false;
  const states = closureOf(
    programs.dag,
    programs.exports.map(({ node }) => node),
  );
  return (node) => states[node] === COMPLETE;
}

export function listNames(exports: readonly { name: string }[]): string {
  const more = exports.length > NAMES_LISTED ? ` and ${grouped(exports.length - NAMES_LISTED)} more` : '';
  const names = exports.slice(0, NAMES_LISTED).map(({ name }) => quote(name, 40));
  return names.join(', ') + more;
}

/** What is lost, and which exports are not. */
export function describeLosses(bundle: Bundle): string {
  return `${describeDamage(bundle)} ${describeExports(bundle)}`;
}

function describeDamage(bundle: Bundle): string {
  const { bytes, container, findings, nodes } = bundle;
  const fault = firstError(findings)!;
  if (fault.code === 'text-conversion') {
    return 'The file was handled as text, and the bytes that it had before cannot be worked out.';
  }
  if (container.kind === 'bare') return fault.message;
  const failing = container.sections.filter((section) => !matchesDigest(bundle, section));
  if (failing.length === 0) {
    const isAsWritten = container.sections.length > 0 && container.manifest && container.nodes;
    return isAsWritten
      ? `Every section matches its digest, so each was written as it is. ${fault.message}`
      : fault.message;
  }
  const damagedBytes = nodes?.index.status.reduce(
    (size, status, node) => size + (status === SOUND ? 0 : nodes.entryOf(node).length),
    0,
  );
  return failing
    .slice(0, 3)
    .map((section) => {
      const subject = `The ${sectionName(section)} section`;
      if (section.isCut) {
        const missing = declaredEnd(section) - BigInt(bytes.length);
        return `${subject} lacks ${counted(missing < section.length.value ? missing : section.length.value, 'byte')}.`;
      }
      return section === container.nodes && damagedBytes
        ? `${subject} has ${byteSize(damagedBytes)} of damaged entries.`
        : `${subject} does not match its digest.`;
    })
    .join(' ');
}

function describeExports(bundle: Bundle): string {
  const exports = bundle.programs?.exports ?? [];
  if (exports.length === 0) return 'No export can be read.';
  const isIntact = intactness(bundle);
  const intact = exports.filter(({ node }) => isIntact(node));
  const lost = exports.filter(({ node }) => !isIntact(node));
  const lostPart = lost.length > 0 ? `Exports lost: ${listNames(lost)}. ` : '';
  if (intact.length === 0) return `${lostPart}No export is intact.`;
  if (bundle.container.kind === 'bare') return `${lostPart}Exports that can still be read: ${listNames(intact)}.`;
  const doubt = matchesDigest(bundle, bundle.container.manifest!) ? '' : ', though their names may be damaged';
  return `${lostPart}Exports still intact${doubt}: ${listNames(intact)}.`;
}
