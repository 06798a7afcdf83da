import { computed, effect, signal, untracked } from '@preact/signals';
import type { ByteRange } from '../../../shared/bytes/range';
import type { Query } from '../../../shared/inspection/matches';
import type { Found } from '../../../shared/protocol/views';
import { contentId, file } from '../file';
import { request, type Pending } from '../host';
import { uncover } from '../layout';
import { remembered } from '../remembered';
import { jumpTo, selectedRange, selectRange } from '../selection';

export const findText = remembered('findText', '');
export const matchCase = remembered('matchCase', false);
export const isFinding = signal(false);
export const focusRequests = signal(0);
/** Undefined while the bar is closed or empty. */
export const query = computed((): Query | undefined =>
  isFinding.value && findText.value ? { text: findText.value, matchCase: matchCase.value } : undefined,
);
export const found = signal<Found | { error: string } | undefined>(undefined);
export const isSearching = signal(false);
export const overview = computed(() => (found.value && 'overview' in found.value ? found.value.overview : []));

const phase = computed(() => file.value?.phase);
let pending: Pending<unknown> | undefined;
/** Each step starts from the match that the one before it found. */
let lastSearch = Promise.resolve();
let lastTyped = '';

// Typing moves to the nearest match. Opening the bar, or a change of the file, only counts the matches.
effect(() => {
  const sought = contentId.value && phase.value ? query.value : undefined;
  const typed = JSON.stringify([findText.value, matchCase.value]);
  const isNew = typed !== lastTyped;
  lastTyped = typed;
  lastSearch = untracked(() => search(sought, 0, (match) => isNew && selectRange(match, 'jump')));
});

export function openFind(): void {
  show();
  focusRequests.value++;
}

export function closeFind(): void {
  isFinding.value = false;
  focusRequests.value = 0;
  document.querySelector<HTMLElement>('[role=grid]')?.focus();
}

export function findAgain(step: 1 | -1): void {
  if (findText.value === '') {
    openFind();
    return;
  }
  show();
  // A command runs in a batch, after which the effect above may start a search.
  queueMicrotask(() => void (lastSearch = lastSearch.then(() => search(query.value, step, jumpTo))));
}

function show(): void {
  uncover('bytes');
  isFinding.value = true;
}

/** A step of 0 takes a match that starts where the selection does. */
async function search(sought: Query | undefined, step: 1 | 0 | -1, go: (match: ByteRange) => unknown): Promise<void> {
  pending?.cancel();
  pending = undefined;
  isSearching.value = sought !== undefined;
  if (!sought) {
    found.value = undefined;
    return;
  }
  const sent = request('findMatch', { query: sought, from: selectedRange.value.offset + step, step: step || 1 });
  pending = sent;
  const answer = await sent.answer.catch((error: unknown) => ({ error: (error as Error).message }));
  if (pending !== sent) return;
  isSearching.value = false;
  found.value = answer;
  if ('match' in answer && answer.match) go({ offset: answer.match.offset, length: answer.match.length });
}
