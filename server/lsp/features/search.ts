import { destinations } from '../../../shared/inspection/destinations';
import { findPattern, parsePattern } from '../../../shared/inspection/pattern';
import { SMALL_FILE_BYTES } from '../../platform';
import type { Context } from '../context';

const MAX_DESTINATIONS = 50;

export function provideSearch({ platform, channel, files }: Context): void {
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
