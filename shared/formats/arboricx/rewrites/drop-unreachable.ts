import { byteSize, counted } from '../../../bytes/quantity';
import { closureOf, INCOMPLETE, UNREACHED } from '../../../calculus/closure';
import { MAX_CHANGES, type Change, type RemedyOutcome } from '../../../inspection/remedy';
import type { Host } from '../../format';
import { Unwritable } from '../writer/write';
import type { Bundle } from '../bundle';
import { referencesOf } from '../manifest/references';
import { ENTRY_FAULTS, MANIFEST_FAULTS, refuseDamage, refuseFaults, runRewrite, type Rewritten } from './rewrite';
import { renameNodes, replaceSection } from './splice';

export function apply(file: Uint8Array, host: Host): Promise<RemedyOutcome> {
  return runRewrite(file, host, dropUnreachable);
}

function dropUnreachable(bundle: Bundle, { sha256 }: Host): Rewritten {
  // With any of these, a node that is needed could look unreachable.
  refuseFaults(bundle, [
    ...MANIFEST_FAULTS,
    ...ENTRY_FAULTS,
    'no-roots',
    'no-exports',
    'root-missing',
    'export-missing',
    'node-hash-mismatch',
    'closure-incomplete',
  ]);
  const [section, nodes] = [bundle.container.nodes!, bundle.nodes!];
  refuseDamage(bundle, section);
  const roots = referencesOf(bundle.manifest).map(({ value }) => nodes.named(value));
  const states = closureOf(nodes.index.links, roots);
  if (roots.some((root) => states[root] === INCOMPLETE)) refuseFaults(bundle, ['child-missing', 'child-not-earlier']);

  const changes: Change[] = [];
  let dropped = 0;
  for (let node = states.indexOf(UNREACHED); node >= 0; node = states.indexOf(UNREACHED, node + 1)) {
    if (++dropped > MAX_CHANGES) continue;
    changes.push({ ...nodes.entryOf(node), message: `${nodes.mention(node).replace('n', 'N')} is dropped.` });
  }
  if (dropped === 0) throw new Unwritable('A root or export leads to every node.');
  const kept = nodes.only((node) => states[node] !== UNREACHED);
  // Nodes that go by their position move up.
  const manifest = renameNodes(bundle, (node) => kept.referenceTo(node));
  let bytes = replaceSection(bundle.bytes, 'nodes', kept.data, sha256);
  if (manifest.changed.length > 0) bytes = replaceSection(bytes, 'manifest', manifest.data, sha256);
  const size = byteSize(section.data.length - kept.data.length);
  return { bytes, changes, summary: `Drops ${counted(dropped, 'node')} (${size}) that no root or export leads to.` };
}
