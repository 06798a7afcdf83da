import { memoryBeside } from '../../bytes/memory';
import type { Sha256 } from '../../bytes/sha256';
import { encodeUtf8 } from '../../bytes/text';
import { NONE, UNKNOWN, type Dag } from '../../calculus/dag';
import { HASH_DOMAIN, HASH_SIZE } from './constants';

/** For a type byte of 0, 1 or 2. */
export function payloadSize(type: number): number {
  return 1 + HASH_SIZE * type;
}

export function typeOf({ left, right }: Dag, node: number): number {
  return left[node] === NONE ? 0 : right[node] === NONE ? 1 : 2;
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

const HASHED = 1;
/** An UNKNOWN lies at or below the node. */
const UNHASHABLE = 2;

export interface NodeHashes {
  /** 32 bytes for each node. */
  readonly values: Uint8Array;
  /** 0 until the node has been looked at. */
  readonly states: Uint8Array;
}

/** In shared memory if `beside` is. */
export function spaceForHashes(count: number, beside: Uint8Array = new Uint8Array()): NodeHashes {
  const space = (size: number) => new Uint8Array(memoryBeside(beside, size));
  return { values: space(count * HASH_SIZE), states: space(count) };
}

/** Computes hashes as they are asked for. Threads may share `hashes`, since they can only write the same values. */
export class DagHasher {
  private readonly input: HashInput;
  private readonly pending: number[] = [];

  constructor(
    private readonly dag: Dag,
    private readonly sha256: Sha256,
    domain: string,
    readonly hashes: NodeHashes,
  ) {
    this.input = new HashInput(domain);
  }

  hasHash(node: number): boolean {
    return this.hashes.states[node] === HASHED;
  }

  /** False when more than `limit` nodes of the tree were still to do. */
  hashTree(root: number, limit = Infinity): boolean {
    const { pending, dag } = this;
    const { states } = this.hashes;
    if (states[root] !== 0) return true;
    pending.push(root);
    for (let entered = 1; pending.length > 0;) {
      const node = pending[pending.length - 1]!;
      const first = dag.left[node]!;
      const second = dag.right[node]!;
      const next = first >= 0 && states[first] === 0 ? first : second >= 0 && states[second] === 0 ? second : NONE;
      if (next === NONE) this.hashNode(pending.pop()!, first, second);
      else if (++entered <= limit) pending.push(next);
      else {
        pending.length = 0;
        return false;
      }
    }
    return true;
  }

  private hashNode(node: number, first: number, second: number): void {
    const { values, states } = this.hashes;
    if (this.isBroken(first) || this.isBroken(second)) {
      states[node] = UNHASHABLE;
      return;
    }
    const { payload, inputs } = this.input;
    const type = typeOf(this.dag, node);
    payload[0] = type;
    for (let i = 0; type > 0 && i < HASH_SIZE; i++) payload[1 + i] = values[first * HASH_SIZE + i]!;
    for (let i = 0; type > 1 && i < HASH_SIZE; i++) payload[1 + HASH_SIZE + i] = values[second * HASH_SIZE + i]!;
    const digest = this.sha256.digestLatin1(inputs[type]!);
    for (let i = 0; i < HASH_SIZE; i++) values[node * HASH_SIZE + i] = digest.charCodeAt(i);
    // Last, and atomically, so that another thread never takes half a hash for a whole one.
    Atomics.store(states, node, HASHED);
  }

  private isBroken(child: number): boolean {
    return child === UNKNOWN || (child >= 0 && this.hashes.states[child] === UNHASHABLE);
  }
}

/** The hash of every node, 32 bytes each. The dag has no UNKNOWN in it. */
export function hashDag(dag: Dag, sha256: Sha256, domain = HASH_DOMAIN): Uint8Array {
  const hasher = new DagHasher(dag, sha256, domain, spaceForHashes(dag.left.length));
  for (let node = 0; node < dag.left.length; node++) hasher.hashTree(node);
  return hasher.hashes.values;
}
