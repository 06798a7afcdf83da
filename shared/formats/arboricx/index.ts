import type { Format } from '../format';
import { assembleBundle } from './bundle';
import { describeBundle } from './describe';
import { listExports } from './list-exports';
import { workOnHashing, type HashingJob } from './nodes/hashed/hashing';
import { remedies } from './remedies';
import { verifyBundle, type BundleIndex } from './verify';

export const arboricx: Format<BundleIndex> = {
  verify: verifyBundle,
  describe: (bytes, index, host) => describeBundle(assembleBundle(bytes, index, host)),
  listExports,
  assist: (job, host) => workOnHashing(job as HashingJob, host.sha256),
  remedies,
};
