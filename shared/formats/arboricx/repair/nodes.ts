import { viewOf } from '../../../bytes/memory';
import { between, endOf, slice, type ByteRange } from '../../../bytes/range';
import type { HashedBundle } from '../bundle';
import { HASH_SIZE, NODE_COUNT_SIZE, NODE_HEAD_SIZE } from '../constants';
import type { DigestedSection } from '../container/model';
import { payloadSize } from '../node-hash';
import { SOUND } from '../nodes/table';
import { childOffset, type HashedNodes } from '../nodes/hashed/table';
import { MAX_REBUILT_BYTES } from './limits';
import { LostNodes, type RebuiltNode } from './lost-nodes';
import { rediscover } from './rediscover';
import { rawReferencesOf } from '../manifest/references';
import { readRemnants, type PlacedNode } from './remnants';
import { bytesOf, keyOf, type Search } from './search';
import { entrySize } from './shapes';

/** Keeps the entries that match their hashes, and rebuilds what lies between them. */
export function repairNodes(work: Uint8Array, section: DigestedSection, bundle: HashedBundle, search: Search): boolean {
  const { nodes, manifest } = bundle;
  if (!nodes || nodes.index.domain !== nodes.domain || section.data.length < NODE_COUNT_SIZE) return false;
  const damaged = findDamage(nodes, section.data);
  if (!damaged) return false;

  const lost = new LostNodes(nodes, rawReferencesOf(manifest), damaged.gaps, search);
  const placed: PlacedNode[] = [];
  const gaps = readRemnants(lost, damaged.gaps, placed);
  const loose = gaps.length > 0 ? rediscover(lost, gaps) : [];
  if (!loose) return false;

  viewOf(work).setBigUint64(section.data.offset, BigInt(damaged.soundCount + placed.length + loose.length));
  for (const node of placed) writeEntry(work, node.offset, node);
  const digest = keyOf(section.digest.value);
  // Writers sort by hash, so the first order is nearly always the right one.
  loose.sort((a, b) => (a.hash < b.hash ? -1 : 1));
  do {
    if (!fill(work, gaps, loose)) search.spend(loose.length * entrySize(2));
    else if (search.matches(slice(work, section.data), digest)) return true;
  } while (!search.isSpent && nextOrder(loose));
  return false;
}

/** Undefined when there is too much of it. */
function findDamage(nodes: HashedNodes, data: ByteRange): { gaps: ByteRange[]; soundCount: number } | undefined {
  const { starts, status } = nodes.index;
  const tail = between(starts[nodes.count]!, endOf(data));
  const gaps: ByteRange[] = [];
  let size = tail.length;
  for (let node = 0; node < nodes.count && size <= MAX_REBUILT_BYTES; node++) {
    if (status[node] === SOUND) continue;
    const entry = nodes.entryOf(node);
    gaps.push(entry);
    size += entry.length;
  }
  if (size > MAX_REBUILT_BYTES) return undefined;
  return { gaps: tail.length > 0 ? [...gaps, tail] : gaps, soundCount: nodes.count - gaps.length };
}

/** False when, in this order, an entry would run over the end of a gap. */
function fill(work: Uint8Array, gaps: readonly ByteRange[], nodes: readonly RebuiltNode[]): boolean {
  let next = 0;
  for (const gap of gaps) {
    for (let at = gap.offset; at < endOf(gap);) {
      const node = nodes[next++]!;
      const size = entrySize(node.children.length);
      if (at + size > endOf(gap)) return false;
      writeEntry(work, at, node);
      at += size;
    }
  }
  return true;
}

function writeEntry(work: Uint8Array, at: number, { hash, children }: RebuiltNode): void {
  work.set(bytesOf(hash), at);
  viewOf(work).setUint32(at + HASH_SIZE, payloadSize(children.length));
  work[at + NODE_HEAD_SIZE] = children.length;
  children.forEach((child, side) => work.set(bytesOf(child), childOffset(at, side)));
}

/** Steps to the next permutation by hash. False after the last. */
function nextOrder(nodes: RebuiltNode[]): boolean {
  const pivot = nodes.findLastIndex((node, i) => i + 1 < nodes.length && node.hash < nodes[i + 1]!.hash);
  if (pivot < 0) return false;
  const successor = nodes.findLastIndex(({ hash }) => hash > nodes[pivot]!.hash);
  [nodes[pivot], nodes[successor]] = [nodes[successor]!, nodes[pivot]!];
  nodes.push(...nodes.splice(pivot + 1).reverse());
  return true;
}
