import { hexOffset, toHex } from '../../../../bytes/hex';
import { memoryBeside, prefetch } from '../../../../bytes/memory';
import type { Sha256 } from '../../../../bytes/sha256';
import { NONE, UNKNOWN, type Dag } from '../../../../calculus/dag';
import type { Findings } from '../../codes';
import { HASH_SIZE, NODE_HEAD_SIZE } from '../../constants';
import { allocateSlots, BATCH_SIZE, HashTable, type HashSlots } from '../hash-table';
import { computeHash, type HashingJob } from './hashing';
import { MALFORMED, SOUND, WRONG_HASH, type Entries } from '../table';
import { childOffset, HashedNodes, type HashedIndex } from './table';

/** Past this many wrong hashes the writer is at fault, not stray damage, and tracing each would only cost time. */
const MAX_TRACED_WRONG_HASHES = 1000;

interface Linked extends HashSlots {
  readonly links: Dag;
}

/** Turns child hashes into node numbers, and reports duplicates (verification step 6). It needs no hashing. */
export function linkNodes(bytes: Uint8Array, entries: Entries, findings: Findings): Linked {
  const count = entries.status.length;
  const slots = allocateSlots(bytes, count);
  const table = new HashTable(bytes, entries.starts, slots);
  const onDuplicate = (node: number, first: number) => reportDuplicate(entries.starts, node, first, findings);
  for (let first = 0; first < count; first += BATCH_SIZE) table.insertBatch(first, onDuplicate);
  const links = allocateDag(bytes, count);
  for (let first = 0; first < count; first += BATCH_SIZE / 2)
    linkBatch(bytes, entries, table, links, first, Math.min(first + BATCH_SIZE / 2, count));
  return { ...slots, links };
}

const childOffsets = new Uint32Array(BATCH_SIZE);
const children = new Int32Array(BATCH_SIZE);

function linkBatch(
  bytes: Uint8Array,
  { starts, status }: Entries,
  table: HashTable,
  { left, right }: Dag,
  first: number,
  end: number,
): void {
  const childCountOf = (node: number) => (status[node] === MALFORMED ? 0 : bytes[starts[node]! + NODE_HEAD_SIZE]!);
  prefetch(bytes, starts[first]!, starts[end]!);
  let count = 0;
  for (let node = first; node < end; node++) {
    for (let side = 0; side < childCountOf(node); side++) childOffsets[count++] = childOffset(starts[node]!, side);
  }
  table.findBatch(childOffsets.subarray(0, count), children);
  for (let node = first, next = 0; node < end; node++) {
    const absent = status[node] === MALFORMED ? UNKNOWN : NONE;
    left[node] = childCountOf(node) > 0 ? children[next++]! : absent;
    right[node] = childCountOf(node) > 1 ? children[next++]! : absent;
  }
}

/** Joins the links with the outcome of hashing. */
export function completeIndex(hashed: HashingJob, linked: Linked, fileDomain: string, sha256: Sha256): HashedNodes {
  const { bytes, starts, status, domain } = hashed;
  const { links } = linked;
  const byComputedHash = traceWrongHashes(hashed, sha256);
  const isDamaged = status.includes(WRONG_HASH);
  const index: HashedIndex = {
    ...linked,
    starts,
    status,
    domain,
    fileDomain,
    byComputedHash,
    dag: isDamaged ? allocateDag(bytes, status.length) : links,
  };
  const nodes = new HashedNodes(bytes, index, sha256);
  if (!isDamaged) return nodes;
  for (const [side, name] of (['left', 'right'] as const).entries()) {
    const [stored, trusted] = [links[name], index.dag[name]];
    for (let node = 0; node < status.length; node++) {
      const mayBeTraced = stored[node] === UNKNOWN && byComputedHash.size > 0 && status[node] !== MALFORMED;
      if (mayBeTraced) stored[node] = nodes.resolve(childOffset(starts[node]!, side));
      trusted[node] = status[node] === SOUND ? stored[node]! : UNKNOWN;
    }
  }
  return nodes;
}

function traceWrongHashes(job: HashingJob, sha256: Sha256): Map<string, number> {
  const traced = new Map<string, number>();
  let seen = 0;
  for (let node = job.status.indexOf(WRONG_HASH); node >= 0; node = job.status.indexOf(WRONG_HASH, node + 1)) {
    if (++seen > MAX_TRACED_WRONG_HASHES) return new Map();
    traced.set(toHex(computeHash(job.bytes, job, node, sha256, job.domain)), node);
  }
  return traced;
}

function allocateDag(bytes: Uint8Array, count: number): Dag {
  return {
    left: new Int32Array(memoryBeside(bytes, 4 * count)),
    right: new Int32Array(memoryBeside(bytes, 4 * count)),
  };
}

function reportDuplicate(starts: Uint32Array, node: number, first: number, findings: Findings): void {
  findings.add(
    'node-duplicate',
    { offset: starts[node]!, length: HASH_SIZE },
    () =>
      `Node ${node} has the same hash as node ${first} at ${hexOffset(starts[first]!)}; each node may be stored only once.`,
  );
}
