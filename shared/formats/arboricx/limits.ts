export const MAX_SECTIONS = 1024;
/** Overlapping sections could otherwise make us hash the file a thousand times. */
export const MAX_DIGESTED_FILE_SIZES = 4;
export const MAX_MANIFEST_BYTES = 32 * 2 ** 20;
/** For each of: capabilities, roots, exports, metadata fields and extension fields. */
export const MAX_MANIFEST_ENTRIES = 100_000;
export const MAX_CBOR_ITEMS = 1_000_000;
export const MAX_CBOR_DEPTH = 16;
