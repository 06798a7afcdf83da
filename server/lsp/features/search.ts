import { destinations } from '../../../shared/inspection/destinations';
import {
  BLOCK_BYTES,
  countMatches,
  hashPrefixOf,
  listedMatches,
  matchesWithin,
  mergedMatches,
  parseQuery,
  patternMatches,
  type Matches,
  type Query,
  type Sought,
} from '../../../shared/inspection/matches';
import { findPattern, parsePattern } from '../../../shared/inspection/pattern';
import { SMALL_FILE_BYTES } from '../../platform';
import type { JobOptions } from '../../jobs/run-job';
import type { Context } from '../context';
import type { Snapshot } from '../files/snapshot';

const MAX_DESTINATIONS = 50;

interface Search {
  readonly key: string;
  readonly sought: Sought | { error: string };
  /** Present once they are counted. */
  matches?: Matches;
}

/** The latest of each snapshot, so that going to the next match is no new pass over the file. */
const searches = new WeakMap<Snapshot, Search>();

function searchFor(snapshot: Snapshot, query: Query): Search {
  const key = JSON.stringify(query);
  if (searches.get(snapshot)?.key !== key)
    searches.set(snapshot, { key, sought: parseQuery(query, snapshot.structure) });
  return searches.get(snapshot)!;
}

/** The nodes of a large file are known only once it is verified. */
function stageFor({ text }: Query): 'loaded' | 'verified' {
  return hashPrefixOf(text) ? 'verified' : 'loaded';
}

export function provideSearch({ platform, channel, files }: Context): void {
  async function count(bytes: Uint8Array, sought: Sought, options: JobOptions): Promise<Matches> {
    if ('places' in sought) return listedMatches(sought.places, bytes.length);
    const { pattern } = sought;
    const counts =
      bytes.length <= SMALL_FILE_BYTES
        ? countMatches(bytes, pattern)
        : await platform.runJob('count', { bytes, pattern }, options);
    const inBytes = patternMatches(bytes, pattern, counts);
    return sought.strings?.length
      ? mergedMatches(inBytes, listedMatches(sought.strings, bytes.length), bytes.length)
      : inBytes;
  }

  channel.answer('findMatch', ({ uri, query, from, step }, scope) =>
    files.useFor(scope, uri, stageFor(query), async (snapshot, options) => {
      const search = searchFor(snapshot, query);
      const { sought } = search;
      if ('error' in sought) return sought;
      const matches = (search.matches ??= await count(snapshot.bytes, sought, options));
      return {
        kind: sought.kind,
        total: matches.total,
        overview: matches.overview,
        match: matches.nearest(from, step),
      };
    }),
  );

  channel.answer('matchesIn', ({ uri, query, range: { offset, length } }) =>
    files.use(uri, stageFor(query), (snapshot) => {
      const { sought } = searchFor(snapshot, query);
      const range = { offset, length: Math.min(length, BLOCK_BYTES) };
      return 'error' in sought ? [] : matchesWithin(snapshot.bytes, sought, range);
    }),
  );

  channel.answer('destinations', ({ uri, query, cursor }) =>
    files.use(uri, 'loaded', ({ bytes, structure }) =>
      destinations(query, cursor, bytes.length, structure.programs, MAX_DESTINATIONS),
    ),
  );

  channel.answer('find', ({ uri, query, from, step }, scope) =>
    files.useFor(scope, uri, 'loaded', async ({ bytes }, options) => {
      const pattern = parsePattern(query);
      if ('error' in pattern) throw new Error(pattern.error);
      if (bytes.length <= SMALL_FILE_BYTES) return findPattern(bytes, pattern, from, step) ?? null;
      return (await platform.runJob('find', { bytes, pattern, from, step }, options)) ?? null;
    }),
  );
}
