import { slice } from '../../../shared/bytes/range';
import { spansIn, trailAround, trailAt } from '../../../shared/inspection/locate';
import { RowModel } from '../../../shared/inspection/rows';
import { toBase64 } from '../../../shared/bytes/base64';
import type { Context } from '../context';

const MAX_PAGE_BYTES = 65_536;
const MAX_ROWS = 1000;

/** The pages that the byte grid and the structure tree pull. */
export function provideViews({ channel, files }: Context): void {
  channel.answer('page', ({ uri, offset, length }) =>
    files.use(uri, 'loaded', ({ bytes, structure }) => {
      const range = { offset, length: Math.min(length, MAX_PAGE_BYTES) };
      return { base64: toBase64(slice(bytes, range)), spans: spansIn(structure.fields, range) };
    }),
  );

  channel.answer('rows', ({ uri, expanded, start, count }) =>
    files.use(uri, 'loaded', ({ structure, findings }) => {
      const model = new RowModel(structure.fields, expanded);
      return { total: model.count, rows: model.rows(start, Math.min(count, MAX_ROWS), findings) };
    }),
  );

  channel.answer('rowOf', ({ uri, expanded, path }) =>
    files.use(uri, 'loaded', ({ structure }) => new RowModel(structure.fields, expanded).indexOf(path)),
  );

  channel.answer('locate', ({ uri, expanded, range }) =>
    files.use(uri, 'loaded', ({ structure: { fields } }) => {
      const trail = trailAround(fields, range) ?? trailAt(fields, range.offset);
      if (!trail) return null;
      // A field that the selection matches exactly is meant, rather than a child of the same size.
      const exact = trail.fields.findIndex(({ offset, length }) => offset === range.offset && length === range.length);
      const path = exact < 0 ? trail.path : trail.path.slice(0, exact + 1);
      const ancestors = path.slice(0, -1).map((_, depth) => path.slice(0, depth + 1));
      return { path, row: new RowModel(fields, [...expanded, ...ancestors]).indexOf(path) };
    }),
  );
}
