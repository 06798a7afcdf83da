// The editor's views look at values and their hashes. A source has none until it is evaluated, so they are given its
// draft: the values of those exports that come quickly.
import { toHex } from '../bytes/hex';
import type { ByteRange } from '../bytes/range';
import type { Sha256 } from '../bytes/sha256';
import { HASH_SIZE } from '../formats/arboricx/constants';
import { hashDag } from '../formats/arboricx/node-hash';
import type { Host } from '../formats/format';
import type { Programs } from '../inspection/structure';
import type { AnyInput } from './input';
import { LinkedProgram, type Values } from './linked-program';
import { readFiles } from './open';

/** A draft lies in no file. */
export const NOWHERE: ByteRange = { offset: 0, length: 0 };

export interface DraftValues extends Values {
  /** 32 bytes for each node. */
  readonly hashes: Uint8Array;
}

/** Of the first input's exports, and of the others' that it needs. */
export async function draftValues(inputs: readonly AnyInput[], host: Host): Promise<DraftValues> {
  const program = new LinkedProgram(await readFiles(inputs, 1, host));
  const file = program.lenders.files[0]!;
  const needed = program.linker.reach(file.module.definitions.map((definition) => ({ file, definition })))!;
  const values = await program.valuesOf((_, { definition }) => needed.has(definition));
  return { ...values, hashes: hashDag(values.dag, host.sha256) };
}

export function programsOfDraft({ dag, exports: values, hashes }: DraftValues, sha256: Sha256): Programs {
  const exports = values.map(({ name, node }) => ({ name, node, range: NOWHERE }));
  const hashOf = (node: number) => toHex(hashes.subarray(node * HASH_SIZE, (node + 1) * HASH_SIZE));
  function nodesWithPrefix(prefix: string, limit: number): number[] {
    const first = prefix.length < 2 ? undefined : parseInt(prefix.slice(0, 2), 16);
    const found: number[] = [];
    for (let node = 0; node < dag.left.length && found.length < limit; node++) {
      if ((first === undefined || hashes[node * HASH_SIZE] === first) && hashOf(node).startsWith(prefix))
        found.push(node);
    }
    return found;
  }
  return {
    dag,
    exports,
    defaultExport: exports[0],
    nodesWithPrefix,
    hashOf,
    knownHashOf: hashOf,
    nodeWithHash: (hash) => nodesWithPrefix(hash, 1)[0],
    entryOf: () => NOWHERE,
    nodeAt: () => undefined,
    parentsOf: () => [],
    mentionsOf: () => [],
    hashAll: (other) => hashDag(other, sha256),
  };
}
