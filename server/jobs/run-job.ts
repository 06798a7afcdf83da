import type { JobInput, JobMessage, JobName, JobOrder, JobOutput } from './jobs';

export interface JobOptions {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: number) => void;
}

/** Runs one job in a worker of its own, so that cancelling it, or its running out of memory, costs nothing else. */
export type RunJob = <Name extends JobName>(
  name: Name,
  input: JobInput<Name>,
  options?: JobOptions & { readonly onInterim?: (output: JobOutput<Name>) => void },
) => Promise<JobOutput<Name>>;

/** Starts a worker that calls `serveJob`, and returns what ends it. */
export type StartWorker = (order: JobOrder, receive: (message: JobMessage) => void) => () => void;

export function jobRunner(startWorker: StartWorker): RunJob {
  return (name, input, { signal, onProgress, onInterim } = {}) =>
    new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const abort = (): void => receive({ error: signal?.reason as Error });
      const receive = (message: JobMessage): void => {
        if ('progress' in message) {
          onProgress?.(message.progress);
          return;
        }
        if ('interim' in message) {
          onInterim?.(message.interim as JobOutput<typeof name>);
          return;
        }
        signal?.removeEventListener('abort', abort);
        endWorker();
        if ('error' in message) reject(message.error);
        else resolve(message.output as JobOutput<typeof name>);
      };
      const endWorker = startWorker({ name, input }, receive);
      signal?.addEventListener('abort', abort);
    });
}
