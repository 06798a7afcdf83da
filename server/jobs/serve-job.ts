import type { JobContext } from './job-context';
import { JOBS, type JobMessage, type JobOrder } from './jobs';

const PROGRESS_INTERVAL_MS = 100;

/** All that a worker does. What a job throws is posted too, as a browser does not pass it on. */
export async function serveJob(
  { name, input }: JobOrder,
  post: (message: JobMessage) => void,
  context: Omit<JobContext, 'progress' | 'interim'>,
): Promise<void> {
  let lastProgress = Date.now();
  const progress = (value: number): void => {
    if (Date.now() - lastProgress < PROGRESS_INTERVAL_MS) return;
    lastProgress = Date.now();
    post({ progress: value });
  };
  const interim = (output: unknown): void => post({ interim: output });
  try {
    const job = await JOBS[name]();
    post({ output: await job(input as never, { ...context, progress, interim }) });
  } catch (error) {
    post({ error: error instanceof Error ? error : new Error(String(error)) });
  }
}
