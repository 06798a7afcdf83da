/** What one repair may hash while it searches: about a second's work with a native SHA-256. */
export const MAX_SEARCH_BYTES = 2 ** 30;
/** A large file gets this many times its size on top, since one look at a section costs that section's size. */
export const MAX_SEARCH_FILE_SIZES = 4;
/** Damaged node entries, in all. */
export const MAX_REBUILT_BYTES = 256 * 1024;
