import type { Signal } from '@preact/signals';
import type { ComponentChild, JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { collapsed, maximised, type PaneId } from '../layout';
import { classes } from './controls';
import { drag, handleKey } from './input';

interface Part {
  readonly holds: readonly PaneId[];
  /** The pane whose collapsing shrinks the part to a strip. */
  readonly collapsesWith?: PaneId;
}

interface SplitProps {
  readonly label: string;
  readonly direction: 'row' | 'column';
  /** The first part's share, in percent. */
  readonly share: Signal<number>;
  readonly parts: readonly [Part, Part];
  readonly children: [ComponentChild, ComponentChild];
}

export function Split({ label, direction, share, parts, children: [first, second] }: SplitProps): JSX.Element {
  const container = useRef<HTMLDivElement>(null);
  const isRow = direction === 'row';
  const resize = (percent: number) => (share.value = Math.round(Math.max(10, Math.min(percent, 90)) * 10) / 10);

  function grab(start: PointerEvent): void {
    start.preventDefault();
    const { left, top, width, height } = container.current!.getBoundingClientRect();
    drag(start, ({ clientX, clientY }) => resize(100 * (isRow ? (clientX - left) / width : (clientY - top) / height)));
  }

  const nudge = (by: number) => () => resize(share.value + by);
  const filling = parts.findIndex(({ holds }) => maximised.value && holds.includes(maximised.value));
  const shrunk = parts.findIndex(({ collapsesWith }) => collapsesWith && collapsed.value.includes(collapsesWith));
  const isShared = Boolean(second) && filling < 0 && shrunk < 0;
  return (
    <div class={`split ${direction}`} ref={container}>
      <div
        class={classes('split-part', shrunk === 0 && 'shrunk')}
        style={{ flex: isShared ? `0 0 ${share.value}%` : undefined }}
        hidden={Boolean(second) && filling === 1}
      >
        {first}
      </div>
      {isShared && (
        <div
          class="sash"
          role="separator"
          tabIndex={0}
          aria-label={label}
          aria-orientation={isRow ? 'vertical' : 'horizontal'}
          aria-valuenow={Math.round(share.value)}
          onPointerDown={grab}
          onKeyDown={(event) =>
            handleKey(event, { ArrowLeft: nudge(-3), ArrowUp: nudge(-3), ArrowRight: nudge(3), ArrowDown: nudge(3) })
          }
        />
      )}
      {second && (
        <div class={classes('split-part', shrunk === 1 && 'shrunk')} hidden={filling === 0}>
          {second}
        </div>
      )}
    </div>
  );
}
