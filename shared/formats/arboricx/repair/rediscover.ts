import { endOf, type ByteRange } from '../../../bytes/range';
import { HASH_SIZE } from '../constants';
import { SOUND } from '../nodes/table';
import { childOffset } from '../nodes/hashed/table';
import type { LostNodes, RebuiltNode } from './lost-nodes';
import { entrySize } from './shapes';

/** A node that is shared more often than this is tried as a child before the others. */
const POPULAR = 2;

/**
 * Finds the nodes of which too little is left, by hashing every leaf, stem and fork that the known nodes can make
 * until the wanted hashes come up. Undefined unless the nodes it finds are just enough to fill the gaps.
 */
export function rediscover(lost: LostNodes, gaps: readonly ByteRange[]): RebuiltNode[] | undefined {
  let room = gaps.reduce((sum, { length }) => sum + length, 0);
  // A node that nothing names any more may still have its own hash.
  const targets = new Set([...lost.wanted, ...gaps.map(({ offset }) => lost.keyAt(offset))]);
  if (room > targets.size * entrySize(2) || !gaps.every(holdsWholeEntries)) return undefined;
  const found: RebuiltNode[] = [];
  for (const children of payloads(lost, gaps)) {
    if (room <= 0 || lost.search.isSpent) break;
    const hash = lost.hashOf(children);
    if (!targets.delete(hash)) continue;
    found.push({ hash, children });
    room -= entrySize(children.length);
  }
  return room === 0 ? found : undefined;
}

function holdsWholeEntries({ length }: ByteRange): boolean {
  for (let count = Math.ceil(length / entrySize(2)); count * entrySize(0) <= length; count++) {
    if ((length - count * entrySize(0)) % HASH_SIZE === 0) return true;
  }
  return false;
}

/** The likeliest first. */
function* payloads(lost: LostNodes, gaps: readonly ByteRange[]): Generator<string[]> {
  const { orphans, others } = rankChildren(lost);
  const { starts } = lost.nodes.index;
  const likely = [...new Set([...survivingChildren(lost, gaps), ...orphans, ...lost.wanted])];
  const hashes = [...new Set([...likely, ...lost.found.keys()])];
  const count = hashes.length + others.length;
  const hashAt = (i: number) => (hashes[i] ??= lost.keyAt(starts[others[i - (count - others.length)]!]!));

  yield [];
  for (let i = 0; i < count; i++) {
    const child = hashAt(i);
    yield [child];
    for (const sibling of likely.slice(0, i + 1))
      yield* [
        [child, sibling],
        [sibling, child],
      ];
  }
  for (let i = likely.length; i < count; i++) {
    for (let j = likely.length; j <= i; j++)
      yield* [
        [hashAt(i), hashAt(j)],
        [hashAt(j), hashAt(i)],
      ];
  }
}

/** Hashes of sound nodes that stand where the first entry of a gap, or its last, has a child. */
function survivingChildren(lost: LostNodes, gaps: readonly ByteRange[]): string[] {
  return gaps
    .filter(({ length }) => length >= entrySize(1))
    .flatMap((gap) => [childOffset(gap.offset, 0), endOf(gap) - HASH_SIZE])
    .map((offset) => lost.keyAt(offset))
    .filter((hash) => lost.soundNode(hash) !== undefined);
}

/** An orphan is a node that nothing names, so a lost node probably did. The others go by how often they are named. */
function rankChildren(lost: LostNodes): { orphans: string[]; others: number[] } {
  const { nodes } = lost;
  const { starts, status, links } = nodes.index;
  const parents = new Int32Array(nodes.count);
  const count = (node: number | undefined): void => {
    if (node !== undefined && node >= 0) parents[node]!++;
  };
  for (let node = 0; node < nodes.count; node++) {
    if (status[node] !== SOUND) continue;
    count(links.left[node]);
    count(links.right[node]);
  }
  for (const { offset } of lost.references) count(nodes.resolve(offset));
  for (const { children } of lost.found.values()) for (const child of children) count(lost.soundNode(child));

  const orphans: string[] = [];
  const popular: number[] = [];
  const rest: number[] = [];
  for (let node = 0; node < nodes.count; node++) {
    if (status[node] !== SOUND) continue;
    if (parents[node] === 0) orphans.push(lost.keyAt(starts[node]!));
    else (parents[node]! > POPULAR ? popular : rest).push(node);
  }
  return { orphans, others: popular.sort((a, b) => parents[b]! - parents[a]!).concat(rest) };
}
