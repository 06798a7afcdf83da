import { between, endOf, slice, type ByteRange } from '../../../bytes/range';
import { encodeUtf8 } from '../../../bytes/text';
import { UNKNOWN } from '../../../calculus/dag';
import type { Finding } from '../../../inspection/finding';
import type { HashedBundle } from '../bundle';
import { newFindings } from '../codes';
import { EXPORT_KIND, HASH_SIZE, MANIFEST_MAGIC, MANIFEST_TEXTS } from '../constants';
import type { DigestedSection } from '../container/model';
import { readManifest } from '../manifest';
import { checkManifest } from '../manifest/check';
import type { Manifest } from '../manifest/model';
import { rawReferencesOf } from '../manifest/references';
import type { HashedNodes } from '../nodes/hashed/table';
import { searchBytes } from './byte-search';
import { NearHashes } from './near-hashes';
import { bytesOf, keyOf, type Search } from './search';

const USUAL_TEXTS = [...new Set([...Object.values(MANIFEST_TEXTS), EXPORT_KIND, 'default', 'root'])].map(encodeUtf8);
const GUESS_SHARE = 1 / 4;
const FAULTS_FOLLOWED = 3;
const REFERENCES_FOLLOWED = 1000;
/** A length of four bytes stands before a text, or a tag and length of six before a value. */
const HEAD = 6;
/** How far behind a fault its cause is looked for before the search goes anywhere else. */
const BEHIND = 128;
/** A wrong length shows only where the text after it would have ended, which can be this far on. */
const SPELLING_REACH = 2 ** 16;

interface Patch {
  readonly offset: number;
  readonly bytes: Uint8Array;
}

/** Tries what the structure suggests, then searches byte by byte, starting where decoding went wrong. */
export function repairManifest(
  work: Uint8Array,
  section: DigestedSection,
  { nodes, dialect }: HashedBundle,
  search: Search,
): boolean {
  const findings = newFindings(work);
  const manifest = readManifest(work, section.data, findings);
  if (!manifest) return false;
  checkManifest(manifest, dialect, findings);
  const faults = findings.finish().slice(0, FAULTS_FOLLOWED);

  const guesses = [
    ...(nodes ? [referencePatches(manifest, nodes)] : []),
    ...(faults[0] ? misspellings(work, section.data, faults[0].offset).map((patch) => [patch]) : []),
  ];
  const guessing = search.portion(GUESS_SHARE);
  if (guesses.some((patches) => patches.length > 0 && tryPatches(work, section, patches, guessing))) return true;
  return searchBytes(work, section, [...suspects(manifest, faults), freeText(manifest), [section.data]], search);
}

function tryPatches(work: Uint8Array, section: DigestedSection, patches: readonly Patch[], search: Search): boolean {
  const before = patches.map(({ offset, bytes }) => ({ offset, bytes: work.slice(offset, offset + bytes.length) }));
  for (const { offset, bytes } of patches) work.set(bytes, offset);
  if (search.matches(slice(work, section.data), keyOf(section.digest.value))) return true;
  for (const { offset, bytes } of before) work.set(bytes, offset);
  return false;
}

/** Turns each root and export that names no node into the node that it nearly names. */
function referencePatches(manifest: Manifest, nodes: HashedNodes): Patch[] {
  const dangling = rawReferencesOf(manifest)
    .filter(({ offset }) => nodes.resolve(offset) === UNKNOWN)
    .slice(0, REFERENCES_FOLLOWED);
  if (dangling.length === 0) return [];
  const near = new NearHashes(nodes, dangling);
  return dangling.flatMap(({ offset }) => {
    const [stored, ...others] = near.readingsAt(offset);
    const shared = (hash: string) => Array.from(hash).filter((character, i) => character === stored![i]).length;
    const [nearest] = others.sort((a, b) => shared(b) - shared(a));
    return nearest ? { offset, bytes: bytesOf(nearest) } : [];
  });
}

/** The places that are one byte away from a text that manifests usually hold, nearest to the fault first. */
function misspellings(bytes: Uint8Array, range: ByteRange, fault: number): Patch[] {
  // The last byte of the length goes with the text, as the binary encoding and as CBOR write it.
  const phrases = USUAL_TEXTS.flatMap((text) => [
    Uint8Array.of(0, 0, 0, text.length, ...text),
    Uint8Array.of(text.length < 24 ? 0x60 + text.length : text.length, ...text),
  ]);
  const patches: Patch[] = [];
  for (const phrase of [MANIFEST_MAGIC, ...phrases]) {
    const end = Math.min(fault + BEHIND, endOf(range)) - phrase.length;
    for (let offset = Math.max(range.offset, fault - SPELLING_REACH); offset <= end; offset++) {
      let wrong = 0;
      for (let i = 0; i < phrase.length && wrong < 2; i++) if (bytes[offset + i] !== phrase[i]) wrong++;
      if (wrong === 1) patches.push({ offset, bytes: phrase });
    }
  }
  return patches.sort((a, b) => Math.abs(a.offset - fault) - Math.abs(b.offset - fault));
}

/** First the faults, lengths and counts that can derail decoding, then their surroundings. */
function suspects(manifest: Manifest, faults: readonly Finding[]): ByteRange[][] {
  const errors = faults.filter(({ severity }) => severity === 'error');
  const heads = faults.map(({ offset, length }) => between(offset - HEAD, offset + Math.min(length, HASH_SIZE)));
  if (errors.length === 0) return [heads];
  const { capabilities, roots, exports, metadata, extensions } = manifest;
  const lists = [capabilities, roots, exports, metadata, extensions].flatMap((list) => list ?? []);
  // The entry after the last whole one is where decoding stopped, unless that one is itself too long or too short.
  const lastEntries = [roots, exports, metadata, extensions].flatMap((list) => {
    const entry = list?.items.at(-1)?.entry;
    return entry ? [entry.offset, endOf(entry)] : list ? [endOf(list.count)] : [];
  });
  const stops = lastEntries.slice(-2);
  return [
    [...heads, ...stops.map((offset) => ({ offset, length: HEAD })), ...lists.map(({ count }) => count)],
    [...errors.map(({ offset }) => offset), ...stops].map((offset) => between(offset - BEHIND, offset + HASH_SIZE)),
  ];
}

/** What may hold anything, so that damage to it shows only in the digest. */
function freeText({ exports, metadata, extensions }: Manifest): ByteRange[] {
  return [
    ...(exports?.items ?? []).map(({ name }) => name),
    ...[metadata, extensions].flatMap((list) => list?.items ?? []).map(({ entry }) => entry),
  ];
}
