import type { Format } from '../format';
import { assembleBundle } from './bundle';
import { describeBundle } from './describe';
import { workOnHashing, type HashingJob } from './nodes/hashing';
import { verifyBundle, type BundleIndex } from './verify';

export const arboricx: Format<BundleIndex> = {
  verify: verifyBundle,
  describe: (bytes, index, host) => describeBundle(assembleBundle(bytes, index, host)),
  assist: (job, host) => workOnHashing(job as HashingJob, host.sha256),
};
