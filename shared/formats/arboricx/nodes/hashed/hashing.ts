import { equalBytes } from '../../../../bytes/compare';
import { memoryBeside, viewOf } from '../../../../bytes/memory';
import type { Sha256 } from '../../../../bytes/sha256';
import { HASH_SIZE, NODE_HEAD_SIZE } from '../../constants';
import { HASH_DOMAINS } from '../../dialects';
import { HashInput, hashPayload } from '../../node-hash';
import { SOUND, WRONG_HASH, type Entries } from '../table';

/** With fewer nodes, one thread is done before a second has started. */
export const NODES_WORTH_SHARING = 100_000;
export const NODES_PER_BATCH = 4096;
const DOMAIN_SAMPLE = 9;

/** Checking every node's hash. Any number of threads may work on one job; each takes the next batch. */
export interface HashingJob extends Entries {
  readonly bytes: Uint8Array;
  readonly domain: string;
  readonly nextBatch: Int32Array;
}

export function planHashing(bytes: Uint8Array, entries: Entries, fileDomain: string, sha256: Sha256): HashingJob {
  return {
    ...entries,
    bytes,
    domain: guessDomain(bytes, entries, fileDomain, sha256),
    nextBatch: new Int32Array(memoryBeside(bytes, 4)),
  };
}

/** Verification step 9. Marks the nodes whose hash is wrong. */
export function workOnHashing(job: HashingJob, sha256: Sha256, progress?: (fraction: number) => void): void {
  const count = job.status.length;
  const input = new HashInput(job.domain);
  for (;;) {
    const first = Atomics.add(job.nextBatch, 0, 1) * NODES_PER_BATCH;
    if (first >= count) return;
    progress?.(first / count);
    hashBatch(job, first, Math.min(first + NODES_PER_BATCH, count), input, sha256);
  }
}

function hashBatch(
  { bytes, starts, status }: HashingJob,
  first: number,
  end: number,
  input: HashInput,
  sha256: Sha256,
): void {
  const file = viewOf(bytes);
  const payload = viewOf(input.payload);
  for (let node = first; node < end; node++) {
    if (status[node] !== SOUND) continue;
    const at = starts[node]!;
    const type = file.getUint8(at + NODE_HEAD_SIZE);
    payload.setUint8(0, type);
    for (let i = 1; i < type * HASH_SIZE; i += 4)
      payload.setInt32(i, file.getInt32(at + NODE_HEAD_SIZE + i, true), true);
    const digest = sha256.digestLatin1(input.inputs[type]!);
    let difference = 0;
    for (let i = 0; i < HASH_SIZE; i++) difference |= digest.charCodeAt(i) ^ bytes[at + i]!;
    if (difference !== 0) status[node] = WRONG_HASH;
  }
}

export function computeHash(
  bytes: Uint8Array,
  { starts }: Entries,
  node: number,
  sha256: Sha256,
  domain: string,
): Uint8Array {
  return hashPayload(bytes.subarray(starts[node]! + NODE_HEAD_SIZE, starts[node + 1]), sha256, domain);
}

export function storedHash(bytes: Uint8Array, { starts }: Entries, node: number): Uint8Array {
  return bytes.subarray(starts[node], starts[node]! + HASH_SIZE);
}

/** The file's domain, or another known one if most of the first few nodes were hashed under it. */
function guessDomain(bytes: Uint8Array, entries: Entries, fileDomain: string, sha256: Sha256): string {
  const sample = Array.from(entries.status.subarray(0, DOMAIN_SAMPLE).keys()).filter(
    (node) => entries.status[node] === SOUND,
  );
  const fits = (domain: string) =>
    sample.filter((node) =>
      equalBytes(computeHash(bytes, entries, node, sha256, domain), storedHash(bytes, entries, node)),
    ).length >
    sample.length / 2;
  return [fileDomain, ...HASH_DOMAINS].find(fits) ?? fileDomain;
}
