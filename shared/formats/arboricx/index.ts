import { isValid } from '../../inspection/finding';
import type { Format } from '../format';
import { namingTricuSource } from '../tricu-source';
import { assembleBundle } from './bundle';
import type { RecipeJob } from './causes/hasher';
import { describeBundle } from './describe';
import { listExports } from './list-exports';
import { workOnHashing, type HashingJob } from './nodes/hashed/hashing';
import { nodeKindOf } from './nodes';
import { remedies } from './remedies';
import { verifyBundle, type BundleIndex } from './verify';

export const arboricx: Format<BundleIndex> = {
  async verify(bytes, host) {
    const report = await verifyBundle(bytes, host);
    const findings = namingTricuSource(report.findings, host.fileName, bytes);
    if (isValid(findings) || host.skipsCauses) return { ...report, findings };
    const { findCauses } = await import('./causes');
    return { ...report, findings, causes: await findCauses(bytes, report, host) };
  },
  describe: (bytes, index, host) => describeBundle(assembleBundle(bytes, index, host)),
  withHashes(bytes, index, host) {
    const { dialect, nodes } = assembleBundle(bytes, index, host);
    return { ...index, nodes: nodes && nodeKindOf(dialect).withHashes(nodes) };
  },
  listExports,
  async assist(shared, { sha256 }) {
    const job = shared as HashingJob | RecipeJob;
    if ('template' in job) (await import('./causes/hasher')).workOnRecipe(job, sha256);
    else workOnHashing(job, sha256);
  },
  fix: async (bytes, fix, host) => (await import('./rewrites/apply-fix')).apply(bytes, fix, host),
  remedies,
};
