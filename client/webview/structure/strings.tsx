import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { counted, grouped } from '../../../shared/bytes/quantity';
import { printable } from '../../../shared/bytes/text';
import { send } from '../host';
import { highlighted } from '../parts/code';
import { Link, Notice } from '../parts/controls';
import { TextField } from '../parts/text-field';
import { useRequest } from '../parts/use-request';

const LONGEST_NAME = 60;

const filter = signal('');

/** The strings of a program, each with links to the definitions that use it. */
export function StringList(): JSX.Element {
  const { result, error, isCurrent } = useRequest('strings', { filter: filter.value });
  return (
    <div class="pane">
      <div class="toolbar">
        <TextField
          label="Filter the strings"
          placeholder="Filter by text"
          text={filter}
          focusRequests={0}
          keys={() => ({ Escape: () => (filter.value = '') })}
        />
        <span class="muted" role="status">
          {result && result.matching < result.total && `${grouped(result.matching)} of `}
          {result && counted(result.total, 'string')}
        </span>
      </div>
      {!isCurrent && <div class="progress waiting" role="progressbar" aria-label="Decompiling" />}
      <div class="scrolling">
        {error && <Notice severity="error">{error}</Notice>}
        <ul class="strings" aria-label="Strings">
          {result?.rows.map(({ literal, usedBy, moreUsers }) => (
            <li>
              <span class="code">{highlighted(literal)}</span>
              {usedBy.map((name) => (
                <Link onClick={() => send({ type: 'showSource', exportName: name })}>
                  {printable(name, LONGEST_NAME)}
                </Link>
              ))}
              {moreUsers > 0 && <span class="muted">and {grouped(moreUsers)} more</span>}
            </li>
          ))}
        </ul>
        {result?.matching === 0 && (
          <Notice>{result.total > 0 ? 'No string has that in it.' : 'The program has no strings.'}</Notice>
        )}
        {result && result.matching > result.rows.length && (
          <Notice>These are the first {grouped(result.rows.length)}. Filter to see the others.</Notice>
        )}
      </div>
    </div>
  );
}
