import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { grouped } from '../../../../shared/bytes/quantity';
import { printable } from '../../../../shared/bytes/text';
import type { Profile } from '../../../../shared/protocol/calls';
import { Icon, IconButton, Link } from '../../parts/controls';
import { Share } from './share';
import { goToDefinition, showCallsOf } from './state';

const COLUMNS = [
  { key: 'name', title: 'Function', hint: undefined },
  { key: 'calls', title: 'Calls', hint: undefined },
  { key: 'self', title: 'Own steps', hint: 'The steps of its own code' },
  { key: 'total', title: 'Total steps', hint: 'With the calls that it made. Recursion counts once' },
] as const;
type Column = (typeof COLUMNS)[number]['key'];

export function CostTable({ profile: { functions, steps } }: { profile: Profile }): JSX.Element {
  const [order, setOrder] = useState<{ by: Column; isAscending: boolean }>({ by: 'self', isAscending: false });
  const { by, isAscending } = order;
  const sorted = functions.toSorted(
    (a, b) => (isAscending ? 1 : -1) * (by === 'name' ? a.name.localeCompare(b.name) : a[by] - b[by]),
  );
  return (
    <div class="scrolling">
      <table class="table costs" aria-label="Cost by function">
        <thead>
          <tr>
            {COLUMNS.map(({ key, title, hint }) => (
              <th aria-sort={key === by ? (isAscending ? 'ascending' : 'descending') : undefined}>
                <button
                  title={hint}
                  onClick={() => setOrder({ by: key, isAscending: key === by ? !isAscending : key === 'name' })}
                >
                  {title}
                  {key === by && <Icon name={isAscending ? 'arrow-up' : 'arrow-down'} />}
                </button>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {sorted.map(({ name, definition, calls, self, total }) => (
            <tr key={definition}>
              <th scope="row" class="code">
                {definition < 0 ? (
                  name
                ) : (
                  <div>
                    <Link onClick={() => showCallsOf(name)}>{printable(name)}</Link>
                    <IconButton icon="go-to-file" label="Go to Definition" onClick={() => goToDefinition(definition)} />
                  </div>
                )}
              </th>
              <td>{grouped(calls)}</td>
              <td>
                {grouped(self)} <Share steps={self} whole={steps} />
              </td>
              <td>
                {grouped(total)} <Share steps={total} whole={steps} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
