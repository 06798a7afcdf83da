import type { JobMessage } from '../jobs/jobs';
import { jobRunner, type RunJob } from '../jobs/run-job';

/** `script` is worker.ts, bundled. No memory is shared, so a job's input and output are copied. */
export function jobsFrom(script: Blob): RunJob {
  const url = URL.createObjectURL(script);
  /** One worker is always started ahead, since the script holds every job and takes a while to load. */
  let spare = startWorker(url);
  return jobRunner((order, receive) => {
    const { worker, failure } = spare;
    worker.postMessage(order);
    spare = startWorker(url);
    worker.onmessage = ({ data }: MessageEvent<JobMessage>) => receive(data);
    void failure.then((error) => receive({ error }));
    return () => worker.terminate();
  });
}

function startWorker(url: string): { worker: Worker; failure: Promise<Error> } {
  const worker = new Worker(url, { name: 'Arboricx job' });
  const failure = new Promise<Error>((resolve) => {
    worker.onerror = ({ message }) => resolve(new Error(`The worker failed: ${message || 'it could not start'}.`));
    worker.onmessageerror = () => resolve(new Error('The work ran out of memory and was stopped.'));
  });
  return { worker, failure };
}
