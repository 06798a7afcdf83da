import { hexOffset } from '../../../bytes/hex';
import { memoryBeside } from '../../../bytes/memory';
import { counted } from '../../../bytes/quantity';
import { overlaps, slice, type ByteRange } from '../../../bytes/range';
import { isValid } from '../../../inspection/finding';
import { MAX_CHANGES, type RemedyOutcome } from '../../../inspection/remedy';
import type { Host } from '../../format';
import { isHashed, openBundle, type Bundle, type HashedBundle } from '../bundle';
import { MAGIC, SECTION_MANIFEST, SECTION_NODES } from '../constants';
import type { DigestedSection } from '../container/model';
import { readDigestedContainer } from '../container/read';
import { readFrame } from '../frame';
import { repairOpaque } from './byte-search';
import { describeChange, differences } from './changes';
import { mayBeBundle, originalMagic, restoreFrame } from './frame';
import { MAX_SEARCH_BYTES, MAX_SEARCH_FILE_SIZES } from './limits';
import { addedReturns, hasOnlyCrlf, undoLineEnds } from './line-ends';
import { describeLosses } from './losses';
import { repairManifest } from './manifest';
import { repairNodes } from './nodes';
import { restorePlacement } from './placement';
import { bytesOf, distance, keyOf, Search } from './search';

const NO_WITNESS = 'An indexed bundle holds no hash or digest, so nothing in it can prove a repair.';
const PROOF = 'The result verifies against the digests already in the file.';

/** Finds the file as it was before the damage, or says what is lost. */
export async function repair(bytes: Uint8Array, host: Host): Promise<RemedyOutcome> {
  const damaged = await openBundle(bytes, withProgress(host, 0));
  if (isValid(damaged.findings)) {
    return { done: false, isNeedless: true, reason: 'The bundle is valid, so there is nothing to repair.' };
  }
  if (!isHashed(damaged)) return { done: false, reason: `${NO_WITNESS} ${describeLosses(damaged)}` };
  const search = new Search(host.sha256, MAX_SEARCH_BYTES + MAX_SEARCH_FILE_SIZES * bytes.length);
  const outcome = mayBeBundle(bytes)
    ? ((await repairLineEnds(bytes, search, host)) ?? (await repairInPlace(damaged, search, host)))
    : undefined;
  if (outcome?.done) return outcome;
  const bound = search.isSpent ? ' The search reached its bound.' : '';
  return { done: false, reason: `No repair can be proven.${bound} ${outcome?.reason ?? describeLosses(damaged)}` };
}

async function repairLineEnds(bytes: Uint8Array, search: Search, host: Host): Promise<RemedyOutcome | undefined> {
  const original = hasOnlyCrlf(bytes) ? undoLineEnds(bytes, spaceFor(bytes), search) : undefined;
  if (!original || !(await verifies(original, host))) return undefined;
  const added = counted(bytes.length - original.length, 'carriage return');
  const summary = `Takes out ${added} that a conversion of line ends added. ${PROOF}`;
  return { done: true, bytes: original, summary, changes: addedReturns(bytes, original) };
}

async function repairInPlace(damaged: HashedBundle, search: Search, host: Host): Promise<RemedyOutcome | undefined> {
  const { bytes } = damaged;
  const work = spaceFor(bytes);
  work.set(bytes);
  restoreFrame(work);
  if (!(await restoreSections(work, damaged, search, host))) return undefined;

  const { sections } = readDigestedContainer(work);
  const magic = originalMagic(bytes, readFrame(work).dialect);
  if (!magic) {
    const reason = 'The magic may have been "ARBORICX" or "ARBORIX\\0": a CBOR manifest goes with either.';
    return { done: false, reason: `${reason} ${describeLosses(damaged)}` };
  }
  work.set(magic);
  const ranges = differences(bytes, work);
  const inDigest = ranges.some((range) => sections.some(({ digest }) => overlaps(digest, range)));
  const isOneByte = ranges.length === 1 && ranges[0]!.length === 1;
  // A digest that had to be changed is no witness for anything else.
  if (ranges.length === 0 || (inDigest && !isOneByte) || !(await verifies(work, host))) return undefined;

  const changes = ranges.slice(0, MAX_CHANGES).map((range) => describeChange(bytes, work, range));
  const summary = inDigest
    ? `Corrects the byte at ${hexOffset(ranges[0]!.offset)}, in a stored digest. Its other 31 bytes match the section.`
    : summarize(ranges, sections);
  return { done: true, bytes: work, summary, changes };
}

/** Makes each section match its digest. False at the first that cannot. */
async function restoreSections(work: Uint8Array, damaged: HashedBundle, search: Search, host: Host): Promise<boolean> {
  // The nodes go first, since they say what the hashes in the manifest should be.
  let container = readDigestedContainer(work);
  const { sections } = container;
  const order = [...sections.keys()].sort((a, b) => rank(sections[a]!) - rank(sections[b]!));
  for (const index of order) {
    if (search.isSpent) return false;
    const section = container.sections[index]!;
    const computed = search.hash(slice(work, section.data));
    const wrongBytes = section.isCut ? Infinity : distance(computed, keyOf(section.digest.value));
    if (wrongBytes === 1) work.set(bytesOf(computed), section.digest.offset);
    if (wrongBytes <= 1) continue;
    if (restorePlacement(work, container, section, search)) {
      container = readDigestedContainer(work);
      continue;
    }
    if (section.isCut) return false;

    const type = section.type.value;
    if (type === SECTION_NODES || type === SECTION_MANIFEST) {
      const repairData = type === SECTION_NODES ? repairNodes : repairManifest;
      const bundle = await asItStands(work, damaged, host);
      if (!isHashed(bundle) || !repairData(work, section, bundle, search)) return false;
    } else if (!repairOpaque(work, section, search)) return false;
  }
  return true;
}

function rank({ type }: DigestedSection): number {
  return type.value === SECTION_NODES ? 0 : 1;
}

/** Decodes a copy, since the work goes on changing. Mostly nothing has changed yet, and the first decoding holds. */
async function asItStands(work: Uint8Array, damaged: HashedBundle, host: Host): Promise<Bundle> {
  if (differences(damaged.bytes, work).every(({ offset, length }) => offset + length <= MAGIC.length)) {
    if (damaged.container.header) return damaged;
  }
  const copy = spaceFor(work);
  copy.set(work);
  return openBundle(copy, { ...host, progress: undefined });
}

function summarize(ranges: readonly ByteRange[], sections: readonly DigestedSection[]): string {
  const size = ranges.reduce((sum, { length }) => sum + length, 0);
  const place = ranges.length === 1 ? `at ${hexOffset(ranges[0]!.offset)}` : `in ${counted(ranges.length, 'place')}`;
  const isUncovered = ranges.some((range) => !sections.some(({ data }) => overlaps(data, range)));
  const caveat = isUncovered
    ? ' No digest covers the header and directory, so keep the file as it is if a newer tool wrote them so on purpose.'
    : '';
  return `Corrects ${counted(size, 'byte')} ${place}. ${PROOF}${caveat}`;
}

async function verifies(bytes: Uint8Array, host: Host): Promise<boolean> {
  return isValid((await openBundle(bytes, withProgress(host, 0.5))).findings);
}

/** The first verification and the last are half the work each. */
function withProgress(host: Host, start: number): Host {
  return { ...host, progress: (fraction) => host.progress?.(start + fraction / 2) };
}

/** Shared if the file is, so that verifying it can have a second core. */
function spaceFor(bytes: Uint8Array): Uint8Array {
  return new Uint8Array(memoryBeside(bytes, bytes.length));
}
