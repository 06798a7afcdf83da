// Tells damage from a writer's habit in an indexed bundle, which has no digest to do that.
import { endOf } from '../../../bytes/range';
import { isValid } from '../../../inspection/finding';
import type { Host } from '../../format';
import { SECTION_MANIFEST } from '../constants';
import { verifyBundle } from '../verify';
import { areUsualTaggedValues } from './manifest';
import { sectionOf, type Explanation } from './search';

/** Of the metadata and the extensions, so many bytes are tried. */
const MOST_BYTES_TRIED = 512;

/** Whether one flipped bit, or two bytes that changed places, are all that differs. Damage does that, and no habit. */
export function isOneSlipApart(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  const places: number[] = [];
  for (let i = 0; i < a.length && places.length <= 2; i++) if (a[i] !== b[i]) places.push(i);
  const [first = 0, second] = places;
  const flipped = a[first]! ^ b[first]!;
  if (second === undefined) return (flipped & (flipped - 1)) === 0;
  return places.length === 2 && second === first + 1 && a[first] === b[second] && a[second] === b[first];
}

/**
 * Whether the file is valid with one other byte in its metadata or extensions. These take any tags and values, so a
 * damaged count or length there can often be read as fields of other sizes.
 */
export async function hasOneWrongByte(
  bytes: Uint8Array,
  { container, manifest, mistakes }: Explanation,
  { sha256 }: Host,
): Promise<boolean> {
  const { taggedStart } = manifest;
  if (taggedStart === undefined || !mistakes.some(({ aspect }) => aspect === 'width' || aspect === 'isLeftOut'))
    return false;
  const tagged = Uint8Array.from(bytes.subarray(taggedStart, endOf(sectionOf(container, SECTION_MANIFEST))));
  for (const [at, stored] of tagged.slice(0, MOST_BYTES_TRIED).entries()) {
    // An integer has a zero byte close by, and a text has none.
    if (!tagged.subarray(Math.max(at - 1, 0), at + 2).includes(0)) continue;
    for (let value = 0; value <= 0xff; value++) {
      tagged[at] = value;
      if (value === stored || !areUsualTaggedValues(tagged)) continue;
      const mended = new Uint8Array(bytes);
      mended[taggedStart + at] = value;
      return isValid((await verifyBundle(mended, { sha256 })).findings);
    }
    tagged[at] = stored;
  }
  return false;
}
