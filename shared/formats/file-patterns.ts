/** The names of each format's files: an ending, or a prefix followed by an ID. A test holds package.json to this list. */
export const FILE_PATTERNS = {
  arboricx: ['*.arboricx', '*.arborix', '*.tri.bundle'],
  spudpack: ['*.spp'],
  escx: ['*.escx'],
  arbor: ['SHA512_B32__*'],
} as const;

export function globFor(patterns: readonly string[]): string {
  return `**/{${patterns.join(',')}}`;
}

export const BUNDLE_GLOB = globFor(FILE_PATTERNS.arboricx);
export const ANY_FORMAT_GLOB = globFor(Object.values(FILE_PATTERNS).flat());

/**
 * Whether a name, a path or a URI is that of a file that only borrows another's name: the `._x` in which macOS keeps the
 * attributes of `x`, or the link `.#x` that is Emacs's lock on it. Every listing of a folder leaves these out.
 */
export function isSystemLitter(path: string): boolean {
  return /(^|[\\/])\.(_|#|%23)[^\\/]*$/.test(path);
}

/** Tests a name or a path. An ending may be in either case. */
export function nameExpression(patterns: readonly string[]): RegExp {
  const isEnding = (pattern: string) => pattern.startsWith('*');
  const sources = patterns.map((pattern) => {
    const text = pattern.replace('*', '').replaceAll('.', '\\.');
    return isEnding(pattern) ? `${text}$` : `(^|[\\\\/])${text}[\\w-]+$`;
  });
  return new RegExp(sources.join('|'), patterns.every(isEnding) ? 'i' : '');
}

/** The texts that lend names to other files, and that the editor runs. */
export const SOURCE_PATTERNS = ['*.tree', '*.lamb', '*.dag'];
