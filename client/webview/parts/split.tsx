import type { Signal } from '@preact/signals';
import type { ComponentChild, JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { drag, handleKey } from './input';

interface SplitProps {
  readonly label: string;
  readonly direction: 'row' | 'column';
  /** The first part's share, in percent. */
  readonly share: Signal<number>;
  readonly children: [ComponentChild, ComponentChild];
}

export function Split({ label, direction, share, children: [first, second] }: SplitProps): JSX.Element {
  const container = useRef<HTMLDivElement>(null);
  const isRow = direction === 'row';
  const resize = (percent: number) => (share.value = Math.round(Math.max(10, Math.min(percent, 90)) * 10) / 10);

  function grab(start: PointerEvent): void {
    start.preventDefault();
    const { left, top, width, height } = container.current!.getBoundingClientRect();
    drag(start, ({ clientX, clientY }) => resize(100 * (isRow ? (clientX - left) / width : (clientY - top) / height)));
  }

  const nudge = (by: number) => () => resize(share.value + by);
  return (
    <div class={`split ${direction}`} ref={container}>
      <div class="split-part" style={{ flex: `0 0 ${second ? share.value : 100}%` }}>
        {first}
      </div>
      {second && (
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
      {second && <div class="split-part">{second}</div>}
    </div>
  );
}
