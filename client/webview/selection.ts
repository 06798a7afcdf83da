import { computed, effect, signal } from '@preact/signals';
import { between, endOf, type ByteRange } from '../../shared/bytes/range';
import type { Card } from '../../shared/inspection/card';
import type { Target } from '../../shared/inspection/field';
import { fileSize, findings } from './file';
import { send } from './host';
import { maximised, sideTab, uncover } from './layout';
import { remembered } from './remembered';

const MAX_HISTORY = 100;

export interface Selection {
  readonly anchor: number;
  readonly cursor: number;
  /** The view that made it need not follow it. A jump is centred, and can be gone back from. */
  readonly origin: 'start' | 'bytes' | 'structure' | 'graph' | 'jump';
}

const chosen = remembered<Selection>('selection', { anchor: 0, cursor: 0, origin: 'start' });

/** Kept inside the file, which may have shrunk. */
export const selection = computed((): Selection => {
  const inside = (offset: number) => Math.max(0, Math.min(offset, fileSize.value - 1));
  return { ...chosen.value, anchor: inside(chosen.value.anchor), cursor: inside(chosen.value.cursor) };
});

export const selectedRange = computed(() => {
  const { anchor, cursor } = selection.value;
  return between(Math.min(anchor, cursor), Math.max(anchor, cursor) + 1);
});

/** The card of the field around the selection. */
export const selectedCard = signal<Card | undefined>(undefined);

effect(() => send({ type: 'selection', range: selectedRange.value, cursor: selection.value.cursor }));

const past: Selection[] = [];
const future: Selection[] = [];

export function moveCursor(cursor: number, extend: boolean): void {
  chosen.value = { anchor: extend ? selection.value.anchor : cursor, cursor, origin: 'bytes' };
}

export function selectRange(range: ByteRange, origin: Selection['origin']): void {
  chosen.value = { anchor: Math.max(range.offset, endOf(range) - 1), cursor: range.offset, origin };
}

export function jumpTo(target: Target): void {
  if ('sibling' in target) {
    future.length = 0;
    send({ type: 'openSibling', name: target.sibling });
    return;
  }
  past.push(selection.value);
  past.splice(0, past.length - MAX_HISTORY);
  future.length = 0;
  // These two do not show where the selection is.
  if (maximised.value === 'panel' || (maximised.value === 'views' && sideTab.value === 'exports')) uncover('bytes');
  selectRange(target, 'jump');
}

/** So that Back leads to the file that linked here, and not to where an earlier visit had been. */
export function forgetJumps(): void {
  past.length = future.length = 0;
}

/** Past the editor's own jumps, VS Code's history takes over. */
export function retrace(direction: 'back' | 'forward'): void {
  const [from, to] = direction === 'back' ? [past, future] : [future, past];
  const next = from.pop();
  if (!next) {
    send({ type: 'navigate', direction });
    return;
  }
  to.push(selection.value);
  chosen.value = { ...next, origin: 'jump' };
}

/** In file order, going round at the ends. */
export function jumpToProblem(step: 1 | -1): void {
  const ordered = findings.value.filter(({ length }) => length > 0).sort((a, b) => (a.offset - b.offset) * step);
  const next = ordered.find(({ offset }) => (offset - selectedRange.value.offset) * step > 0) ?? ordered[0];
  if (next) jumpTo(next);
}
