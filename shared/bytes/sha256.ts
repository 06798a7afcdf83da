/** Injected, because a native SHA-256 is several times faster than a portable one. */
export interface Sha256 {
  digest(data: Uint8Array): Uint8Array;
  /** The digest as 32 characters, one a byte. For short inputs Node returns that much faster than a buffer. */
  digestLatin1(data: Uint8Array): string;
  /** Much faster than `digest` for long inputs, where a platform has such a thing. */
  readonly digestLong?: (data: Uint8Array) => Promise<Uint8Array>;
}
