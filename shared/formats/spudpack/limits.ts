// Set by the format.
export const MAX_PACK_BYTES = 2 ** 31;
export const MAX_ASSET_BYTES = 256 * 2 ** 20;
export const MAX_DEPENDENCY_BYTES = 256 * 2 ** 20;
export const MAX_ASSETS = 2 ** 20;
export const MAX_DEPENDENCIES = 1024;
export const MAX_VARINT_BYTES = 10;
export const MAX_NESTING = 16;

/** Ours, for all levels together: a pack can be 14 bytes, and each costs the index a hundred times that. */
export const MAX_NESTED_PACKS = 16_384;
