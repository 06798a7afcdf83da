import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { contains } from '../../../shared/bytes/range';
import { namesByNode } from '../../../shared/inspection/node-names';
import type { ExportSummary } from '../../../shared/protocol/file-state';
import { file } from '../file';
import { send } from '../host';
import { IconButton, Notice } from '../parts/controls';
import { handleKey } from '../parts/input';
import { useRequest } from '../parts/use-request';
import { selectedCard, selectedRange, selection, selectRange } from '../selection';
import { useCamera } from './camera';
import { draw, drawToFit, type Box, type Drawing } from './layout';
import { boxId, isClosed, Picture } from './picture';
import { drawn, showInGraph } from './source';
import { svgFile } from './svg-file';

const ZOOM_STEP = 1.25;

export function GraphView(): JSX.Element {
  const viewport = useRef<HTMLDivElement>(null);
  const picture = useRef<SVGGElement>(null);
  const camera = useCamera(viewport);
  const exports = file.value?.exports?.filter(({ node }) => node !== undefined) ?? [];
  const source = drawn.value ?? (exports[0] && { root: { node: exports[0].node! } });
  const { result: graph, params, error } = useRequest('graph', source);
  // Until the user opens or closes a node, the picture has as many as can be read in the room that it has.
  const isFirstSight = !params?.open;
  const drawing = useMemo(
    () => graph && (isFirstSight ? drawToFit(graph, camera.canRead) : draw(graph)),
    [graph, isFirstSight && camera.size],
  );
  const boxes = drawing?.boxes ?? [];

  const [chosenId, setChosenId] = useState<number | undefined>(undefined);
  const selected =
    selection.value.origin === 'graph' ? boxes.find(({ node }) => node.id === chosenId) : boxAtSelection(boxes);

  const pivot = useRef<Box | undefined>(undefined);
  const opening = useRef<number[]>([]);
  const fitted = useRef('');
  useLayoutEffect(() => {
    if (!drawing || !camera.isReady) return;
    const moved = boxes.find(({ node }) => node.id === pivot.current?.node.id);
    const staysFitted = !camera.isMoved && (!moved || camera.canRead(drawing));
    if (fitted.current !== JSON.stringify(params?.root) || staysFitted) camera.fit(drawing);
    else if (moved) {
      camera.follow(pivot.current!, moved);
      const opened = drawing.edges.filter(({ from }) => opening.current.includes(from));
      const news = boxes.filter(({ node }) => opened.some(({ from, to }) => node.id === from || node.id === to));
      if (news.length > 0) camera.show(news);
    }
    [fitted.current, pivot.current] = [JSON.stringify(params?.root), undefined];
  }, [drawing, camera.size]);
  useLayoutEffect(() => selected && camera.reveal(selected), [selected?.node.id]);

  function select(box: Box | undefined): void {
    if (!box) return;
    setChosenId(box.node.id);
    selectRange(box.node.entry ?? selectedRange.value, 'graph');
  }

  function toggle(...targets: Box[]): void {
    if (!source) return;
    pivot.current = targets.length === 1 ? targets[0] : boxes[0];
    opening.current = targets.filter(isClosed).map(({ node }) => node.id);
    drawn.value = {
      root: source.root,
      open: boxes
        .filter((box) => (box.node.children !== undefined) !== targets.includes(box))
        .map(({ node }) => node.id),
    };
  }

  function onKeyDown(event: KeyboardEvent): void {
    const move = (direction: Direction) => () =>
      select(drawing && (selected ? neighbour(drawing, selected, direction) : boxes[0]));
    const toggleSelected = () => selected && toggle(selected);
    handleKey(event, {
      ArrowUp: move('parent'),
      ArrowDown: move('child'),
      ArrowLeft: move(-1),
      ArrowRight: move(1),
      Enter: toggleSelected,
      ' ': toggleSelected,
      '+': () => camera.zoom(ZOOM_STEP),
      '=': () => camera.zoom(ZOOM_STEP),
      '-': () => camera.zoom(1 / ZOOM_STEP),
    });
  }

  const exportIndex = source && !('resultId' in source.root) ? indexOfExport(exports, source.root) : -1;
  return (
    <div class="pane">
      <div class="toolbar">
        <select
          aria-label="Export to draw"
          value={exportIndex}
          onChange={({ currentTarget }) => {
            const { node, label } = exports[Number(currentTarget.value)]!;
            showInGraph({ node: node!, name: label });
          }}
        >
          {exportIndex < 0 && (
            <option value={-1} disabled>
              {source && 'resultId' in source.root ? 'Result' : `Node #${boxes[0]?.node.hash.slice(0, 8) ?? ''}`}
            </option>
          )}
          {exports.map(({ label }, index) => (
            <option value={index}>{label}</option>
          ))}
        </select>
        <IconButton
          icon="expand-all"
          label="Expand one level"
          disabled={!boxes.some(isClosed)}
          onClick={() => toggle(...boxes.filter(isClosed))}
        />
        <IconButton
          icon="target"
          label="Draw from the selected node"
          disabled={!selected}
          onClick={() => showInGraph({ ...source!.root, node: selected!.node.id })}
        />
        <IconButton icon="zoom-out" label="Zoom out" onClick={() => camera.zoom(1 / ZOOM_STEP)} />
        <IconButton icon="zoom-in" label="Zoom in" onClick={() => camera.zoom(ZOOM_STEP)} />
        <IconButton icon="screen-full" label="Fit to view" disabled={!drawing} onClick={() => camera.fit(drawing!)} />
        <IconButton
          icon="save"
          label="Save as SVG"
          disabled={!drawing}
          onClick={() =>
            send({
              type: 'saveSvg',
              svg: svgFile(picture.current!, drawing!),
              name: exports[exportIndex]?.label,
              suffix: 'resultId' in source!.root ? '-result' : `-${boxes[0]!.node.hash.slice(0, 8)}`,
            })
          }
        />
      </div>
      {error && <Notice severity="error">{error}</Notice>}
      {!source && <Notice>No export leads to a node. Select one in the structure, and choose Show in Graph.</Notice>}
      {graph?.isFull && (
        <Notice severity="info">The picture is full. To go further, select a node and draw from it.</Notice>
      )}
      <div
        class="viewport graph"
        ref={viewport}
        role="tree"
        tabIndex={0}
        aria-label="Graph"
        aria-activedescendant={selected && boxId(selected)}
        onKeyDown={onKeyDown}
        onPointerDown={camera.startPanning}
      >
        <svg role="group">
          {drawing && (
            <Picture
              drawing={drawing}
              selected={selected}
              transform={camera.transform}
              element={picture}
              onSelect={select}
              onToggle={toggle}
            />
          )}
        </svg>
      </div>
    </div>
  );
}

