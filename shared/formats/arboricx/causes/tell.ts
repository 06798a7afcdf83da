import { equalBytes } from '../../../bytes/compare';
import { hexOffset, toHex } from '../../../bytes/hex';
import { counted } from '../../../bytes/quantity';
import { slice, type ByteRange } from '../../../bytes/range';
import type { Sha256 } from '../../../bytes/sha256';
import { encodeUtf8 } from '../../../bytes/text';
import type { Cause } from '../../../inspection/cause';
import { NODE_KINDS, SECTION_MANIFEST, SECTION_NODES } from '../constants';
import { encodingAt } from '../manifest';
import { readContainer } from './container';
import { FieldReader, type Sighting } from './field-reader';
import { readManifest } from './manifest';
import type { Mistake, Telling } from './mistakes';
import { readHashedNodes, readIndexedNodes } from './nodes';
import { sectionOf, type Explanation } from './search';

const MAX_RIVALS_TOLD = 2;

/** `rivals` fit the file as well as `best`. The causes come in the order of the file. */
export function tell(bytes: Uint8Array, best: Explanation, rivals: readonly Explanation[], sha256: Sha256): Cause[] {
  const { container, digestMistake, recipe, domain } = best;
  const isProven = container.sections.every(({ digest }) => digest);
  const cause = ({ code, does, wanted }: Telling, { offset, length }: ByteRange, detail: string): Cause => ({
    code,
    message: `The writer ${isProven ? '' : 'most likely '}${does}; the ${container.isIndexed ? 'format' : 'specification'} wants ${wanted}. ${detail}`,
    offset,
    length,
    ...(!isProven && { likely: true }),
  });

  const sightings = sightingsOf(bytes, best);
  const causes = best.mistakes.flatMap((mistake) => {
    const [first] = sightingsFor(mistake, sightings);
    return first ? cause(mistake, first, first.detail + doubts(mistake, best, rivals, sightings)) : [];
  });
  if (digestMistake) {
    const { data, digest } = container.sections.find(({ type }) => (digestMistake.only ?? type) === type)!;
    const right = toHex(sha256.digest(slice(bytes, data)));
    const detail = `Here it should hash exactly the ${counted(data.length, 'byte')} from ${hexOffset(data.offset)} on, which gives ${right}.`;
    causes.push(cause(digestMistake, digest!, detail));
  }
  for (const { mistake, sample } of recipe?.mistakes ?? []) {
    const input = Uint8Array.of(...encodeUtf8(`${domain}\0`), ...sample.payload);
    const detail = `For node ${sample.node}, a ${NODE_KINDS[sample.payload[0]!]!}, it should hash exactly these ${input.length} bytes: ${toHex(input)}`;
    causes.push(cause(mistake, sample.place, detail));
  }
  return causes.sort((a, b) => a.offset - b.offset);
}

/** Reads the file once more, this time noting where it departs from the specification. */
function sightingsOf(bytes: Uint8Array, { container, layout, mistakes }: Explanation): Sighting[] {
  const { isIndexed } = container;
  const sightings: Sighting[] = [];
  if (mistakes.length === 0) return sightings;
  const readerOf = (range: ByteRange) => new FieldReader(bytes, range, layout, sightings);
  if (!container.isSettled) readContainer(readerOf({ offset: 0, length: bytes.length }), isIndexed);
  const manifest = sectionOf(container, SECTION_MANIFEST);
  if (isIndexed || encodingAt(bytes, manifest) === 'binary') readManifest(readerOf(manifest), isIndexed);
  const nodes = readerOf(sectionOf(container, SECTION_NODES));
  if (isIndexed) readIndexedNodes(nodes, 0);
  else readHashedNodes(nodes);
  return sightings.sort((a, b) => a.offset - b.offset);
}

function sightingsFor({ fields, aspect }: Mistake, sightings: readonly Sighting[]): Sighting[] {
  return sightings.filter((sighting) => sighting.aspect === aspect && fields.includes(sighting.field));
}

/** In a run of zeros, no one can tell which field is the short one. So the others that it may be are named too. */
function doubts(
  mistake: Mistake,
  best: Explanation,
  rivals: readonly Explanation[],
  sightings: readonly Sighting[],
): string {
  const seen = sightingsFor(mistake, sightings);
  const others = rivals.flatMap(({ mistakes }) => {
    const added = mistakes.filter((other) => !best.mistakes.includes(other));
    if (added.length !== 1 || mistakes.length !== best.mistakes.length || mistakes.includes(mistake)) return [];
    const [other] = added as [Mistake];
    const isSameThing = other.aspect === mistake.aspect && seen.every(({ field }) => other.fields.includes(field));
    return isSameThing ? [] : other.does;
  });
  const told = [...new Set(others.length > 0 ? others : withOtherContent(mistake, best, rivals))].slice(
    0,
    MAX_RIVALS_TOLD,
  );
  return told.length > 0 ? ` The same bytes would come from a writer that ${told.join(', or that ')}.` : '';
}

/** What the writers do who would have meant another manifest by the same bytes. */
function withOtherContent(mistake: Mistake, best: Explanation, rivals: readonly Explanation[]): string[] {
  return rivals
    .filter(
      ({ mistakes, manifest }) => !mistakes.includes(mistake) && !equalBytes(manifest.write(), best.manifest.write()),
    )
    .map(({ mistakes }) => mistakes.flatMap((other) => (best.mistakes.includes(other) ? [] : other.does)).join(' and '))
    .filter(Boolean);
}
