import type { JobOrder } from '../jobs/jobs';
import { serveJob } from '../jobs/serve-job';
import { webSha256 } from '../../shared/bytes/web-sha256';

self.onmessage = ({ data }: MessageEvent<JobOrder>) =>
  serveJob(data, (message) => self.postMessage(message), { sha256: webSha256, shareFor: () => undefined });
