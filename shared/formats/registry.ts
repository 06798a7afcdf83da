import { startsWith } from '../bytes/compare';
import { encodeUtf8 } from '../bytes/text';
import type { Format } from './format';
import { arboricx } from './arboricx';

/** Enough to recognise a format without loading its code. */
export interface Registration {
  readonly id: string;
  readonly title: string;
  readonly fileName: RegExp;
  matches(bytes: Uint8Array): boolean;
  load(): Promise<Format>;
}

const hasMagic = (magic: string) => (bytes: Uint8Array) => startsWith(bytes, encodeUtf8(magic));

export const BUNDLE_FORMAT: Registration = {
  id: 'arboricx',
  title: 'Arboricx bundle',
  fileName: /\.arboricx$/i,
  matches: hasMagic('ARBORI'),
  load: () => Promise.resolve(arboricx),
};

export const FORMATS: readonly Registration[] = [BUNDLE_FORMAT];

/** By content, then by name. A file that nothing recognises is read as a bundle, which says what it is instead. */
export function detectFormat(bytes: Uint8Array, fileName = ''): Registration {
  return FORMATS.find((format) => format.matches(bytes)) ?? formatNamed(fileName) ?? BUNDLE_FORMAT;
}

export function formatNamed(fileName: string): Registration | undefined {
  return FORMATS.find((format) => format.fileName.test(fileName));
}
