import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { FieldPath } from '../../../shared/inspection/locate';
import type { Row } from '../../../shared/inspection/rows';
import { file } from '../file';
import { request, send, showError } from '../host';
import { handleKey, listKeys } from '../parts/input';
import { useScroller } from '../parts/scroller';
import { useRequest } from '../parts/use-request';
import { remembered } from '../remembered';
import { jumpTo, selectedRange, selection, selectRange } from '../selection';
import { rowId, StructureRow } from './row';

const ROW_HEIGHT = 22;
const ROW_ALIGNMENT = 50;

/** What the user has expanded. Undefined until they do. */
const chosenExpansion = remembered<FieldPath[] | undefined>('expanded', undefined);

const isSamePath = (a: FieldPath, b: FieldPath) => a.join() === b.join();

interface Focus {
  readonly row: number;
  /** Undefined while the keyboard has moved to a row that has not come yet. */
  readonly path?: FieldPath;
  /** Expanded only to show the field under the cursor, and closed again when that moves on. */
  readonly revealed: readonly FieldPath[];
}

export function StructureTree(): JSX.Element {
  const viewport = useRef<HTMLDivElement>(null);
  const [focus, setFocus] = useState<Focus>({ row: 0, path: [0], revealed: [] });
  const [total, setTotal] = useState(0);
  const kept = chosenExpansion.value ?? file.value?.openGroups.map((index) => [index]) ?? [];
  const expanded = [...kept, ...focus.revealed];
  const scroller = useScroller(viewport, total, ROW_HEIGHT);

  const start = Math.max(0, (Math.floor(scroller.first / ROW_ALIGNMENT) - 1) * ROW_ALIGNMENT);
  const loaded = useRequest('rows', {
    expanded,
    start,
    count: (Math.ceil(scroller.page / ROW_ALIGNMENT) + 3) * ROW_ALIGNMENT,
  });
  const rowAt = (index: number): Row | undefined => loaded.result?.rows[index - (loaded.params?.start ?? 0)];
  useLayoutEffect(() => setTotal(loaded.result?.total ?? 0), [loaded.result?.total]);

  // A selection that was made here is followed too when the tree starts afresh, as after a reload.
  const hasChosen = useRef(false);
  const located = useRequest(
    'locate',
    selection.value.origin === 'structure' && hasChosen.current
      ? undefined
      : { expanded: kept, range: selectedRange.value },
  );
  useLayoutEffect(() => {
    if (!located.result || !located.isCurrent) return;
    const { row, path } = located.result;
    const ancestors = path.slice(1).map((_, depth) => path.slice(0, depth + 1));
    setFocus({ row, path, revealed: ancestors.filter((ancestor) => !kept.some((open) => isSamePath(open, ancestor))) });
  }, [located.result, located.isCurrent]);

  useLayoutEffect(() => {
    if (scroller.width > 0 && focus.row < total)
      scroller.reveal(focus.row, selection.value.origin === 'structure' ? 'nearest' : 'centre');
  }, [focus, focus.row < total, scroller.width]);

  function choose(index: number): void {
    const row = rowAt(index);
    hasChosen.current = true;
    setFocus({ ...focus, row: index, path: row?.path });
    if (row) selectRange(row, 'structure');
  }
  useLayoutEffect(() => {
    if (!focus.path && rowAt(focus.row)) choose(focus.row);
  });

  function toggle({ path, isExpanded }: Row): void {
    if (isExpanded === undefined) return;
    chosenExpansion.value = isExpanded ? expanded.filter((open) => !isSamePath(open, path)) : [...expanded, path];
    setFocus((current) => ({ ...current, revealed: [] }));
  }

  function open(row: Row): void {
    if (row.isPart)
      request('card', { path: row.path }).answer.then(
        (card) => card?.part && send({ type: 'openPart', ...card.part }),
        showError,
      );
    else if (row.target) jumpTo(row.target);
    else toggle(row);
  }

  function goToParent({ path }: Row): void {
    const parent = path.slice(0, -1);
    if (parent.length === 0) return;
    request('rowOf', { expanded, path: parent }).answer.then(choose, showError);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const row = rowAt(focus.row);
    handleKey(event, {
      ...listKeys(focus.row, total, scroller.page, choose),
      ...(row && {
        ArrowRight: () => (row.isExpanded ? choose(focus.row + 1) : toggle(row)),
        ArrowLeft: () => (row.isExpanded ? toggle(row) : goToParent(row)),
        ' ': () => toggle(row),
        Enter: () => open(row),
      }),
    });
  }

  const shown = Array.from({ length: scroller.count }, (_, i) => ({
    index: scroller.first + i,
    row: rowAt(scroller.first + i),
  }));
  const focused = shown.find(({ row }) => row && focus.path && isSamePath(row.path, focus.path))?.row;
  return (
    <div
      class="viewport tree"
      ref={viewport}
      role="tree"
      tabIndex={0}
      aria-label="Structure"
      aria-activedescendant={focused && rowId(focused)}
      data-vscode-context='{"webviewSection": "selection"}'
      onKeyDown={onKeyDown}
    >
      <div role="presentation" style={{ marginTop: `${-scroller.shift}px` }}>
        {shown.map(({ index, row }) =>
          row ? (
            <StructureRow
              key={rowId(row)}
              row={row}
              isSelected={row === focused}
              onSelect={() => choose(index)}
              onToggle={() => toggle(row)}
              onOpen={() => open(row)}
            />
          ) : (
            <div key={index} class="tree-row" />
          ),
        )}
      </div>
      {scroller.scrollbar()}
    </div>
  );
}
