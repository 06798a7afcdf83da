import type { Library } from '../../shared/calculus/library';
import { readDefinitions, sourceText } from '../../shared/decompiler/source';
import { readingText } from '../../shared/program/reading-text';
import { openBundle } from '../../shared/formats/arboricx/bundle';
import type { JobContext } from './job-context';

interface Read {
  text: string;
  definitions: { line: number; place: number | undefined; node: number | undefined }[];
}

/** For reading rather than packing, so each export has its own name, even one that the default needs. */
export function source({ dag, exports, shown }: Pick<Library, 'dag' | 'exports'> & { shown: number[] }): Read {
  const definitions = readDefinitions({ dag, exports }, { shown, hasDefault: false });
  const { text, lines } = sourceText(definitions, exports, shown);
  return { text, definitions: definitions.map(({ place, node }, i) => ({ line: lines[i]!, place, node })) };
}

export async function readingContent({ bytes }: { bytes: Uint8Array }, { sha256 }: JobContext): Promise<string> {
  return readingText(await openBundle(bytes, { sha256 }));
}
