import { toHex } from '../../../bytes/hex';
import { counted } from '../../../bytes/quantity';
import type { RemedyOutcome } from '../../../inspection/remedy';
import type { Host } from '../../format';
import { Unwritable } from '../writer/write';
import { sectionName } from '../container/model';
import { matchesDigest } from '../repair/losses';
import { requireHashed, runRewrite } from './rewrite';

export function apply(file: Uint8Array, host: Host): Promise<RemedyOutcome> {
  return runRewrite(file, host, (bundle) => {
    requireHashed(bundle);
    const bytes = new Uint8Array(file);
    const changes = bundle.container.sections.flatMap((section, index) => {
      const computed = bundle.digests[index];
      if (!computed || matchesDigest(bundle, section)) return [];
      const { offset, length } = section.digest;
      bytes.set(computed, offset);
      return {
        offset,
        length,
        message: `The digest of the ${sectionName(section)} section becomes ${toHex(computed)}.`,
      };
    });
    if (changes.length === 0) throw new Unwritable('Every digest that can be computed already matches its section.');
    return {
      bytes,
      changes,
      summary: `Replaces ${counted(changes.length, 'section digest')} to agree with the data as it is now.`,
    };
  });
}
