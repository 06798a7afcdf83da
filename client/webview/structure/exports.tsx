import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { counted, grouped } from '../../../shared/bytes/quantity';
import type { Gist } from '../../../shared/inspection/gist';
import type { Measurement } from '../../../shared/protocol/server';
import type { ExportRow } from '../../../shared/protocol/views';
import { canEvaluate, file } from '../file';
import { showInGraph } from '../graph/source';
import { send } from '../host';
import { showView } from '../layout';
import { runExport } from '../panel/evaluation';
import { highlighted } from '../parts/code';
import { classes, Icon, IconButton, Link, Notice } from '../parts/controls';
import { handleKey, listKeys } from '../parts/input';
import { TextField } from '../parts/text-field';
import { useRequest } from '../parts/use-request';
import { useSize } from '../parts/use-size';
import { selectedRange, selectRange } from '../selection';

/** Each is read and measured, so they are asked for a screenful or two at a time. */
const BATCH = 50;
/** In a narrower table, the measures would leave no room for the values. */
const WIDTH_FOR_MEASURES = 560;

const ICONS = { function: 'symbol-function', data: 'symbol-constant' };

const filter = signal('');
const focusRequests = signal(0);

export function showExports(): void {
  showView('exports');
  focusRequests.value++;
}

export function ExportTable(): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  const hasMeasures = useSize(element).width >= WIDTH_FOR_MEASURES;
  const [batches, setBatches] = useState(1);
  const { result, error } = useRequest('exportRows', { filter: filter.value, start: 0, count: 0 });
  const [matching = 0, all] = [result?.total, file.value?.exportCount ?? 0];
  const left = matching - batches * BATCH;
  useLayoutEffect(() => setBatches(1), [filter.value]);

  const names = () => [...element.current!.querySelectorAll<HTMLElement>('tbody th button')];
  function onKeyDown(event: KeyboardEvent): void {
    const [buttons, row] = [names(), (event.target as Element).closest('tr')];
    const index = buttons.findIndex((name) => row?.contains(name));
    handleKey(
      event,
      listKeys(index, buttons.length, 10, (next) => choose(buttons[next])),
    );
  }

  return (
    <div class="pane" ref={element}>
      <div class="toolbar">
        <TextField
          label="Filter the exports"
          placeholder="Filter by name"
          text={filter}
          focusRequests={focusRequests.value}
          keys={() => ({ Escape: () => (filter.value = ''), ArrowDown: () => choose(names()[0]) })}
        />
        <span class="muted" role="status">
          {result && matching < all && `${grouped(matching)} of `}
          {counted(all, 'export')}
        </span>
      </div>
      <div class="scrolling">
        {error && <Notice severity="error">{error}</Notice>}
        <table class="table exports" aria-label="Exports" onKeyDown={onKeyDown}>
          {hasMeasures && (
            <thead>
              <tr>
                <th>Export</th>
                <th title="Distinct nodes">Nodes</th>
                <th class="size" title="Nodes when nothing is shared">
                  Tree size
                </th>
                <th title="Edges on the longest path">Depth</th>
                <td />
              </tr>
            </thead>
          )}
          {Array.from({ length: batches }, (_, batch) => (
            <Batch start={batch * BATCH} hasMeasures={hasMeasures} />
          ))}
        </table>
        {result?.total === 0 && all > 0 && <Notice>No export has that in its name.</Notice>}
        {left > 0 && (
          <Notice>
            <Link onClick={() => setBatches(batches + 1)}>
              Show {left > BATCH && `${BATCH} of `}the other {grouped(left)}
            </Link>
          </Notice>
        )}
      </div>
    </div>
  );
}

function choose(name: HTMLElement | undefined): void {
  name?.focus();
  name?.click();
}

function Batch({ start, hasMeasures }: { start: number; hasMeasures: boolean }): JSX.Element {
  const rows = useRequest('exportRows', { filter: filter.value, start, count: BATCH }).result?.rows ?? [];
  const nodes = rows.flatMap(({ node }) => node ?? []);
  const { result, isCurrent } = useRequest('measure', hasMeasures && nodes.length > 0 ? { nodes } : undefined);
  const read = useRequest('gists', { nodes });
  const gistOf = (node: number | undefined) =>
    node === undefined ? null : read.result?.[read.params!.nodes.indexOf(node)];
  const [chosen, setChosen] = useState(0);
  // Several exports may name the selected node.
  const isSelected = (row: ExportRow | undefined) => row?.range.offset === selectedRange.value.offset;
  const current = isSelected(rows[chosen]) ? chosen : rows.findIndex(isSelected);
  const measureOf = (node: number | undefined) =>
    node === undefined ? null : isCurrent ? result?.[nodes.indexOf(node)] : undefined;
  return (
    <tbody>
      {rows.map((row, index) => (
        <tr class={classes(index === current && 'current')} onClick={() => setChosen(index)}>
          <Name row={row} gist={gistOf(row.node)} isTabStop={index === Math.max(current, 0)} />
          {hasMeasures && <Measures measured={measureOf(row.node)} />}
          <Actions row={row} isTabStop={index === Math.max(current, 0)} />
        </tr>
      ))}
    </tbody>
  );
}

interface CellProps {
  readonly row: ExportRow;
  /** Tab stops in one row, and the arrow keys go to the others. */
  readonly isTabStop: boolean;
}

/** The gist is null for a damaged tree, and undefined while it is being read. */
function Name({ row: { label, range }, gist, isTabStop }: CellProps & { gist: Gist | null | undefined }): JSX.Element {
  const icon = gist ? ICONS[gist.kind] : gist === null ? 'circle-slash' : 'blank';
  return (
    <th scope="row">
      <button tabIndex={isTabStop ? 0 : -1} aria-description={gist?.kind} onClick={() => selectRange(range, 'jump')}>
        <Icon name={icon} />
        {label || '(no name)'}{' '}
        {gist?.kind === 'function' && <span class="code parameters">{gist.parameters.join(' ')}</span>}
        {gist?.kind === 'data' && <span class="code">= {highlighted(gist.text)}</span>}
      </button>
    </th>
  );
}

/** Null for a damaged tree, and undefined while it is being measured. */
function Measures({ measured }: { measured: Measurement | null | undefined }): JSX.Element {
  const blank = measured === null ? 'damaged' : '…';
  return (
    <>
      <td class="computed">{measured ? grouped(measured.distinctNodes) : blank}</td>
      <td class="computed">
        <div class="size">{measured?.treeSize ?? blank}</div>
      </td>
      <td class="computed">{measured ? grouped(measured.depth) : blank}</td>
    </>
  );
}

function Actions({ row: { name, label, expression, node }, isTabStop }: CellProps): JSX.Element {
  return (
    <td class="actions">
      <IconButton
        icon="code"
        label={`Show the source of ${label}`}
        isTabStop={isTabStop}
        disabled={!canEvaluate.value}
        onClick={() => send({ type: 'showSource', exportName: name })}
      />
      <IconButton
        icon="type-hierarchy-sub"
        label={`Draw ${label}`}
        isTabStop={isTabStop}
        disabled={node === undefined}
        onClick={() => showInGraph({ node: node!, name })}
      />
      <IconButton
        icon="play"
        label={`Evaluate ${label}`}
        isTabStop={isTabStop}
        disabled={!canEvaluate.value}
        onClick={() => runExport(expression)}
      />
    </td>
  );
}
