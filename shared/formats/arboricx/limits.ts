export const MAX_SECTIONS = 1024;
/** Overlapping sections could otherwise make us hash the file a thousand times. */
export const MAX_DIGESTED_FILE_SIZES = 4;
export const MAX_MANIFEST_BYTES = 32 * 2 ** 20;
/** For each of: capabilities, roots, exports, metadata fields and extension fields. */
export const MAX_MANIFEST_ENTRIES = 100_000;
/** Their computed hashes must fit one array. */
export const MAX_INDEXED_NODES = 50_000_000;
/** The workspace index knows the exports of a larger indexed bundle by name only. */
export const MAX_HASHED_FOR_INDEX_BYTES = 512 * 2 ** 10;
/** These two hold for JSON as well. */
export const MAX_CBOR_ITEMS = 1_000_000;
export const MAX_CBOR_DEPTH = 16;
/** The search for causes tries this many mistakes at once, and gives up when it has read this many fields. */
export const MAX_MISTAKES = 3;
export const MAX_SEARCHED_FIELDS = 12_000_000;
