import { effect, signal, untracked } from '@preact/signals';
import type { Evaluation } from '../../../shared/protocol/server';
import { contentId, fileState } from '../file';
import { request, showError, type Pending } from '../host';
import { showPanel } from '../layout';
import { remembered } from '../remembered';
import { selectedRange } from '../selection';

const MAX_HISTORY = 50;

export type Run = { readonly expression: string } & (
  | { readonly kind: 'running'; readonly steps: number; readonly startedAt: number }
  | { readonly kind: 'failed'; readonly message: string }
  | { readonly kind: 'ended'; readonly reason: string }
  | Evaluation
);

export interface Start {
  readonly expression: string;
  /** Makes the requests of each start differ, since a file in the expression may have changed. */
  readonly attempt: number;
}

/** What is typed in the expression line. */
export const draft = remembered('draft', '');
/** Newest first. */
export const history = remembered<string[]>('history', []);
export const run = signal<Run | undefined>(undefined);
export const stepped = signal<Start | undefined>(undefined);
export const watched = signal<{ expression: string } | undefined>(undefined);
/** Counts the times that the expression line has been asked to take the focus. */
export const focusRequests = signal(0);

let pending: Pending<Evaluation> | undefined;

// A result is about the bytes it was computed from.
effect(() => {
  const reason =
    !contentId.value && fileState.peek()?.phase === 'stopped'
      ? 'The language server stopped.'
      : 'The file has changed.';
  untracked(() => end(`${reason} Press Enter to evaluate again.`));
});

export function evaluate(expression: string): void {
  if (enter(expression, 'evaluate')) start(expression);
}

function start(expression: string): void {
  pending?.cancel();
  const running = { kind: 'running', expression, steps: 0, startedAt: Date.now() } as const;
  const show = (next: Run): void => {
    if (pending === sent) run.value = next;
  };
  const sent = request('evaluate', { expression }, (steps) => show({ ...running, steps }));
  pending = sent;
  run.value = running;
  sent.answer.then(
    (outcome) => show({ ...outcome, expression }),
    (error: unknown) => show({ kind: 'failed', expression, message: (error as Error).message }),
  );
}

export function cancel(): void {
  if (run.value?.kind === 'running') end('Cancelled.');
}

export function stepThrough(expression: string): void {
  if (enter(expression, 'steps')) restartSteps(expression);
}

export function restartSteps(expression = stepped.value!.expression): void {
  stepped.value = { expression, attempt: (stepped.value?.attempt ?? 0) + 1 };
}

export function showCalls(expression: string): void {
  if (enter(expression, 'calls')) watched.value = { expression };
}

/** Puts an expression on the Evaluate line, to be run or changed. */
export function propose(expression: string): void {
  showPanel('evaluate');
  draft.value = expression;
  focusRequests.value++;
}

/** Shows the export, and leaves the cursor where its arguments go. The history gets it once it has them. */
export function runExport(expression: string): void {
  showPanel('evaluate');
  start(expression);
  draft.value = `${expression} `;
  focusRequests.value++;
}

/** Runs a source's definition again with the arguments that the line has for it, which is what follows an edit. */
export function runDefinition(name: string): void {
  if (draft.value.trim().startsWith(`${name} `)) {
    evaluate(draft.value);
    focusRequests.value++;
  } else runExport(name);
}

/** A line that has just been run with all its arguments has no room for more, so its last one is replaced. */
export function addArgument(expression: string): void {
  const last = run.value;
  const isJustRun = last?.kind === 'value' && last.expression.trim() === draft.value.trim();
  const kept = isJustRun ? last.expression.slice(0, last.lastArgument) : draft.value;
  draft.value = `${kept.trim()} ${expression} `.trimStart();
  focusRequests.value++;
}

export function evaluateSelectedNode(): void {
  request('nodeAt', { offset: selectedRange.value.offset }).answer.then(
    (found) =>
      found
        ? runExport(found.expression)
        : showError(new Error('The selection is not in a node, or in a reference to one.')),
    showError,
  );
}

function enter(expression: string, tab: 'evaluate' | 'calls' | 'steps'): boolean {
  const entry = expression.trim();
  if (entry === '') return false;
  draft.value = expression;
  showPanel(tab);
  history.value = [entry, ...history.value.filter((earlier) => earlier !== entry)].slice(0, MAX_HISTORY);
  return true;
}

function end(reason: string): void {
  pending?.cancel();
  pending = undefined;
  if (run.value && run.value.kind !== 'ended') run.value = { kind: 'ended', expression: run.value.expression, reason };
}
