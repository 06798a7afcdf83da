export { decompile, DEFAULT_WIDTH, helpersOf, TooLargeToDecompile } from './source';
export type { DecompileOptions, Decompiled, Helper } from './source';
