import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { byteSize, grouped } from '../../shared/bytes/quantity';
import { isValid } from '../../shared/inspection/finding';
import type { ReadableState } from '../../shared/protocol/file-state';
import { canEvaluate, editState } from './file';
import { send } from './host';
import { sideTab } from './layout';
import { runExport } from './panel/evaluation';
import { Button, Icon, Link } from './parts/controls';
import { handleKey } from './parts/input';

const MAX_RUN_BUTTONS = 40;

export function Summary({ file }: { file: ReadableState }): JSX.Element {
  const { title, formatTitle, summary, size, facts, progress, phase } = file;
  const { readOnly } = editState.value;
  const [icon, verdict, tone] =
    phase === 'verifying'
      ? ['loading codicon-modifier-spin', 'Verifying', 'muted']
      : isValid(file.findings)
        ? ['pass', 'Valid', 'valid']
        : ['error', 'Invalid', 'error'];
  const about = facts.map(({ label, value }) => `${label}: ${value}`).join('  ·  ');
  return (
    <header class="summary">
      <div class="headline">
        <h1 aria-live="polite">
          <span class={tone}>
            <Icon name={icon} />
          </span>
          {verdict}
        </h1>
        {title && <strong class="title">{title}</strong>}
        <span class="muted phrases">{[formatTitle, ...summary, byteSize(size)].join(' · ')}</span>
        {readOnly && (
          <span class="muted read-only" title={readOnly}>
            <Icon name="lock" /> Read-only
          </span>
        )}
        {file.canExtract && (
          <Button disabled={!isValid(file.findings)} onClick={() => send({ type: 'extract' })}>
            Extract…
          </Button>
        )}
      </div>
      {about && (
        <div class="muted about" title={about}>
          {about}
        </div>
      )}
      {file.exportCount > 0 && <RunButtons file={file} />}
      {phase === 'verifying' && (
        <div
          class="progress"
          role="progressbar"
          aria-label="Verifying"
          aria-valuenow={Math.round(100 * (progress ?? 0))}
          style={{ width: `${2 + 98 * (progress ?? 0)}%` }}
        />
      )}
    </header>
  );
}

/** One tab stop, with the arrow keys moving between its buttons. */
function RunButtons({ file: { exports = [], exportCount } }: { file: ReadableState }): JSX.Element {
  const [focused, setFocused] = useState(0);
  const shown = exports.slice(0, MAX_RUN_BUTTONS);
  function onKeyDown(event: KeyboardEvent): void {
    const buttons = [...(event.currentTarget as HTMLElement).querySelectorAll<HTMLElement>('.run')];
    const step = (by: number) => () => buttons.at((focused + by) % buttons.length)?.focus();
    handleKey(event, { ArrowLeft: step(-1), ArrowRight: step(1) });
  }
  return (
    <div class="run-buttons" role="toolbar" aria-label="Exports" onKeyDown={onKeyDown}>
      {shown.map(({ label, expression }, index) => (
        <button
          class="run"
          tabIndex={index === Math.min(focused, shown.length - 1) ? 0 : -1}
          aria-label={`Run ${label}`}
          aria-disabled={!canEvaluate.value}
          title={canEvaluate.value ? `Evaluate ${label}` : 'An invalid bundle is not evaluated'}
          onFocus={() => setFocused(index)}
          onClick={() => runExport(expression)}
        >
          <Icon name="play" />
          <span>{label}</span>
        </button>
      ))}
      {exportCount > shown.length && (
        <Link onClick={() => (sideTab.value = 'exports')}>{grouped(exportCount - shown.length)} more</Link>
      )}
    </div>
  );
}
