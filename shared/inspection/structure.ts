import type { ByteRange } from '../bytes/range';
import type { Library, NamedNode } from '../calculus/library';
import type { Fact, FieldList } from './field';

/** All that a view knows of a file, whatever its format. */
export interface Structure {
  /** What the file calls itself, such as its package and version. */
  readonly title?: string;
  /** Which of its format's layouts the file has. */
  readonly dialect?: {
    /** For programs. */
    readonly id: string;
    readonly title: string;
    /** Text that scripts may read calls such a file by the format's name alone. */
    readonly isOriginal: boolean;
  };
  /** A few short phrases for the top of the editor, such as "14 nodes". */
  readonly summary: readonly string[];
  /** Longer facts about the whole file, such as its description. */
  readonly facts?: readonly Fact[];
  /** Of the whole file, in hex, for a kind of file that goes by it. */
  readonly sha256?: string;
  /** Together they cover every byte. */
  readonly fields: FieldList;
  readonly programs?: Programs;
  /** The bytes that an ID stands for, in a format that shows IDs otherwise than in hex. Undefined for any other text. */
  readonly bytesOfId?: (text: string) => Uint8Array | undefined;
  /** What Extract writes, for a format that packs files. */
  readonly packedFiles?: () => Iterable<PackedFile>;
}

export interface Export extends NamedNode {
  /** Its entry in the file. */
  readonly range: ByteRange;
}

/** The capability of a format that holds tree calculus programs. An export whose node is absent has node UNKNOWN. */
export interface Programs extends Library {
  readonly exports: readonly Export[];
  readonly defaultExport: Export | undefined;
  /** In lower-case hex. Empty for a damaged node of a file that stores no hashes. */
  hashOf(node: number): string;
  /** Undefined where `hashOf` would throw `HashesPending`. */
  knownHashOf(node: number): string | undefined;
  nodeWithHash(hash: string): number | undefined;
  entryOf(node: number): ByteRange;
  /** The node that the reference at this offset names, or else the node whose entry holds the offset. */
  nodeAt(offset: number): number | undefined;
  /** Up to `limit` places where another node has this one as a child. */
  parentsOf(node: number, limit: number): ByteRange[];
  /** The places outside the nodes that hold its hash. */
  mentionsOf(node: number): ByteRange[];
  /** The hash that a tree has, or would have, in a file of this format: 32 bytes for each node of `dag`. */
  hashAll(dag: Library['dag']): Uint8Array;
}

/**
 * Thrown by what needs a hash, when computing it would take long and the host has offered to do that elsewhere. The
 * same question can be put to the structure that follows.
 */
export class HashesPending extends Error {
  override readonly name = 'HashesPending';

  constructor() {
    super('The hashes of the nodes are still being computed.');
  }
}

/** By name, since each file of the build has its own copy of the class. */
export function isHashesPending(error: unknown): boolean {
  return error instanceof Error && error.name === 'HashesPending';
}

export interface PackedFile {
  /** As stored, with `/` between its parts. It is not to be trusted. */
  readonly path: string;
  readonly mode: number;
  /** Undefined for an empty folder. */
  readonly content: Uint8Array | undefined;
}

/** The places of all exports, the default first. */
export function placesByDefault({ exports, defaultExport }: Programs): number[] {
  const first = defaultExport ? exports.indexOf(defaultExport) : 0;
  return [...exports.keys()].sort((a, b) => Number(b === first) - Number(a === first));
}
