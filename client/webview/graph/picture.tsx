import type { JSX, Ref } from 'preact';
import { classes } from '../parts/controls';
import { hoverOut, hoverOver } from '../parts/hover';
import type { Box, Drawing } from './layout';

export function boxId({ node }: Box): string {
  return `graph-node-${node.id}`;
}

export function isClosed({ node }: Box): boolean {
  return !node.children && (node.kind === 'stem' || node.kind === 'fork');
}

interface PictureProps {
  readonly drawing: Drawing;
  readonly selected: Box | undefined;
  readonly transform: string;
  readonly element: Ref<SVGGElement>;
  readonly onSelect: (box: Box) => void;
  readonly onToggle: (box: Box) => void;
}

export function Picture({ drawing, selected, transform, element, onSelect, onToggle }: PictureProps): JSX.Element {
  const id = selected?.node.id;
  return (
    <g ref={element} transform={transform}>
      <g aria-hidden="true">
        {drawing.edges.map(({ from, to, side, start, path }) => (
          <g class={classes('edge', side, (from === id || to === id) && 'touched')}>
            <path d={path} />
            {side !== 'only' && (
              <text x={start.x + (side === 'left' ? -7 : 7)} y={start.y + 9}>
                {side === 'left' ? 'L' : 'R'}
              </text>
            )}
          </g>
        ))}
      </g>
      {drawing.boxes.map((box) => {
        const { node, label, x, y, width, height } = box;
        const { entry } = node;
        return (
          <g
            key={node.id}
            id={boxId(box)}
            class={classes(
              'node',
              node.kind,
              node.name !== undefined ? 'named' : node.data !== undefined && 'data',
              node.likeness !== undefined && 'alike',
            )}
            role="treeitem"
            aria-label={`${label}, ${node.kind} ${node.hash.slice(0, 8)}`}
            aria-selected={box === selected}
            aria-expanded={node.children ? true : isClosed(box) ? false : undefined}
            transform={`translate(${x},${y})`}
            onClick={() => onSelect(box)}
            onDblClick={() => onToggle(box)}
            onPointerEnter={({ currentTarget }) => entry && hoverOver(currentTarget, { range: entry })}
            onPointerLeave={hoverOut}
          >
            <rect
              x={-width / 2}
              y={-height / 2}
              width={width}
              height={height}
              rx={node.kind === 'leaf' ? height / 2 : 4}
            />
            <text>{label}</text>
            {isClosed(box) && (
              <g class="expander" transform={`translate(0,${height / 2 + 5})`} onClick={() => onToggle(box)}>
                <circle r={7} />
                <path d="M-3.5,0H3.5M0,-3.5V3.5" />
              </g>
            )}
          </g>
        );
      })}
    </g>
  );
}
