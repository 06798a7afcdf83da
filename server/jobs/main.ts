import { parentPort, workerData } from 'node:worker_threads';
import { JOBS, type JobMessage, type JobName, type Progress } from './jobs';

const PROGRESS_INTERVAL_MS = 100;

const post = (message: JobMessage): void => parentPort?.postMessage(message);

let lastProgress = Date.now();
const progress: Progress = (value) => {
  if (Date.now() - lastProgress < PROGRESS_INTERVAL_MS) return;
  lastProgress = Date.now();
  post({ progress: value });
};

const { name, input } = workerData as { name: JobName; input: never };
void JOBS[name]().then(async (job) => post({ output: await job(input, progress) }));