/** Of the exports that are this node, the one that was chosen, or else the one that every view prefers. */
function indexOfExport(exports: readonly ExportSummary[], root: { node: number; name?: string }): number {
  const named = exports.map(({ label, node }) => ({ name: label, node: node! }));
  const preferred = namesByNode(named, root.name === undefined ? [] : [root.name]).get(root.node);
  return named.findIndex(({ name, node }) => node === root.node && name === preferred);
}

/** The node that the selected bytes name, or else the one that they are part of. */
function boxAtSelection(boxes: readonly Box[]): Box | undefined {
  const card = selectedCard.value;
  const at = (offset: number | undefined) =>
    boxes.find(({ node: { entry } }) => entry && offset !== undefined && contains(entry, offset));
  return at(card?.target && 'offset' in card.target ? card.target.offset : undefined) ?? at(card?.offset);
}

type Direction = 'parent' | 'child' | -1 | 1;

function neighbour({ boxes, edges }: Drawing, from: Box, direction: Direction): Box | undefined {
  const { id } = from.node;
  if (typeof direction === 'number') {
    // Reading order, so that left and right alone reach every node.
    const ordered = boxes.toSorted((a, b) => a.y - b.y || a.x - b.x);
    return ordered[ordered.indexOf(from) + direction];
  }
  const next =
    direction === 'child' ? edges.find((edge) => edge.from === id)?.to : edges.find((edge) => edge.to === id)?.from;
  return boxes.find(({ node }) => node.id === next);
}
