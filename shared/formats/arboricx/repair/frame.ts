import { equalBytes } from '../../../bytes/compare';
import { viewOf } from '../../../bytes/memory';
import { gapsIn, overlaps, slice } from '../../../bytes/range';
import { newFindings } from '../codes';
import {
  DIGEST_SHA256,
  DIRECTORY_ENTRY_SIZE,
  HEADER_SIZE,
  MAGIC,
  SECTION_CRITICAL,
  SECTION_MANIFEST,
  SECTION_NODES,
} from '../constants';
import type { Header, DigestedSection } from '../container/model';
import { readDigestedContainer } from '../container/read';
import { MAGICS, magicsOf, type Dialect } from '../dialects';
import { MAX_DIGESTED_FILE_SIZES, MAX_SECTIONS } from '../limits';
import { readManifest } from '../manifest';
import { distance, keyOf, oneByteAway } from './search';
import { nodesLengthAt } from './shapes';

const REQUIRED_TYPES = [SECTION_MANIFEST, SECTION_NODES];
/** The two magics agree up to here. */
const COMMON_MAGIC = 6;

interface Directory {
  readonly offset: number;
  readonly count: number;
}

export function mayBeBundle(bytes: Uint8Array): boolean {
  if (bytes.length < HEADER_SIZE) return false;
  const magic = keyOf(bytes.subarray(0, MAGIC.length));
  const isNearly = MAGICS.some((known) => distance(keyOf(known), magic) <= 1);
  return isNearly || readDigestedContainer(bytes).header !== undefined;
}

/**
 * Gives the fields of the header and directory that no digest covers the values that a valid bundle must have.
 * Fields that may hold anything are left alone. The magic is provisional: see `originalMagic`.
 */
export function restoreFrame(work: Uint8Array): void {
  const view = viewOf(work);
  work.set(MAGIC);
  const header = readDigestedContainer(work).header!;
  view.setUint16(header.major.offset, 1);
  restoreDirectory(work, header);
  for (const type of REQUIRED_TYPES) restoreType(work, type);
  for (const { type, flags, compression, digestAlgorithm } of readDigestedContainer(work).sections) {
    view.setUint16(compression.offset, 0);
    view.setUint16(digestAlgorithm.offset, DIGEST_SHA256);
    if (!REQUIRED_TYPES.includes(type.value) && flags.value & SECTION_CRITICAL) view.setUint8(flags.offset + 1, 0);
  }
}

/** One dialect takes two magics. Undefined when the damaged one could have been both. */
export function originalMagic(damaged: Uint8Array, dialect: Dialect): Uint8Array | undefined {
  if (!dialect.toleratedMagic) return dialect.magic;
  const found = damaged.subarray(0, MAGIC.length);
  const fitting = magicsOf(dialect).filter(
    (magic) =>
      distance(keyOf(magic), keyOf(found)) <= 1 ||
      equalBytes(magic.subarray(COMMON_MAGIC), found.subarray(COMMON_MAGIC)),
  );
  return fitting.length === 1 ? fitting[0] : undefined;
}

function restoreDirectory(work: Uint8Array, { directoryOffset, sectionCount }: Header): void {
  const declared = { offset: Number(directoryOffset.value), count: sectionCount.value };
  if (isDirectory(work, declared)) return;
  const offsets = [HEADER_SIZE, ...oneByteAway(directoryOffset.value, work.length)];
  const [best] = [
    ...offsets.map((offset) => ({ ...declared, offset })),
    { ...declared, count: countEntries(work, declared.offset, MAX_SECTIONS) },
  ]
    .filter((candidate) => isDirectory(work, candidate))
    // Part of a directory can pass for one.
    .sort((a, b) => b.count - a.count);
  if (!best) return;
  const view = viewOf(work);
  view.setBigUint64(directoryOffset.offset, BigInt(best.offset));
  view.setUint32(sectionCount.offset, best.count);
  if (best.count < declared.count && dropsSection(work)) view.setUint32(sectionCount.offset, declared.count);
}

function isDirectory(bytes: Uint8Array, { offset, count }: Directory): boolean {
  if (count > MAX_SECTIONS || countEntries(bytes, offset, count) < count) return false;
  const types = Array.from({ length: count }, (_, i) => viewOf(bytes).getUint32(offset + i * DIRECTORY_ENTRY_SIZE));
  return REQUIRED_TYPES.every((type) => types.includes(type));
}

/** An entry shows three signs, of which one damaged byte leaves two. */
function countEntries(bytes: Uint8Array, start: number, limit: number): number {
  if (start < HEADER_SIZE) return 0;
  const view = viewOf(bytes);
  let count = 0;
  for (let at = start; count < limit && at + DIRECTORY_ENTRY_SIZE <= bytes.length; at += DIRECTORY_ENTRY_SIZE) {
    const [coding, offset, length] = [view.getUint32(at + 8), view.getBigUint64(at + 12), view.getBigUint64(at + 20)];
    const signs = [coding === DIGEST_SHA256, offset >= HEADER_SIZE && offset <= bytes.length, length <= bytes.length];
    if (signs.filter(Boolean).length < 2) break;
    count++;
  }
  return count;
}

/** A lower count must not hide an entry that was destroyed: there would be room for one, and data left over. */
function dropsSection(work: Uint8Array): boolean {
  const { directory, sections } = readDigestedContainer(work);
  const next = { offset: directory!.offset + directory!.length, length: DIRECTORY_ENTRY_SIZE };
  if (next.offset + next.length > work.length || sections.some(({ data }) => overlaps(data, next))) return false;
  const claims = [{ offset: 0, length: HEADER_SIZE }, directory!, ...sections.map(({ data }) => data)];
  return gapsIn({ offset: 0, length: work.length }, claims).some((gap) => slice(work, gap).some((byte) => byte !== 0));
}

/** When no section has this type, gives it to the one whose data is of that type. */
function restoreType(work: Uint8Array, type: number): void {
  const { sections } = readDigestedContainer(work);
  if (sections.some((section) => section.type.value === type)) return;
  if (sections.reduce((sum, { data }) => sum + data.length, 0) > MAX_DIGESTED_FILE_SIZES * work.length) return;
  const fitting = sections.filter((section) => holds(work, section, type));
  if (fitting.length === 1) viewOf(work).setUint32(fitting[0]!.type.offset, type);
}

function holds(bytes: Uint8Array, { data }: DigestedSection, type: number): boolean {
  if (type === SECTION_NODES) return nodesLengthAt(bytes, data.offset) === data.length;
  const findings = newFindings(bytes);
  readManifest(bytes, data, findings);
  return findings.errors.length === 0;
}
