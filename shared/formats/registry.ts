import { startsWith } from '../bytes/compare';
import { encodeUtf8 } from '../bytes/text';
import { FILE_PATTERNS, nameExpression } from './file-patterns';
import type { Format } from './format';

/** Enough to recognise a format without loading its code. */
export interface Registration {
  readonly id: string;
  readonly title: string;
  readonly fileName: RegExp;
  /** Its files hold compressed data, so even a small one can be slow to verify. */
  readonly expands?: boolean;
  /** Its signatures are checked with a key that the user supplies. */
  readonly takesPublicKey?: boolean;
  matches(bytes: Uint8Array): boolean;
  load(): Promise<Format>;
}

const hasMagic = (magic: string) => (bytes: Uint8Array) => startsWith(bytes, encodeUtf8(magic));

export const BUNDLE_FORMAT: Registration = {
  id: 'arboricx',
  title: 'Arboricx bundle',
  fileName: nameExpression(FILE_PATTERNS.arboricx),
  matches: (bytes) => hasMagic('ARBORI')(bytes) || hasMagic('TRICUBND')(bytes),
  load: async () => (await import('./arboricx')).arboricx,
};

/** A node has no magic. It starts with version 1, a type, a null or SHA512 parent, and the descriptor of its ID. */
function isForestNode(bytes: Uint8Array): boolean {
  const sha512 = [1, 0, 32];
  const hasNullParent = startsWith(bytes, [0, 0, 0, ...sha512], 3);
  const hasParent = startsWith(bytes, sha512, 3) && startsWith(bytes, sha512, 38);
  return startsWith(bytes, [0, 1]) && (hasNullParent || hasParent) && bytes[2]! <= 2;
}

export const FORMATS: readonly Registration[] = [
  BUNDLE_FORMAT,
  {
    id: 'spudpack',
    title: 'Spudpack',
    fileName: nameExpression(FILE_PATTERNS.spudpack),
    matches: hasMagic('SPUD'),
    load: async () => (await import('./spudpack')).spudpack,
  },
  {
    id: 'arbor',
    title: 'Arbor Forest node',
    fileName: nameExpression(FILE_PATTERNS.arbor),
    matches: isForestNode,
    load: async () => (await import('./arbor')).arbor,
  },
  {
    id: 'escx',
    title: 'eStream package',
    fileName: nameExpression(FILE_PATTERNS.escx),
    takesPublicKey: true,
    expands: true,
    matches: hasMagic('ESCX'),
    load: async () => (await import('./escx')).escx,
  },
];

/** By content, then by name. A file that nothing recognises is read as a bundle, which says what it is instead. */
export function detectFormat(bytes: Uint8Array, fileName = ''): Registration {
  return FORMATS.find((format) => format.matches(bytes)) ?? formatNamed(fileName) ?? BUNDLE_FORMAT;
}

export function formatNamed(fileName: string): Registration | undefined {
  return FORMATS.find((format) => format.fileName.test(fileName));
}

/** Refuses what only bundles can do. */
export function notABundle({ title }: Registration): string {
  return `This needs a bundle, but the file's format is "${title}"`;
}
