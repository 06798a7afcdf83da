import { Graph as Dagre, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from '@dagrejs/dagre';
import type { Graph, GraphNode } from '../../../shared/inspection/graph';

const NODE_HEIGHT = 24;
const CHARACTER_WIDTH = 7.3;
const PADDING = 16;
const SHAPES = { leaf: '△', stem: 'stem', fork: 'fork', damaged: 'damaged' };

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Box extends Point {
  readonly node: GraphNode;
  readonly label: string;
  readonly width: number;
  readonly height: number;
}

export interface Edge {
  readonly from: number;
  readonly to: number;
  readonly side: 'left' | 'right' | 'only';
  readonly start: Point;
  readonly path: string;
}

export interface Drawing {
  readonly boxes: readonly Box[];
  readonly edges: readonly Edge[];
  readonly width: number;
  readonly height: number;
}

export function draw({ nodes }: Graph): Drawing {
  const graph = new Dagre<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true }).setGraph({
    nodesep: 18,
    edgesep: 10,
    ranksep: 30,
    marginx: 12,
    marginy: 12,
  });
  const sized = nodes.map((node) => {
    const label = labelOf(node);
    return {
      node,
      label,
      width: Math.max(NODE_HEIGHT + 4, Math.ceil(columnsOf(label) * CHARACTER_WIDTH) + PADDING),
      height: NODE_HEIGHT,
    };
  });
  for (const { node, width, height } of sized) graph.setNode(String(node.id), { width, height });
  const links = nodes.flatMap(({ id, children = [] }) =>
    children.flatMap((to, index) =>
      to < 0 ? [] : ({ from: id, to, side: children.length === 1 ? 'only' : index === 0 ? 'left' : 'right' } as const),
    ),
  );
  for (const { from, to, side } of links) graph.setEdge(String(from), String(to), {}, side);
  // Dagre's first order is depth first, which keeps left children on the left; improving on it would mirror them.
  layout(graph, { disableOptimalOrderHeuristic: true });

  const boxes = new Map(
    sized.map((box) => [
      box.node.id,
      { ...box, x: graph.node(String(box.node.id)).x!, y: graph.node(String(box.node.id)).y! },
    ]),
  );
  const edges = links.map((link) => {
    const [from, to] = [boxes.get(link.from)!, boxes.get(link.to)!];
    const start = { x: from.x + { left: -10, only: 0, right: 10 }[link.side], y: from.y + NODE_HEIGHT / 2 };
    const waypoints = graph.edge(String(link.from), String(link.to), link.side).points!.slice(1, -1);
    // Dagre puts every other point between two ranks, where a curve needs none.
    const points = [start, ...waypoints.filter((_, index) => index % 2 === 1), { x: to.x, y: to.y - NODE_HEIGHT / 2 }];
    return { ...link, start, path: curveThrough(points) };
  });
  return { boxes: [...boxes.values()], edges, width: graph.graph().width!, height: graph.graph().height! };
}

/** Draws as many of the graph's open nodes, from the root on, as leave a drawing that `fits`. */
export function drawToFit(graph: Graph, fits: (drawing: Drawing) => boolean): Drawing {
  const open = graph.nodes.filter(({ children }) => children);
  for (let count = open.length; ; count--) {
    const kept = open.slice(0, count);
    const reached = new Set(kept.flatMap(({ children = [] }) => children));
    const nodes = graph.nodes
      .filter(({ id }, index) => index === 0 || reached.has(id))
      .map((node) => (kept.includes(node) ? node : { ...node, children: undefined }));
    const drawing = draw({ ...graph, nodes });
    if (count <= 1 || fits(drawing)) return drawing;
  }
}

function labelOf({ kind, name, data, source, likeness, children }: GraphNode): string {
  const label = [name, data].filter(Boolean).join(' = ') || (source ?? (likeness ? `like ${likeness}` : SHAPES[kind]));
  return children?.some((child) => child < 0) ? `${label}, child missing` : label;
}

/** East Asian characters and emoji take two columns. */
function columnsOf(text: string): number {
  return Array.from(text).reduce((columns, character) => columns + (character >= '\u2e80' ? 2 : 1), 0);
}

function curveThrough(points: readonly Point[]): string {
  return points
    .map(({ x, y }, index) => {
      const previous = points[index - 1];
      return previous ? `C${previous.x},${(previous.y + y) / 2} ${x},${(previous.y + y) / 2} ${x},${y}` : `M${x},${y}`;
    })
    .join('');
}
