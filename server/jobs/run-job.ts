import { join } from 'node:path';
import type { JobInput, JobMessage, JobName, JobOutput } from './jobs';

export interface JobOptions {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: number) => void;
}

/** Bulk data lives in typed arrays outside this heap. With a cap, a runaway job ends its worker and not the process. */
const WORKER_HEAP_MIB = 2048;

/** Runs one job in a worker of its own, so that cancelling it, or its running out of memory, costs nothing else. */
export function runJob<Name extends JobName>(
  name: Name,
  input: JobInput<Name>,
  { signal, onProgress }: JobOptions = {},
): Promise<JobOutput<Name>> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    // Loaded here, so that a small command does not pay for it, and at once, since the caller may keep this thread busy.
    const { Worker } = process.getBuiltinModule('node:worker_threads');
    const worker = new Worker(join(__dirname, 'worker.js'), {
      workerData: { name, input },
      resourceLimits: { maxOldGenerationSizeMb: WORKER_HEAP_MIB },
    });
    const end = (settle: () => void): void => {
      signal?.removeEventListener('abort', abort);
      void worker.terminate();
      settle();
    };
    const fail = (error: Error): void => end(() => reject(error));
    const abort = (): void => fail(signal?.reason as Error);
    signal?.addEventListener('abort', abort);
    worker.on('message', (message: JobMessage) => {
      if ('progress' in message) onProgress?.(message.progress);
      else end(() => resolve(message.output as JobOutput<Name>));
    });
    worker.on('error', (error: NodeJS.ErrnoException) =>
      fail(
        error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? new Error('The work ran out of memory and was stopped.') : error,
      ),
    );
    worker.on('exit', () => fail(new Error('The worker ended before it had an answer.')));
  });
}
