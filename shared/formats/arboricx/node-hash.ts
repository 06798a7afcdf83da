import type { Sha256 } from '../../bytes/sha256';
import { encodeUtf8 } from '../../bytes/text';
import { NONE, type Dag } from '../../calculus/dag';
import { HASH_DOMAIN, HASH_SIZE } from './constants';

/** For a type byte of 0, 1 or 2. */
export function payloadSize(type: number): number {
  return 1 + HASH_SIZE * type;
}

/** Space for hashing many nodes without allocating: fill `payload`, then hash `inputs[type]`. */
export class HashInput {
  readonly payload: Uint8Array;
  readonly inputs: readonly Uint8Array[];

  constructor(domain = HASH_DOMAIN) {
    const prefix = encodeUtf8(`${domain}\0`);
    const space = new Uint8Array(prefix.length + payloadSize(2));
    space.set(prefix);
    this.payload = space.subarray(prefix.length);
    this.inputs = [0, 1, 2].map((type) => space.subarray(0, prefix.length + payloadSize(type)));
  }
}

/** Section 7 of the specification. */
export function hashPayload(payload: Uint8Array, sha256: Sha256, domain = HASH_DOMAIN): Uint8Array {
  const prefix = encodeUtf8(`${domain}\0`);
  const input = new Uint8Array(prefix.length + payload.length);
  input.set(prefix);
  input.set(payload, prefix.length);
  return sha256.digest(input);
}

/** The hash of every node, 32 bytes each. The dag has no UNKNOWN in it. */
export function hashDag({ left, right }: Dag, sha256: Sha256): Uint8Array {
  const hashes = new Uint8Array(left.length * HASH_SIZE);
  const isHashed = new Uint8Array(left.length);
  const { payload, inputs } = new HashInput();
  const pending: number[] = [];
  for (let start = 0; start < left.length; start++) {
    if (!isHashed[start]) pending.push(start);
    while (pending.length > 0) {
      const node = pending[pending.length - 1]!;
      const first = left[node]!;
      const second = right[node]!;
      if (first !== NONE && !isHashed[first]) pending.push(first);
      else if (second !== NONE && !isHashed[second]) pending.push(second);
      else {
        const type = first === NONE ? 0 : second === NONE ? 1 : 2;
        payload[0] = type;
        for (let i = 0; type > 0 && i < HASH_SIZE; i++) payload[1 + i] = hashes[first * HASH_SIZE + i]!;
        for (let i = 0; type > 1 && i < HASH_SIZE; i++) payload[1 + HASH_SIZE + i] = hashes[second * HASH_SIZE + i]!;
        const digest = sha256.digestLatin1(inputs[type]!);
        for (let i = 0; i < HASH_SIZE; i++) hashes[node * HASH_SIZE + i] = digest.charCodeAt(i);
        isHashed[node] = 1;
        pending.pop();
      }
    }
  }
  return hashes;
}
