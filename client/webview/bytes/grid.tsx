import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import { hexByte } from '../../../shared/bytes/hex';
import type { Card } from '../../../shared/inspection/card';
import { fileSize, findings } from '../file';
import { useMatched } from '../find/marks';
import { overview } from '../find/search';
import { request, showError } from '../host';
import { hoverOut, hoverOver } from '../parts/hover';
import { drag } from '../parts/input';
import { useScroller } from '../parts/scroller';
import { useSize } from '../parts/use-size';
import { jumpTo, moveCursor, selection, selectRange } from '../selection';
import { useHeldPage } from './held-page';
import { handleGridKey } from './keys';
import { EditingBadge, TypingHint } from './notices';
import { ByteRow, cellId } from './row';
import { column, handleClipboard, isEditing } from './typing';

const ROW_WIDTHS = [64, 48, 32, 24, 16, 8, 4];
/** In characters, as styles/bytes.css has them: the margin with the gaps and the scrollbar, and one byte in both columns. */
const FIXED_CHARACTERS = 14.5;
const CHARACTERS_PER_BYTE = 3.75;
const PROBE = '0000000000';

export function ByteGrid(): JSX.Element {
  const viewport = useRef<HTMLDivElement>(null);
  const probe = useRef<HTMLSpanElement>(null);
  const size = fileSize.value;
  const { cursor, origin } = selection.value;

  const font = useSize(probe);
  const rowHeight = font.height || 20;
  const characters = (useSize(viewport).width * PROBE.length) / font.width;
  const width = ROW_WIDTHS.find((bytes) => FIXED_CHARACTERS + bytes * CHARACTERS_PER_BYTE <= characters) ?? 4;
  const scroller = useScroller(viewport, Math.ceil(size / width), rowHeight);
  const { page, start } = useHeldPage({ offset: scroller.first * width, length: scroller.count * width });
  const matched = useMatched(page);
  const first = Math.floor(start / width);
  const count = Math.min(scroller.count, Math.ceil(size / width) - first);

  useLayoutEffect(() => {
    if (scroller.width > 0) scroller.reveal(Math.floor(cursor / width), origin === 'bytes' ? 'nearest' : 'centre');
  }, [cursor, origin === 'jump' && selection.value, width, scroller.width > 0]);
  useEffect(() => {
    // The keyboard works as soon as the editor has the focus.
    const takeFocus = () =>
      document.hasFocus() && document.activeElement === document.body && viewport.current?.focus();
    const ended = new AbortController();
    takeFocus();
    window.addEventListener('focus', takeFocus, ended);
    handleClipboard(() => document.activeElement === viewport.current, ended);
    return () => ended.abort();
  }, []);

  // A drag outlives the render that it began in.
  const latest = useRef({ scroller, width, rowHeight });
  latest.current = { scroller, width, rowHeight };

  function press(event: PointerEvent): void {
    const cell = cellOf(event);
    if (!cell) return;
    const offset = Number(cell.dataset.offset);
    const isInSelection = cell.classList.contains('selected');
    if (event.button !== 0 && isInSelection) return;
    const inText = cell.closest('.text') !== null;
    column.value = inText ? 'text' : 'hex';
    moveCursor(offset, event.shiftKey);
    if (event.button !== 0) return;
    if (event.ctrlKey || event.metaKey) {
      withCardAt(offset, ({ target }) => target && jumpTo(target));
      return;
    }
    const { left, width: cellWidth } = cell.parentElement!.firstElementChild!.getBoundingClientRect();
    drag(event, ({ clientX, clientY }) => {
      const now = latest.current;
      const row =
        now.scroller.first +
        Math.floor((clientY - viewport.current!.getBoundingClientRect().top + now.scroller.shift) / now.rowHeight);
      const inRow = Math.max(0, Math.min(Math.floor((clientX - left) / cellWidth), now.width - 1));
      moveCursor(Math.max(0, row * now.width + inRow), true);
    });
  }

  function hover(event: PointerEvent): void {
    const cell = cellOf(event);
    if (cell && event.buttons === 0) hoverOver(cell, { range: { offset: Number(cell.dataset.offset), length: 1 } });
    else hoverOut();
  }

  const isCursorShown = cursor >= first * width && cursor < Math.min((first + count) * width, size);
  return (
    <section
      class="bytes"
      aria-label="Bytes"
      style={{ '--bytes-per-row': String(width) }}
      data-vscode-context='{"webviewSection": "selection"}'
    >
      <span class="probe" aria-hidden="true" ref={probe}>
        {PROBE}
      </span>
      <div class="byte-row ruler" aria-hidden="true">
        <span class="margin">
          <EditingBadge />
        </span>
        <span class="hex">
          {Array.from({ length: width }, (_, i) => (
            <span class={i === cursor % width ? 'cell current' : 'cell'}>{hexByte(i)}</span>
          ))}
        </span>
      </div>
      <div
        class="viewport"
        ref={viewport}
        role="grid"
        tabIndex={0}
        aria-label="Bytes"
        aria-multiselectable="true"
        aria-readonly={!isEditing.value}
        aria-rowcount={Math.ceil(size / width)}
        aria-activedescendant={isCursorShown ? cellId(cursor) : undefined}
        onKeyDown={(event) => handleGridKey(event, width, scroller.page)}
        onPointerDown={press}
        onDblClick={(event) => cellOf(event) && withCardAt(cursor, (card) => selectRange(card, 'bytes'))}
        onPointerOver={hover}
        onPointerLeave={hoverOut}
      >
        <div role="rowgroup" style={{ transform: `translateY(${-scroller.shift}px)` }}>
          {Array.from({ length: count }, (_, i) => (
            // A jump reuses every row, and a short scroll moves only those that come into view.
            <ByteRow
              key={(first + i) % (scroller.page + 2)}
              start={(first + i) * width}
              width={width}
              page={page}
              matched={matched}
            />
          ))}
        </div>
        {scroller.scrollbar([
          ...overview.value.map((offset) => ({ row: offset / width, severity: 'match' as const })),
          ...findings.value
            .filter(({ length }) => length > 0)
            .map(({ offset, severity }) => ({ row: offset / width, severity })),
        ])}
      </div>
      <TypingHint />
    </section>
  );
}

function cellOf({ target }: Event): HTMLElement | null {
  return (target as Element).closest('[data-offset]');
}

function withCardAt(offset: number, use: (card: Card) => unknown): void {
  request('card', { range: { offset, length: 1 } }).answer.then((card) => card && use(card), showError);
}
