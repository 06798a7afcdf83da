/** Nine types are defined, and each may occur once. */
export const MAX_SECTIONS = 256;
/** For all the compressed sections of a package together. */
export const MAX_EXPANDED_BYTES = 64 * 2 ** 20;
export const MAX_MANIFEST_BYTES = 256 * 1024;
