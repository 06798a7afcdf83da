import { isValid } from '../../../shared/inspection/finding';
import { GIST_LENGTH, gistOf, gistOfWhole } from '../../../shared/inspection/gist';
import type { ExportSummary } from '../../../shared/protocol/file-state';
import type { ExportRow } from '../../../shared/protocol/views';
import type { Context } from '../context';
import { programsIn, type Snapshot } from '../files/snapshot';
import { exportsOf } from './state';

const MAX_ROWS = 100;
/** Reading stays on this thread, where what it learns is kept, and lets other requests in this often. */
const TURN_MS = 20;

const summaries = new WeakMap<Snapshot, readonly ExportSummary[]>();

/** The rows of the editor's Exports view. */
export function provideExports({ channel, files }: Context): void {
  channel.answer('exportRows', ({ uri, filter, start, count }, scope) =>
    files.useFor(scope, uri, 'verified', async (snapshot, { signal }) => {
      const programs = programsIn(snapshot);
      const { dag, exports } = programs;
      if (!summaries.has(snapshot)) summaries.set(snapshot, exportsOf(snapshot, Infinity)!);
      const words = filter.toLowerCase().split(/\s+/);
      const matching = [...exports.keys()].filter((index) => {
        const name = exports[index]!.name.toLowerCase();
        return words.every((word) => name.includes(word));
      });
      const read = isValid(snapshot.findings) ? gistOfWhole : gistOf;
      const rows: ExportRow[] = [];
      let pausedAt = Date.now();
      for (const index of matching.slice(start, start + Math.min(count, MAX_ROWS))) {
        const { name, node } = exports[index]!;
        const gist = node < 0 ? undefined : read(programs, { dag, root: node }, { maxLength: GIST_LENGTH });
        rows.push({ ...summaries.get(snapshot)![index]!, name, gist });
        if (Date.now() - pausedAt < TURN_MS) continue;
        await new Promise((resume) => setTimeout(resume));
        signal.throwIfAborted();
        pausedAt = Date.now();
      }
      return { total: matching.length, rows };
    }),
  );
}
