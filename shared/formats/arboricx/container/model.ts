import { between, type ByteRange, type Located } from '../../../bytes/range';
import { BARE_ENTRY_SIZE, DIRECTORY_ENTRY_SIZE, HEADER_SIZE, SECTION_MANIFEST, SECTION_NODES } from '../constants';
import type { Dialect } from '../dialects';

export const ENTRY_SIZES: Record<Dialect['directory'], number> = {
  digested: DIRECTORY_ENTRY_SIZE,
  bare: BARE_ENTRY_SIZE,
};

export interface Header {
  readonly magic: Located<Uint8Array>;
  readonly major: Located<number>;
  readonly minor: Located<number>;
  readonly sectionCount: Located<number>;
  readonly flags: Located<bigint>;
  readonly directoryOffset: Located<bigint>;
}

/** The optional fields are those that a bare entry may lack. */
export interface Section {
  /** Its directory entry. */
  readonly entry: ByteRange;
  readonly type: Located<number>;
  readonly version?: Located<number>;
  readonly flags?: Located<number>;
  readonly compression?: Located<number>;
  readonly digestAlgorithm?: Located<number>;
  readonly offset: Located<bigint>;
  readonly length: Located<bigint>;
  readonly digest?: Located<Uint8Array>;
  /** As much of its data as the file holds. */
  readonly data: ByteRange;
  readonly isCut: boolean;
}

export type DigestedSection = Required<Section>;

export interface Container<Kind extends Section = Section> {
  readonly kind: Dialect['directory'];
  /** Undefined when the file is too short for one, or is clearly no bundle. */
  readonly header?: Header;
  readonly directory?: ByteRange;
  /** Empty beside a directory that has entries, when no reading of them fits. */
  readonly sections: readonly Kind[];
  readonly manifest?: Kind;
  readonly nodes?: Kind;
}

export function sectionName({ type }: Section): string {
  if (type.value === SECTION_MANIFEST) return 'manifest';
  return type.value === SECTION_NODES ? 'nodes' : `type ${type.value}`;
}

export function isRequired({ type }: Pick<Section, 'type'>): boolean {
  return type.value === SECTION_MANIFEST || type.value === SECTION_NODES;
}

export function declaredEnd({ offset, length }: Section): bigint {
  return offset.value + length.value;
}

export function placeIn(fileSize: number, stored: Pick<Section, 'offset' | 'length'>): Pick<Section, 'data' | 'isCut'> {
  const start = Number(stored.offset.value);
  const end = start + Number(stored.length.value);
  return { data: between(Math.min(start, fileSize), Math.min(end, fileSize)), isCut: end > fileSize };
}

export function directoryFits({ directoryOffset, sectionCount }: Header, entrySize: number, fileSize: number): boolean {
  const start = Number(directoryOffset.value);
  return start >= HEADER_SIZE && start + sectionCount.value * entrySize <= fileSize;
}

/** The declared offset if it is possible, and else the usual one. */
export function directoryStart({ directoryOffset }: Header, fileSize: number): number {
  const declared = Number(directoryOffset.value);
  return declared >= HEADER_SIZE && declared < fileSize ? declared : HEADER_SIZE;
}
