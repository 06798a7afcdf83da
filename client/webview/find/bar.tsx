import type { JSX } from 'preact';
import { counted, grouped } from '../../../shared/bytes/quantity';
import type { Found } from '../../../shared/protocol/views';
import { classes, IconButton, Notice } from '../parts/controls';
import { handleKey, IS_MAC } from '../parts/input';
import { TextField } from '../parts/text-field';
import { selectedRange } from '../selection';
import { closeFind, findAgain, findText, focusRequests, found, isFinding, isSearching, matchCase } from './search';

const MEANINGS: Record<Found['kind'], string> = {
  hex: 'Finds these bytes, with ? for any digit. Put them in quotes to find them as text.',
  text: "Finds this text, as UTF-8 and in a program's strings.",
  hash: 'Finds what has a hash that starts like this, and all that refers to it. Put it in quotes to find it as text.',
};

export function FindBar(): JSX.Element | null {
  if (!isFinding.value) return null;
  const answer = found.value;
  const [error, result] = answer && 'error' in answer ? [answer.error] : [undefined, answer];
  const toggleCase = () => void (matchCase.value = !matchCase.value);
  return (
    <div
      class="find"
      role="search"
      aria-busy={isSearching.value}
      onKeyDown={(event) => handleKey(event, { Escape: closeFind, [IS_MAC ? 'Mod+Alt+c' : 'Alt+c']: toggleCase })}
    >
      <div class="toolbar">
        <TextField
          label="Find"
          placeholder="Text, hex (41 ?? 4f) or #hash"
          text={findText}
          focusRequests={focusRequests.value}
          isInvalid={error !== undefined}
          keys={({ shiftKey }) => ({ Enter: () => findAgain(shiftKey ? -1 : 1) })}
        >
          {result && (
            <span class="muted taken-as" title={MEANINGS[result.kind]}>
              {result.kind}
            </span>
          )}
          <IconButton icon="case-sensitive" label="Match case" isPressed={matchCase.value} onClick={toggleCase} />
        </TextField>
        <span class={classes('count', result?.total === 0 && 'none')} role="status">
          {result && countOf(result)}
        </span>
        <IconButton icon="arrow-up" label="Previous match" disabled={!result?.total} onClick={() => findAgain(-1)} />
        <IconButton icon="arrow-down" label="Next match" disabled={!result?.total} onClick={() => findAgain(1)} />
        <IconButton icon="close" label="Close Find" onClick={closeFind} />
      </div>
      {error && <Notice severity="error">{error}</Notice>}
      {isSearching.value && <div class="progress waiting" role="progressbar" aria-label="Searching" />}
    </div>
  );
}

function countOf({ total, match }: Found): string {
  if (!match) return 'No results';
  return match.offset === selectedRange.value.offset
    ? `${grouped(match.index + 1)} of ${grouped(total)}`
    : counted(total, 'result');
}
