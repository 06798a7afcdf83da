import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { grouped } from '../../../shared/bytes/quantity';
import { canEvaluate, file } from '../file';
import { showInGraph } from '../graph/source';
import { showView } from '../layout';
import { runExport } from '../panel/evaluation';
import { IconButton, Link, Notice } from '../parts/controls';
import { useRequest } from '../parts/use-request';
import { jumpTo } from '../selection';

/** Each is a walk over all that the export reaches, so they are measured a screenful at a time. */
const BATCH = 50;

export function showExports(): void {
  showView('exports');
}

export function ExportTable(): JSX.Element {
  const [limit, setLimit] = useState(BATCH);
  const { exports: known = [], exportCount = 0 } = file.value ?? {};
  const exports = known.slice(0, limit);
  const nodes = exports.flatMap(({ node }) => node ?? []);
  const { result, isCurrent, error } = useRequest('measure', { nodes });

  return (
    <div class="scrolling">
      {error && <Notice severity="error">{error}</Notice>}
      <table class="table exports">
        <thead>
          <tr>
            <th>Export</th>
            <th title="Distinct nodes">Nodes</th>
            <th title="Nodes when nothing is shared">Tree size</th>
            <th title="Edges on the longest path">Depth</th>
            <td />
          </tr>
        </thead>
        <tbody>
          {exports.map(({ label, expression, node, range }) => {
            const measured = node === undefined ? null : isCurrent ? result?.[nodes.indexOf(node)] : undefined;
            const blank = measured === null ? 'damaged' : '…';
            return (
              <tr>
                <th scope="row">
                  <Link onClick={() => jumpTo(range)}>{label || '(no name)'}</Link>
                </th>
                <td class="computed">{measured ? grouped(measured.distinctNodes) : blank}</td>
                <td class="computed">
                  <div class="size" title={measured?.treeSize}>
                    {measured?.treeSize ?? blank}
                  </div>
                </td>
                <td class="computed">{measured ? grouped(measured.depth) : blank}</td>
                <td class="actions">
                  <IconButton
                    icon="play"
                    label={`Evaluate ${label}`}
                    disabled={!canEvaluate.value}
                    onClick={() => runExport(expression)}
                  />
                  <IconButton
                    icon="type-hierarchy-sub"
                    label={`Draw ${label}`}
                    disabled={node === undefined}
                    onClick={() => showInGraph({ node: node! })}
                  />
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
      {exports.length < exportCount && (
        <Notice>
          {grouped(exports.length)} of {grouped(exportCount)} exports are listed.{' '}
          {exports.length < known.length ? (
            <Link onClick={() => setLimit(limit + BATCH)}>Show more</Link>
          ) : (
            'Go To and Evaluate Export find the rest.'
          )}
        </Notice>
      )}
    </div>
  );
}
