import { hexOffset, hexPreview, parseHex } from '../../../bytes/hex';
import { overlaps, slice } from '../../../bytes/range';
import { applyFix, type Fix } from '../../../inspection/fix';
import type { RemedyOutcome } from '../../../inspection/remedy';
import type { Host } from '../../format';
import { sectionName } from '../container/model';
import { matchesDigest } from '../repair/losses';
import { runRewrite } from './rewrite';

/** A digest that held for the wrong value is renewed. One that failed before is left, so that damage stays in view. */
export function apply(file: Uint8Array, fix: Fix, host: Host): Promise<RemedyOutcome> {
  return runRewrite(file, host, (bundle) => {
    const bytes = new Uint8Array(file);
    applyFix(bytes, fix);
    const { offset, length } = fix;
    const [before, after] = [hexPreview(slice(file, fix)), hexPreview(parseHex(fix.hex)!)];
    const changes = [{ offset, length, message: `At ${hexOffset(offset)}, ${before} becomes ${after}.` }];
    for (const section of bundle.container.sections) {
      const { digest, data } = section;
      if (!digest || !overlaps(data, fix) || !matchesDigest(bundle, section)) continue;
      bytes.set(host.sha256.digest(slice(bytes, data)), digest.offset);
      const message = `The digest of the ${sectionName(section)} section is computed anew.`;
      changes.push({ offset: digest.offset, length: digest.length, message });
    }
    return { bytes, changes, summary: 'Gives the field the value that the finding expects.' };
  });
}
