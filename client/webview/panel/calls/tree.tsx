import { Fragment, type JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { counted, grouped } from '../../../../shared/bytes/quantity';
import { printable } from '../../../../shared/bytes/text';
import type { CallNode } from '../../../../shared/protocol/calls';
import { highlighted } from '../../parts/code';
import { Icon, IconButton, Notice } from '../../parts/controls';
import { handleKey, listKeys } from '../../parts/input';
import { propose, stepThrough } from '../evaluation';
import { Share } from './share';
import {
  expanded,
  filter,
  goToDefinition,
  lists,
  loadMore,
  showCallsOf,
  toggle,
  withExpression,
  type ListId,
} from './state';

const INDENT = 12;
/** Deeper rows are indented no further, so that they keep room for their text. */
const MOST_INDENTS = 16;
const ROWS_PER_PAGE = 10;

/** A call, or the end of a list that has more. */
type Row = { readonly path: string; readonly level: number } & (
  { readonly call: CallNode } | { readonly list: ListId; readonly left: number; readonly isLoading: boolean }
);

function visibleRows(): Row[] {
  const rowsOf = (list: ListId, path: string, level: number): Row[] => {
    const { calls, total, isLoading = false } = lists.value.get(list) ?? { calls: [], total: 0 };
    const rows: Row[] = calls.map((call) => ({ path: `${path}/${call.id}`, level, call }));
    const left = total - calls.length;
    return left > 0 || isLoading ? [...rows, { path: `${path}/more`, level, list, left, isLoading }] : rows;
  };
  const rows: Row[] = [];
  const pending = rowsOf(filter.value ?? 0, filter.value === undefined ? '' : 'of', 1).reverse();
  for (let row = pending.pop(); row; row = pending.pop()) {
    rows.push(row);
    if (!('call' in row) || !expanded.value.has(row.path)) continue;
    for (const inner of rowsOf(row.call.id, row.path, row.level + 1).reverse()) pending.push(inner);
  }
  return rows;
}

export function CallTreeView({ steps }: { steps: number }): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  const [selected, setSelected] = useState('');
  const rows = visibleRows();
  const index = Math.max(
    0,
    rows.findIndex(({ path }) => path === selected),
  );
  useLayoutEffect(() => element.current?.children[index]?.scrollIntoView({ block: 'nearest' }), [selected]);
  const current = rows[index];
  if (!current) return <Notice>No named function was called.</Notice>;

  const activate = (row: Row) => ('call' in row ? toggle(row.path, row.call) : loadMore(row.list));
  const isOpen = expanded.value.has(current.path);
  const keys = {
    ...listKeys(index, rows.length, ROWS_PER_PAGE, (next) => setSelected(rows[next]!.path)),
    ArrowRight: () => (isOpen ? setSelected(rows[index + 1]!.path) : activate(current)),
    ArrowLeft: () =>
      isOpen ? activate(current) : current.level > 1 && setSelected(current.path.replace(/\/\w+$/, '')),
    Enter: () => activate(current),
    ' ': () => activate(current),
    F12: () => 'call' in current && goToDefinition(current.call.definition),
  };
  return (
    <div
      class="scrolling tree call-tree"
      ref={element}
      role="tree"
      tabIndex={0}
      aria-label="Calls"
      aria-activedescendant={`call-row-${index}`}
      onKeyDown={(event) => event.target === element.current && handleKey(event, keys)}
    >
      {rows.map((row, at) => (
        <div
          key={row.path}
          id={`call-row-${at}`}
          class="tree-row"
          role="treeitem"
          aria-level={row.level}
          aria-selected={at === index}
          aria-expanded={'call' in row && row.call.callCount > 0 ? expanded.value.has(row.path) : undefined}
          style={{ paddingLeft: `${6 + INDENT * Math.min(row.level - 1, MOST_INDENTS)}px` }}
          onClick={() => {
            setSelected(row.path);
            activate(row);
          }}
        >
          {'call' in row ? (
            <CallRow call={row.call} isOpen={expanded.value.has(row.path)} isCurrent={at === index} whole={steps} />
          ) : (
            <>
              <span class="twistie">{row.isLoading && <Icon name="loading codicon-modifier-spin" />}</span>
              {row.isLoading ? (
                'Running again…'
              ) : (
                <span class="linked">Show more of the other {grouped(row.left)}</span>
              )}
            </>
          )}
        </div>
      ))}
    </div>
  );
}

interface CallRowProps {
  readonly call: CallNode;
  readonly isOpen: boolean;
  readonly isCurrent: boolean;
  readonly whole: number;
}

function CallRow({ call, isOpen, isCurrent, whole }: CallRowProps): JSX.Element {
  const { parameters, result, callCount, unmatched } = call;
  const name = printable(call.name);
  const lines = call.arguments.map((value, at) => `${parameters[at] ?? `argument ${at + 1}`} = ${value}`);
  const action = (icon: string, label: string, onClick: () => void) => (
    <IconButton icon={icon} label={label} isTabStop={isCurrent} onClick={onClick} />
  );
  return (
    <>
      <span class="twistie">{callCount > 0 && <Icon name={isOpen ? 'chevron-down' : 'chevron-right'} />}</span>
      <span
        class="code call-text"
        title={[name, ...lines, `gives ${result}`, `makes ${counted(callCount, 'call')}`].join('\n')}
      >
        <span class="callee">{name}</span>
        <span class="arguments">
          {call.arguments.map((value, at) => (
            <Fragment key={at}>
              {' '}
              <span data-parameter={parameters[at]}>{highlighted(value)}</span>
            </Fragment>
          ))}
        </span>
        <span class="returned"> = {highlighted(result)}</span>
      </span>
      {call.hasUnmatched && (
        <span class="unmatched" title={unmatched === undefined ? 'In a call within it, a case had no arm' : undefined}>
          <Icon name="warning warning" />
          {unmatched !== undefined && ` no arm matched ${unmatched}`}
        </span>
      )}
      <span class="call-actions">
        {action('filter', 'Show All Calls of This Function', () => showCallsOf(call.name))}
        {action('go-to-file', 'Go to Definition', () => goToDefinition(call.definition))}
        {action('insert', 'Put on the Evaluate Line', () => withExpression(call, propose))}
        {action('debug-step-over', 'Step Through This Call', () => withExpression(call, stepThrough))}
      </span>
      <Share steps={call.steps} whole={whole} />
    </>
  );
}
