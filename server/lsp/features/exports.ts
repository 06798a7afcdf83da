import { isValid } from '../../../shared/inspection/finding';
import { GIST_LENGTH, gistOf, gistOfWhole, type Gist } from '../../../shared/inspection/gist';
import type { ExportSummary } from '../../../shared/protocol/file-state';
import type { Context } from '../context';
import { programsIn, type Snapshot } from '../files/snapshot';
import { exportsOf } from './state';

const MAX_ROWS = 100;
/** Reading stays on this thread, where what it learns is kept, and lets other requests in this often. */
const TURN_MS = 20;

const summaries = new WeakMap<Snapshot, readonly ExportSummary[]>();

/** The rows of the editor's Exports view. */
export function provideExports({ channel, files }: Context): void {
  channel.answer('exportRows', ({ uri, filter, start, count }) =>
    files.use(uri, 'verified', (snapshot) => {
      const { exports } = programsIn(snapshot);
      if (!summaries.has(snapshot)) summaries.set(snapshot, exportsOf(snapshot, Infinity)!);
      const words = filter.toLowerCase().split(/\s+/);
      const matching = [...exports.keys()].filter((index) => {
        const name = exports[index]!.name.toLowerCase();
        return words.every((word) => name.includes(word));
      });
      const rows = matching
        .slice(start, start + Math.min(count, MAX_ROWS))
        .map((index) => ({ ...summaries.get(snapshot)![index]!, name: exports[index]!.name }));
      return { total: matching.length, rows };
    }),
  );

  channel.answer('gists', ({ uri, nodes }, scope) =>
    files.useFor(scope, uri, 'verified', async (snapshot, { signal }) => {
      const programs = programsIn(snapshot);
      const { dag } = programs;
      const read = isValid(snapshot.findings) ? gistOfWhole : gistOf;
      const gists: (Gist | null)[] = [];
      let pausedAt = Date.now();
      for (const root of nodes.slice(0, MAX_ROWS)) {
        if (dag.left[root] === undefined) throw new Error('The file no longer has this node.');
        gists.push(read(programs, { dag, root }, { maxLength: GIST_LENGTH }) ?? null);
        if (Date.now() - pausedAt < TURN_MS) continue;
        await new Promise((resume) => setTimeout(resume));
        signal.throwIfAborted();
        pausedAt = Date.now();
      }
      return gists;
    }),
  );
}
