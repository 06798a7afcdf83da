import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { byteSize, grouped } from '../../shared/bytes/quantity';
import { gistOfCause } from '../../shared/inspection/cause';
import { isOfUnknownLayout, isValid, type Finding } from '../../shared/inspection/finding';
import type { ReadableState } from '../../shared/protocol/file-state';
import { canEvaluate, editState } from './file';
import { send } from './host';
import { showPanel } from './layout';
import { runExport } from './panel/evaluation';
import { Button, classes, Icon, Link } from './parts/controls';
import { handleKey } from './parts/input';
import { useSize } from './parts/use-size';
import { jumpTo } from './selection';
import { showExports } from './structure/exports';

const MAX_RUN_BUTTONS = 40;

export function Summary({ file }: { file: ReadableState }): JSX.Element {
  const { title, formatTitle, dialect, sha256, summary, size, facts, progress, phase } = file;
  const { readOnly } = editState.value;
  const [icon, verdict, tone] =
    phase === 'verifying'
      ? ['loading codicon-modifier-spin', 'Verifying', 'muted']
      : isValid(file.findings)
        ? ['pass', 'Valid', 'valid']
        : isOfUnknownLayout(file.findings)
          ? ['question', 'Unknown layout', 'warning']
          : ['error', 'Invalid', 'error'];
  const phrases = [formatTitle, dialect?.title ?? [], ...summary, byteSize(size)].flat().join(' · ');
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
        {title && (
          <strong class="title" title={title}>
            {title}
          </strong>
        )}
        <span class="muted phrases" title={phrases}>
          {phrases}
        </span>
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
      {file.findings
        .filter(({ isCause }) => isCause)
        .map((cause) => (
          <div class="cause" title={cause.message}>
            <Link onClick={() => showCause(cause)}>{gistOfCause(cause)}</Link>
          </div>
        ))}
      {(about || sha256) && (
        <div class="muted about">
          {sha256 && (
            <span title="The file holds no hash of its own, and goes by this one. Click to copy it.">
              SHA-256: <Link onClick={() => send({ type: 'copyText', text: sha256 })}>{sha256}</Link>
              {about && '  ·  '}
            </span>
          )}
          <span title={about}>{about}</span>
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

function showCause(cause: Finding): void {
  showPanel('problems');
  jumpTo(cause);
}

/** As many as fit on one line. They are one tab stop, with the arrow keys moving between them. */
function RunButtons({ file: { exports = [], exportCount } }: { file: ReadableState }): JSX.Element {
  const toolbar = useRef<HTMLDivElement>(null);
  const [focused, setFocused] = useState(0);
  const [fitting, setFitting] = useState(exportCount);
  const { width } = useSize(toolbar);
  const buttons = () => [...toolbar.current!.querySelectorAll<HTMLElement>('.run')];
  useLayoutEffect(
    () => setFitting(buttons().filter((button, _, [first]) => button.offsetTop === first!.offsetTop).length),
    [width, exports],
  );
  const step = (by: number) => () => buttons()[(focused + by + fitting) % fitting]?.focus();
  return (
    <div class="run-line">
      <div
        class="run-buttons"
        ref={toolbar}
        role="toolbar"
        aria-label="Exports"
        onKeyDown={(event) => handleKey(event, { ArrowLeft: step(-1), ArrowRight: step(1) })}
      >
        {exports.slice(0, MAX_RUN_BUTTONS).map(({ label, expression }, index) => (
          <button
            class={classes('run', index >= fitting && 'spilled')}
            tabIndex={index === Math.min(focused, fitting - 1) ? 0 : -1}
            aria-label={`Run ${label}`}
            aria-disabled={!canEvaluate.value}
            title={canEvaluate.value ? `Run ${label}` : 'An invalid bundle is not evaluated'}
            onFocus={() => setFocused(index)}
            onClick={() => runExport(expression)}
          >
            <Icon name="play" />
            <span>{label}</span>
          </button>
        ))}
      </div>
      <div class="more">
        {exportCount > fitting && <Link onClick={showExports}>{grouped(exportCount - fitting)} more</Link>}
      </div>
    </div>
  );
}
