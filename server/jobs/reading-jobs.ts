import type { Library } from '../../shared/calculus/library';
import { decompile, libraryFunctionsOf, stringsOf } from '../../shared/program/decompile';
import type { AnyInput } from '../../shared/program/input';
import { readingText } from '../../shared/program/reading-text';
import { openBundle } from '../../shared/program/bundles';
import type { JobContext } from './job-context';

/** Nobody asked for the workspace's exports to be evaluated, so they get about a second. */
const WORKSPACE_STEPS = 50_000_000;

interface Order extends Pick<Library, 'dag' | 'exports'> {
  readonly shown: number[];
  /** The files whose names to use. */
  readonly lenders: AnyInput[];
}

/** For reading rather than packing, so each export has its own name, even one that the default needs. */
export async function source({ dag, exports, shown, lenders }: Order, { sha256 }: JobContext) {
  const libraries = await libraryFunctionsOf(lenders, { sha256 }, WORKSPACE_STEPS);
  const { text, tables, definitions } = decompile({ dag, exports }, { shown, hasDefault: false, libraries });
  return {
    text,
    tables,
    definitions: definitions.map(({ name, line, place, node }) => ({ name, line, place, node })),
    strings: stringsOf(definitions),
  };
}

export async function readingContent({ bytes }: { bytes: Uint8Array }, { sha256 }: JobContext): Promise<string> {
  return readingText(await openBundle(bytes, { sha256 }));
}
