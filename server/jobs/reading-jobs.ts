import type { Library } from '../../shared/calculus/library';
import { decompile } from '../../shared/decompiler';
import { readingText } from '../../shared/program/reading-text';
import { openBundle } from '../../shared/formats/arboricx/bundle';
import type { JobContext } from './job-context';

interface Read {
  text: string;
  definitions: { line: number; place: number | undefined; node: number | undefined }[];
}

/** For reading rather than packing, so each export has its own name, even one that the default needs. */
export function source({ dag, exports, shown }: Pick<Library, 'dag' | 'exports'> & { shown: number[] }): Read {
  const { text, definitions } = decompile({ dag, exports }, { shown, hasDefault: false });
  return { text, definitions: definitions.map(({ line, place, node }) => ({ line, place, node })) };
}

export async function readingContent({ bytes }: { bytes: Uint8Array }, { sha256 }: JobContext): Promise<string> {
  return readingText(await openBundle(bytes, { sha256 }));
}
