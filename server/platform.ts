import type { ByteRange } from '../shared/bytes/range';
import type { Sha256 } from '../shared/bytes/sha256';
import type { PackedFile } from '../shared/inspection/structure';
import type { Extraction } from './extraction';
import type { Workers } from './jobs/spread';

/** A larger file is verified and searched in a job, and lies in shared memory where there is any. */
export const SMALL_FILE_BYTES = 256 * 1024;

/** All that the language server asks of its surroundings. */
export interface Platform extends Workers {
  readonly sha256: Sha256;
  readonly memory: Memory;
  /** The URI of a read-only file with the text of the standard library. */
  readonly standardLibraryCopy?: string;
  /** Undefined when only the client can reach this file or folder. */
  diskOf(uri: string): Disk | undefined;
  /** The URI for a path that the user wrote. A relative one starts at a folder of the workspace. */
  resolvePath(path: string, folders: readonly string[]): string | undefined;
}

/** Where the bytes of whole files are kept. */
export interface Memory {
  readonly maxFileBytes: number;
  readonly allocate: (size: number) => Uint8Array;
  /** Notes that this many allocated bytes are no longer used. */
  release(size: number): void;
  areEqual(a: Uint8Array, b: Uint8Array): boolean;
}

/** Is given a blank buffer of the file's size, and a way to read just the parts that it needs into it. */
export type SparseReader<T> = (bytes: Uint8Array, fill: (range: ByteRange) => Promise<void>) => Promise<T>;

/** Files that the server reaches without the client, by their URIs. */
export interface Disk {
  read(uri: string): Promise<Uint8Array>;
  readSparsely<T>(uri: string, use: SparseReader<T>): Promise<T>;
  /** Changes whenever the file does. */
  stampOf(uri: string): Promise<string>;
  /** The files directly in the folder. */
  list(folder: string): Promise<string[]>;
  /** Yields once for each entry below the folder: its URI if it is a file whose name is wanted. */
  walk(folder: string, isWanted: (name: string) => boolean): AsyncIterable<string | undefined>;
  /** The same for all names of one file: links to it, and its name in another case where that makes no difference. */
  identityOf(uri: string): Promise<string | undefined>;
  extract(files: Iterable<PackedFile>, folder: string, options: { overwrite: boolean }): Promise<Extraction>;
}
