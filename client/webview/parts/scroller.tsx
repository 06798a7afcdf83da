import type { ComponentChild, RefObject } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Severity } from '../../../shared/inspection/finding';
import { drag } from './input';
import { useSize } from './use-size';

const MIN_THUMB = 24;
/** In rows. Keeps the last row, and what underlines it, clear of the edge. */
const END_PADDING = 0.4;

export interface Scroller {
  readonly width: number;
  /** The rows to draw, and how far the first is above the top. */
  readonly first: number;
  readonly count: number;
  readonly shift: number;
  /** How many whole rows fit. */
  readonly page: number;
  readonly reveal: (row: number, where: 'nearest' | 'centre') => void;
  readonly scrollbar: (marks?: readonly { row: number; severity: Severity | 'match' }[]) => ComponentChild;
}

/** Scrolls by arithmetic, with a scrollbar of its own: no element could be as tall as a large file. */
export function useScroller(viewport: RefObject<HTMLElement | null>, rowCount: number, rowHeight: number): Scroller {
  const { width, height } = useSize(viewport);
  // In rows, so that it survives a change of font size.
  const [position, setPosition] = useState(0);
  const visible = height / rowHeight;
  const last = rowCount > visible ? rowCount - visible + END_PADDING : 0;
  const clamp = (row: number) => Math.max(0, Math.min(row, last));
  const top = clamp(position);

  useEffect(() => {
    const element = viewport.current;
    const onWheel = (event: WheelEvent) => {
      event.preventDefault();
      const rows = event.deltaY * [1 / rowHeight, 1, visible][event.deltaMode]! * (event.altKey ? 5 : 1);
      setPosition((current) => clamp(clamp(current) + rows));
    };
    element?.addEventListener('wheel', onWheel, { passive: false });
    return () => element?.removeEventListener('wheel', onWheel);
  }, [last, rowHeight]);

  const thumb = Math.max(MIN_THUMB, (height * visible) / rowCount);
  const travel = height - thumb;

  function grab(event: PointerEvent): void {
    event.preventDefault();
    event.stopPropagation();
    const track = (event.currentTarget as HTMLElement).getBoundingClientRect().top;
    const onThumb = event.clientY - track - (top / last) * travel;
    const grip = onThumb >= 0 && onThumb <= thumb ? onThumb : thumb / 2;
    const follow = ({ clientY }: PointerEvent) => setPosition(clamp(((clientY - track - grip) / travel) * last));
    if (grip !== onThumb) follow(event);
    drag(event, follow);
  }

  const first = Math.floor(top);
  return {
    width,
    first,
    count: Math.min(Math.ceil(top + visible), rowCount) - first,
    shift: Math.round((top - first) * rowHeight),
    page: Math.max(1, Math.floor(visible)),
    reveal: (row, where) =>
      setPosition((current) => {
        const from = clamp(current);
        if (row >= from && row + 1 <= from + visible) return from;
        if (where === 'centre') return Math.max(0, Math.round(row - visible / 3));
        return row < from ? row : row + 1 - visible + END_PADDING;
      }),
    scrollbar: (marks = []) =>
      last > 0 && (
        <div class="scrollbar" aria-hidden="true" onPointerDown={grab}>
          {marks.map(({ row, severity }) => (
            <div class={`mark ${severity}`} style={{ top: `${(row / rowCount) * (height - 3)}px` }} />
          ))}
          <div class="thumb" style={{ top: `${(top / last) * travel}px`, height: `${thumb}px` }} />
        </div>
      ),
  };
}
