import { join } from 'node:path';
import type { JobContext } from '../jobs/job-context';
import { jobRunner } from '../jobs/run-job';
import type { Workers } from '../jobs/spread';

/** Bulk data lives in typed arrays outside this heap. With a cap, a runaway job ends its worker and not the process. */
const WORKER_HEAP_MIB = 2048;

const runJob = jobRunner((order, receive) => {
  // Loaded here, so that a small command does not pay for it, and at once, since the caller may keep this thread busy.
  const { Worker } = process.getBuiltinModule('node:worker_threads');
  const worker = new Worker(join(__dirname, 'worker.js'), {
    workerData: order,
    resourceLimits: { maxOldGenerationSizeMb: WORKER_HEAP_MIB },
  });
  worker.on('message', receive);
  worker.on('error', (error: NodeJS.ErrnoException) =>
    receive({
      error:
        error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? new Error('The work ran out of memory and was stopped.') : error,
    }),
  );
  worker.on('exit', () => receive({ error: new Error('The worker ended before it had an answer.') }));
  return () => void worker.terminate();
});

export const workers: Workers = {
  runJob,
  get cores() {
    return process.getBuiltinModule('node:os').availableParallelism();
  },
  sharedCounter: () => new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)),
};

export const shareFor: JobContext['shareFor'] = (format, bytes) =>
  bytes.buffer instanceof SharedArrayBuffer ? (job) => runJob('assist', { format, job }) : undefined;
