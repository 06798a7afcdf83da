import type { JSX } from 'preact';
import type { Row } from '../../../shared/inspection/rows';
import { classes, Icon, SeverityIcon } from '../parts/controls';
import { hoverOut, hoverOver } from '../parts/hover';
import { jumpTo } from '../selection';

const INDENT = 12;

export function rowId({ path }: Pick<Row, 'path'>): string {
  return `field-${path.join('-')}`;
}

interface RowProps {
  readonly row: Row;
  readonly isSelected: boolean;
  readonly onSelect: () => void;
  readonly onToggle: () => void;
  readonly onOpen: () => void;
}

export function StructureRow({ row, isSelected, onSelect, onToggle, onOpen }: RowProps): JSX.Element {
  const { path, name, kind, value, note, isExpanded, severity, target } = row;
  return (
    <div
      id={rowId(row)}
      class={classes('tree-row', severity && `has-${severity}`)}
      role="treeitem"
      aria-level={path.length}
      aria-posinset={path.at(-1)! + 1}
      aria-setsize={row.siblingCount}
      aria-expanded={isExpanded}
      aria-selected={isSelected}
      style={{ paddingLeft: `${4 + INDENT * (path.length - 1)}px` }}
      onPointerDown={onSelect}
      onDblClick={onOpen}
    >
      <span class="twistie" onClick={onToggle} onDblClick={(event) => event.stopPropagation()}>
        {isExpanded === undefined ? (
          <span class={`swatch kind-${kind}`} />
        ) : (
          <Icon name={isExpanded ? 'chevron-down' : 'chevron-right'} />
        )}
      </span>
      <span
        class="label"
        onPointerEnter={({ currentTarget }) => hoverOver(currentTarget, { path })}
        onPointerLeave={hoverOut}
      >
        <span class="name">{name}</span>{' '}
        {value !== undefined && (
          <span class={classes('value code', target && 'linked')} onClick={() => target && jumpTo(target)}>
            {value}
          </span>
        )}{' '}
        {note && <span class="note">{note}</span>}
      </span>
      {row.isPart && (
        <span class="open-part" title="Open" onClick={onOpen}>
          <Icon name="go-to-file" />
        </span>
      )}
      {severity && <SeverityIcon severity={severity} />}
    </div>
  );
}
