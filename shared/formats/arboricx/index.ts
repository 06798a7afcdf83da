import type { Format } from '../format';
import { namingTricuSource } from '../tricu-source';
import { assembleBundle } from './bundle';
import { describeBundle } from './describe';
import { listExports } from './list-exports';
import { workOnHashing, type HashingJob } from './nodes/hashed/hashing';
import { nodeKindOf } from './nodes';
import { remedies } from './remedies';
import { verifyBundle, type BundleIndex } from './verify';

export const arboricx: Format<BundleIndex> = {
  async verify(bytes, host) {
    const report = await verifyBundle(bytes, host);
    return { ...report, findings: namingTricuSource(report.findings, host.fileName, bytes) };
  },
  describe: (bytes, index, host) => describeBundle(assembleBundle(bytes, index, host)),
  withHashes(bytes, index, host) {
    const { dialect, nodes } = assembleBundle(bytes, index, host);
    return { ...index, nodes: nodes && nodeKindOf(dialect).withHashes(nodes) };
  },
  listExports,
  assist: (job, host) => workOnHashing(job as HashingJob, host.sha256),
  fix: async (bytes, fix, host) => (await import('./rewrites/apply-fix')).apply(bytes, fix, host),
  remedies,
};
