import type { JobOrder } from '../jobs/jobs';
import { serveJob } from '../jobs/serve-job';
import { browserSha256 } from './sha256';

self.onmessage = ({ data }: MessageEvent<JobOrder>) =>
  serveJob(data, (message) => self.postMessage(message), { sha256: browserSha256, shareFor: () => undefined });
