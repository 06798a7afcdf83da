import type { ByteRange } from '../bytes/range';
import { printable } from '../bytes/text';
import { NONE, UNKNOWN, type Tree } from '../calculus/dag';
import { hasAtMost, isTiny } from '../calculus/tiny';
import { dataLabel, literalOf } from '../calculus/values';
import type { Gist } from './gist';

/** More would be slow to lay out and impossible to read. */
export const MAX_GRAPH_NODES = 200;
const FIRST_SIGHT_NODES = 14;
const MAX_LABEL = 28;
const MAX_NAME = 40;
/** A larger function takes time to read, and its source would not fit a label. */
const MAX_READ_NODES = 100;

/** A tree to draw: part of a file, or a result. */
export interface GraphSource extends Tree {
  hashOf(node: number): string;
  nameOf(node: number): string | undefined;
  /** The name that another file gives to the same tree. */
  likenessOf(node: number): string | undefined;
  gistOf(node: number, maxLength: number): Gist | undefined;
  /** Undefined for a node that is not in the file. */
  entryOf(node: number): ByteRange | undefined;
}

export interface GraphNode {
  readonly id: number;
  readonly kind: 'leaf' | 'stem' | 'fork' | 'damaged';
  readonly hash: string;
  readonly name?: string;
  readonly data?: string;
  /** For a node with neither: the source of a small function, or else the name of an equal tree in another file. */
  readonly source?: string;
  readonly likeness?: string;
  readonly entry?: ByteRange;
  /** Present when it is drawn with its children, left first. UNKNOWN is one that the file lacks. */
  readonly children?: readonly number[];
}

export interface Graph {
  /** The root comes first. */
  readonly nodes: readonly GraphNode[];
  /** Some nodes were left closed to stay within MAX_GRAPH_NODES. */
  readonly isFull: boolean;
}

/** Draws the nodes in `open` with their children. Without it, opens a few levels and stops at names and data. */
export function graphOf(source: GraphSource, open?: readonly number[]): Graph {
  const { dag, root } = source;
  const wanted = open && new Set(open);
  const seen = new Set([root]);
  const nodes: GraphNode[] = [];
  // As an item of a list, even 1 is unlikely to be a piece of a program.
  const listItems = new Set<number>();
  let isFull = false;
  // A set iterates over what is added to it meanwhile, which makes this breadth first.
  for (const id of seen) {
    const sides = [dag.left[id]!, dag.right[id]!].filter((child) => child !== NONE);
    const kind =
      sides.length === 2 && sides.every((child) => child === UNKNOWN)
        ? 'damaged'
        : (['leaf', 'stem', 'fork'] as const)[sides.length]!;
    const name = source.nameOf(id);
    const tree = { dag, root: id };
    const data =
      kind === 'leaf'
        ? undefined
        : (dataLabel(tree, MAX_LABEL) ?? (listItems.has(id) ? literalOf(tree, MAX_LABEL) : undefined));
    if (data?.startsWith('[')) listItems.add(sides[0]!);
    const gloss = name === undefined && data === undefined && kind === 'fork' ? glossOf(source, id) : undefined;
    const isWanted =
      wanted?.has(id) ?? (id === root || (seen.size < FIRST_SIGHT_NODES && (name ?? data ?? gloss) === undefined));
    const fits = seen.size + sides.length <= MAX_GRAPH_NODES;
    const isOpen = isWanted && fits && (kind === 'stem' || kind === 'fork');
    isFull ||= isWanted && !fits;
    if (isOpen) for (const child of sides) if (child !== UNKNOWN) seen.add(child);
    nodes.push({
      id,
      kind,
      hash: source.hashOf(id),
      name: name && printable(name, MAX_NAME),
      data,
      ...gloss,
      entry: source.entryOf(id),
      children: isOpen ? sides : undefined,
    });
  }
  return { nodes, isFull };
}

function glossOf(source: GraphSource, id: number): Pick<GraphNode, 'source' | 'likeness'> | undefined {
  const tree = { dag: source.dag, root: id };
  const gist = hasAtMost(tree, MAX_READ_NODES) ? source.gistOf(id, MAX_LABEL) : undefined;
  if (gist?.kind === 'function' && !gist.cut) return { source: gist.text };
  const likeness = isTiny(tree) ? undefined : source.likenessOf(id);
  return likeness === undefined ? undefined : { likeness: printable(likeness, MAX_NAME) };
}
