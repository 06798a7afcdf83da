import { batch, computed, signal } from '@preact/signals';
import type { CallNode, CallsPage, CallsParams, WatchedRun } from '../../../../shared/protocol/calls';
import { contentId } from '../../file';
import { request, send, showError, type Pending, type Result } from '../../host';
import { remembered } from '../../remembered';
import { watched } from '../evaluation';

/** A level more than is shown, so that every other click needs no run. */
const DEPTH = 2;
const FIRST_COUNT = 50;
const MORE_COUNT = 200;

/** The calls that one call made, by its id; those of the expression, as 0; or all of one function, by its name. */
export type ListId = number | string;

export interface CallList {
  readonly calls: readonly CallNode[];
  readonly total: number;
  readonly isLoading?: boolean;
}

export type Watching =
  | { readonly kind: 'running'; readonly steps: number }
  | { readonly kind: 'ended'; readonly message: string; readonly isError?: boolean }
  | { readonly kind: 'done'; readonly page: CallsPage };

export const watching = signal<Watching | undefined>(undefined);
const page = computed(() => (watching.value?.kind === 'done' ? watching.value.page : undefined));
export const view = remembered<'tree' | 'table' | 'flame'>('callsView', 'tree');
/** The function whose calls are listed, if any. */
export const filter = signal<string | undefined>(undefined);
export const lists = signal<ReadonlyMap<ListId, CallList>>(new Map());
/** Rows by their paths, since a filter lists a call both by itself and within another. */
export const expanded = signal<ReadonlySet<string>>(new Set());

/** The requests about the run that is shown. An answer to any other is dropped. */
let pending = new Set<Pending<unknown>>();

// Calls are about the bytes that they were computed from.
contentId.subscribe(() => {
  if (watching.value) reset({ kind: 'ended', message: 'The file has changed. Press Enter to run again.' });
});
watched.subscribe((asked) => asked && start(asked.expression));

function reset(state: Watching): void {
  cancel();
  pending = new Set();
  batch(() => {
    watching.value = state;
    filter.value = undefined;
    lists.value = new Map();
    expanded.value = new Set();
  });
}

/** The answer then has the calls so far. */
export function cancel(): void {
  for (const sent of pending) sent.cancel();
}

function follow<T>(sent: Pending<T>, onAnswer: (answer: T) => void, onError: (error: Error) => void): void {
  const own = pending.add(sent);
  void sent.answer
    .then(
      (answer) => own === pending && batch(() => onAnswer(answer)),
      (error: unknown) => own === pending && onError(error as Error),
    )
    .finally(() => own.delete(sent));
}

function start(expression: string): void {
  reset({ kind: 'running', steps: 0 });
  const own = pending;
  const sent = request('calls', { expression, depth: DEPTH, count: FIRST_COUNT, withProfile: true }, (steps) => {
    if (own === pending && watching.value?.kind === 'running') watching.value = { kind: 'running', steps };
  });
  const show = (answer: Result<'calls'>) => {
    if ('error' in answer) {
      const message = `There are no calls: the expression has an error at column ${answer.error.offset + 1}.`;
      watching.value = { kind: 'ended', message };
      return;
    }
    watching.value = { kind: 'done', page: answer };
    addCalls(0, answer.calls, answer.callCount);
    const [only, second] = answer.calls;
    if (only && !second) expanded.value = new Set([`/${only.id}`]);
  };
  follow(sent, show, ({ message }) => {
    const isCancelled = /^Cancell?ed/.test(message);
    watching.value = { kind: 'ended', message: isCancelled ? 'Cancelled.' : message, isError: !isCancelled };
  });
}

function addCalls(id: ListId, calls: readonly CallNode[], total: number): void {
  const all = new Map(lists.value).set(id, { calls: [...(lists.value.get(id)?.calls ?? []), ...calls], total });
  for (const call of calls) {
    if (call.calls.length > 0 && !all.has(call.id)) all.set(call.id, { calls: call.calls, total: call.callCount });
  }
  lists.value = all;
}

function sameRun(): WatchedRun {
  const { ending, steps } = page.value!;
  return { expression: watched.value!.expression, ...(ending !== 'finished' && { stopAt: steps }) };
}

/** Runs the expression again, for the next calls of a list. */
export function loadMore(id: ListId): void {
  const list = lists.value.get(id) ?? { calls: [], total: 0 };
  if (list.isLoading) return;
  const from = list.calls.length;
  const query: Omit<CallsParams, 'expression'> =
    typeof id === 'string'
      ? { of: id, depth: 1, from, count: MORE_COUNT }
      : { within: id, from, ...(from === 0 ? { depth: DEPTH, count: FIRST_COUNT } : { depth: 1, count: MORE_COUNT }) };
  const set = (changed: CallList) => (lists.value = new Map(lists.value).set(id, changed));
  set({ ...list, isLoading: true });
  follow(
    request('calls', { ...sameRun(), ...query }),
    (answer) => {
      if ('error' in answer || answer.inputs !== page.value!.inputs) start(watched.value!.expression);
      else addCalls(id, answer.calls, answer.callCount);
    },
    (error) => {
      set({ ...list, total: Math.max(list.total, from + 1) });
      showError(error);
    },
  );
}

export function toggle(path: string, { id, callCount }: CallNode): void {
  const paths = new Set(expanded.value);
  if (callCount === 0) return;
  if (!paths.delete(path)) paths.add(path);
  expanded.value = paths;
  if (!lists.value.has(id)) loadMore(id);
}

export function showCallsOf(name: string | undefined): void {
  batch(() => {
    view.value = 'tree';
    filter.value = name;
    if (name !== undefined && !lists.value.has(name)) loadMore(name);
  });
}

export function goToDefinition(definition: number): void {
  const place = page.value?.places?.[definition];
  if (place) send({ type: 'showDefinition', place });
}

/** Finds an expression that makes the same call. */
export function withExpression({ id }: CallNode, use: (expression: string) => void): void {
  follow(
    request('callExpression', { ...sameRun(), id }),
    (answer) => {
      if ('refusal' in answer) showError(new Error(answer.refusal));
      else if (answer.inputs === page.value!.inputs) use(answer.expression);
      else start(watched.value!.expression);
    },
    showError,
  );
}
