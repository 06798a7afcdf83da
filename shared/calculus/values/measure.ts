import { counted } from '../../bytes/quantity';
import { NONE, type Dag, type Tree } from '../dag';
import { childrenFirst } from '../walk';

/** An exact count keeps a big integer at every large node. Where those could take more bits than this, it is rounded. */
export const MAX_EXACT_SIZE_BITS = 2 ** 30;

/** A size is a float times 2 to the power of a multiple of this, since a float alone ends at 2¹⁰²⁴. */
const SCALE_BITS = 512;
const SCALE = 2 ** SCALE_BITS;

export interface Measures {
  distinctNodes: number;
  /** The nodes it has when nothing is shared. */
  treeSize: bigint;
  /** False when `treeSize` is rounded. */
  isExact: boolean;
  /** The edges on its longest path. */
  depth: number;
}

/** Undefined when part of the tree is unknown. */
export function measure({ dag, root }: Tree): Measures | undefined {
  const order = childrenFirst(dag, [root]);
  if (!order) return undefined;
  const depths = new Int32Array(dag.left.length);
  const sizes = new Float64Array(dag.left.length);
  const scales = new Int32Array(dag.left.length);
  const sizeAt = (node: number, scale: number) => {
    if (node === NONE) return 0;
    return scales[node] === scale ? sizes[node]! : sizes[node]! / SCALE ** (scale - scales[node]!);
  };
  for (const node of order) {
    const left = dag.left[node]!;
    const right = dag.right[node]!;
    if (left === NONE) {
      sizes[node] = 1;
      continue;
    }
    const last = right === NONE ? left : right;
    depths[node] = 1 + Math.max(depths[left]!, depths[last]!);
    const scale = Math.max(scales[left]!, scales[last]!);
    const size = (scale === 0 ? 1 : 0) + sizeAt(left, scale) + sizeAt(right, scale);
    const overflows = size >= SCALE * 2 ** 64;
    sizes[node] = overflows ? size / SCALE : size;
    if (overflows || scale > 0) scales[node] = overflows ? scale + 1 : scale;
  }
  const rounded = BigInt(sizes[root]!) << BigInt(SCALE_BITS * scales[root]!);
  const isLarge = (node: number) => scales[node]! > 0 || sizes[node]! > Number.MAX_SAFE_INTEGER;
  const largeCount = isLarge(root) ? order.reduce((count, node) => count + Number(isLarge(node)), 0) : 0;
  const isExact = largeCount * (Math.log2(sizes[root]!) + SCALE_BITS * scales[root]!) <= MAX_EXACT_SIZE_BITS;
  const treeSize = isExact && largeCount > 0 ? exactSize(dag, order, sizes, isLarge) : rounded;
  return { distinctNodes: order.length, treeSize, isExact, depth: depths[root]! };
}

/** Counts again with big integers, at the nodes where `sizes` has lost digits. */
function exactSize(
  { left, right }: Dag,
  order: Int32Array,
  sizes: Float64Array,
  isLarge: (node: number) => boolean,
): bigint {
  const large: bigint[] = [];
  const places = new Int32Array(left.length);
  const sizeOf = (node: number) => (node === NONE ? 0n : isLarge(node) ? large[places[node]!]! : BigInt(sizes[node]!));
  for (const node of order) {
    if (isLarge(node)) places[node] = large.push(1n + sizeOf(left[node]!) + sizeOf(right[node]!)) - 1;
  }
  return large.at(-1)!;
}

/** Such as "1,234 nodes" or "about 3.2 × 10^60 nodes". */
export function describeTreeSize(size: bigint): string {
  if (size <= Number.MAX_SAFE_INTEGER) return counted(size, 'node');
  // Decimal digits of a huge number are slow to get; hex digits are not.
  const hex = size.toString(16);
  const log = Math.log10(parseInt(hex.slice(0, 12), 16)) + (hex.length - 12) * Math.log10(16);
  const [digits, carry] = (10 ** (log % 1)).toExponential(1).split('e');
  return `about ${digits!} × 10^${Math.floor(log) + Number(carry)} nodes`;
}
