import { parentPort, workerData } from 'node:worker_threads';
import type { JobOrder } from '../jobs/jobs';
import { serveJob } from '../jobs/serve-job';
import { shareFor } from './jobs';
import { nativeSha256 } from './sha256';

void serveJob(workerData as JobOrder, (message) => parentPort?.postMessage(message), {
  sha256: nativeSha256,
  shareFor,
});
