import type { FileRequests } from '../../shared/protocol/server';
import type { FromWebview, ToWebview, ViewRequest } from '../../shared/protocol/webview';

export type Params<Name extends ViewRequest> = FileRequests[Name]['params'];
export type Result<Name extends ViewRequest> = FileRequests[Name]['result'];

export interface Pending<T> {
  readonly answer: Promise<T>;
  /** The answer still comes, as a result or an error. */
  cancel(): void;
}

interface Waiter {
  resolve(result: unknown): void;
  reject(error: Error): void;
  onProgress?(value: number): void;
}

export const vscode = acquireVsCodeApi<Record<string, unknown>>();
const waiters = new Map<number, Waiter>();
// A webview that starts afresh must not take an answer that was meant for its predecessor.
let nextId = Date.now();

export function send(message: FromWebview): void {
  vscode.postMessage(message);
}

export function request<Name extends ViewRequest>(
  name: Name,
  params: Params<Name>,
  onProgress?: (value: number) => void,
): Pending<Result<Name>> {
  const id = nextId++;
  const answer = new Promise<Result<Name>>((resolve, reject) => waiters.set(id, { resolve, reject, onProgress }));
  send({ type: 'request', id, name, params });
  return { answer, cancel: () => send({ type: 'cancel', id }) };
}

export function showError(error: unknown): void {
  send({ type: 'showError', message: (error as Error).message });
}

export function listen(handle: (message: Exclude<ToWebview, { id: number }>) => void): void {
  window.addEventListener('message', ({ data: message }: MessageEvent<ToWebview>) => {
    if (message.type === 'progress') waiters.get(message.id)?.onProgress?.(message.value);
    else if (message.type === 'response') {
      const waiter = waiters.get(message.id);
      waiters.delete(message.id);
      if (message.error === undefined) waiter?.resolve(message.result);
      else waiter?.reject(new Error(message.error));
    } else handle(message);
  });
}
