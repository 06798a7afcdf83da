import { between, endOf, type ByteRange, type Located } from '../../bytes/range';

export const LATEST_VERSION = 4;
export const FIRST_VERSION_WITH_DEPENDENCIES = 3;
export const FIRST_VERSION_WITH_TAGS = 4;
export const PERMISSION_BITS = 0o777;

/** A varint length and the bytes after it. `content` is shorter than `size` says when the pack ends too soon. */
export interface Sized {
  readonly size: Located<number>;
  readonly content: ByteRange;
}

export interface Asset {
  readonly path: Sized;
  readonly mode: Located<number>;
  readonly data: Sized;
}

export interface Dependency {
  readonly name: Sized;
  readonly tag: Located<number> | undefined;
  readonly blob: Sized;
  /** Absent past a limit. */
  pack?: Pack;
}

/** Where the parts of a pack are, as far as it could be read. It holds no views of the file, so it is cheap to clone. */
export interface Pack {
  readonly range: ByteRange;
  magic?: ByteRange;
  version?: Located<number>;
  flags?: Located<number>;
  tag?: Located<number>;
  source?: Sized;
  program?: Sized;
  assetCount?: Located<number>;
  /** Where each asset starts, then where the last one ends. */
  assetBounds?: Uint32Array;
  dependencyCount?: Located<number>;
  readonly dependencies: Dependency[];
  crc?: Located<number>;
  computedCrc?: number;
}

export function isCut({ size, content }: Sized): boolean {
  return content.length < size.value;
}

export function assetsIn({ assetBounds }: Pack): number {
  return assetBounds ? assetBounds.length - 1 : 0;
}

/** All of a pack but its CRC. */
export function bodyOf({ range, crc }: Pack): ByteRange {
  return between(range.offset, crc?.offset ?? endOf(range));
}

export function octal(mode: number): string {
  return `0o${mode.toString(8).padStart(3, '0')}`;
}
