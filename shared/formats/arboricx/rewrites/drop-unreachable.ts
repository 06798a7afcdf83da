import { viewOf } from '../../../bytes/memory';
import { byteSize, counted } from '../../../bytes/quantity';
import { slice } from '../../../bytes/range';
import { closureOf, UNREACHED } from '../../../calculus/closure';
import { MAX_CHANGES, type Change, type RemedyOutcome } from '../../../inspection/remedy';
import type { Host } from '../../format';
import { Unwritable } from '../authoring/write';
import type { Bundle } from '../bundle';
import { NODE_COUNT_SIZE } from '../constants';
import { shortHash } from '../nodes/hashed/check';
import { referencesOf } from '../manifest/references';
import { ENTRY_FAULTS, MANIFEST_FAULTS, refuseDamage, refuseFaults, runRewrite, type Rewritten } from './rewrite';
import { replaceSection } from './splice';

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
  const roots = referencesOf(bundle.manifest).map(({ offset }) => nodes.resolve(offset));
  const states = closureOf(nodes.index.dag, roots);

  const data = new Uint8Array(section.data.length);
  const changes: Change[] = [];
  let size = NODE_COUNT_SIZE;
  let dropped = 0;
  for (let node = 0; node < nodes.count; node++) {
    const entry = nodes.entryOf(node);
    if (states[node] !== UNREACHED) {
      data.set(slice(bundle.bytes, entry), size);
      size += entry.length;
    } else if (++dropped <= MAX_CHANGES) {
      changes.push({ ...entry, message: `Node ${node} (${shortHash(nodes.storedHash(node))}) is dropped.` });
    }
  }
  if (dropped === 0) throw new Unwritable('A root or export leads to every node.');
  viewOf(data).setBigUint64(0, BigInt(nodes.count - dropped));
  return {
    bytes: replaceSection(bundle.bytes, 'nodes', data.subarray(0, size), sha256),
    changes,
    summary: `Drops ${counted(dropped, 'node')} (${byteSize(data.length - size)}) that no root or export leads to.`,
  };
}
