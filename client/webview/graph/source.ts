import { effect, signal } from '@preact/signals';
import { contentId } from '../file';
import type { Params } from '../host';
import { showView } from '../layout';

/** What the graph draws. Undefined is the first export. */
export const drawn = signal<Params<'graph'> | undefined>(undefined);

// Node numbers and results belong to the bytes they came from.
effect(() => {
  if (contentId.value !== '') drawn.value = undefined;
});

export function showInGraph(root: Params<'graph'>['root']): void {
  drawn.value = { root };
  showView('graph');
}
