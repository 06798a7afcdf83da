import { Fragment, type JSX } from 'preact';
import { counted, duration } from '../../../shared/bytes/quantity';
import type { EvaluatedValue } from '../../../shared/protocol/server';
import { showInGraph } from '../graph/source';
import { request, send, showError } from '../host';
import { Button, Icon, IconButton, Link, Notice } from '../parts/controls';
import { cancel, draft, evaluate, history, run, stepThrough, type Run } from './evaluation';
import { ExpressionLine } from './expression-line';

const HISTORY_SHOWN = 10;

export function EvaluatePane(): JSX.Element {
  const earlier = history.value.filter((entry) => entry !== run.value?.expression.trim()).slice(0, HISTORY_SHOWN);
  return (
    <div class="pane">
      <ExpressionLine id="evaluate" onSubmit={evaluate} onEscape={cancel}>
        <IconButton icon="play" label="Evaluate" onClick={() => evaluate(draft.value)} />
        <IconButton icon="debug-step-over" label="Step Through" onClick={() => stepThrough(draft.value)} />
      </ExpressionLine>
      <div class="scrolling">
        <div class="outcome" aria-live="polite" aria-busy={run.value?.kind === 'running'}>
          {run.value ? (
            <Outcome run={run.value} />
          ) : (
            <Notice>{'Apply an export to arguments such as 42, "text", [1, 2], true, \\x. x or #1a2b3c4d.'}</Notice>
          )}
        </div>
        {earlier.length > 0 && (
          <div class="history">
            <Icon name="history" />
            {earlier.map((entry) => (
              <Link onClick={() => evaluate(entry)}>{entry}</Link>
            ))}
          </div>
        )}
      </div>
    </div>
  );
}

function Outcome({ run: shown }: { run: Run }): JSX.Element {
  switch (shown.kind) {
    case 'running':
      return (
        <div class="running">
          <Icon name="loading codicon-modifier-spin" />
          <span>
            Evaluating… {shown.steps > 0 && cost({ steps: shown.steps, milliseconds: Date.now() - shown.startedAt })}
          </span>
          <Button onClick={cancel}>Cancel</Button>
        </div>
      );
    case 'value':
      return <Value value={shown} />;
    case 'limit':
      return (
        <Notice severity="warning">
          {shown.message} <span class="muted">{cost(shown)}</span>{' '}
          <Button onClick={() => send({ type: 'raiseLimit', limit: shown.limit, expression: shown.expression })}>
            Raise the Limit…
          </Button>
        </Notice>
      );
    case 'syntax':
      return <Notice>Nothing was evaluated: the expression has an error at column {shown.error.offset + 1}.</Notice>;
    case 'failed':
      return <Notice severity="error">{shown.message}</Notice>;
    case 'ended':
      return <Notice>{shown.reason}</Notice>;
  }
}

function cost({ steps, milliseconds }: { steps: number; milliseconds: number }): string {
  return `${counted(steps, 'step')} in ${duration(milliseconds)}`;
}

function Value({ value }: { value: EvaluatedValue & { expression: string } }): JSX.Element {
  const { resultId, readings, hash, name, expression } = value;
  const copyWhole = (notation: EvaluatedValue['readings'][number]['notation']) =>
    request('printResult', { resultId, notation }).answer.then(
      (printed) =>
        send(
          'text' in printed
            ? { type: 'copyText', text: printed.text }
            : { type: 'showError', message: printed.refusal },
        ),
      showError,
    );
  const rows = [
    ...(name === undefined
      ? []
      : [{ label: 'export', text: name, copy: () => send({ type: 'copyText', text: name }) }]),
    ...readings.map(({ label, text, notation }) => ({ label, text, copy: () => void copyWhole(notation) })),
    { label: 'hash', text: hash, copy: () => send({ type: 'copyText', text: hash }) },
  ];
  return (
    <div class="result">
      <div class="toolbar">
        <span class="code evaluated">{expression}</span>
        <span class="muted cost">{cost(value)}</span>
        <IconButton icon="type-hierarchy-sub" label="Draw the result" onClick={() => showInGraph({ resultId })} />
        <IconButton
          icon="save"
          label="Save the result as a bundle"
          onClick={() => send({ type: 'saveResult', resultId })}
        />
      </div>
      <dl class="facts readings">
        {rows.map(({ label, text, copy }) => (
          <Fragment key={label}>
            <dt>{label}</dt>
            <dd data-reading={label}>
              <span class="code">{text}</span>
              <IconButton icon="copy" label={`Copy the ${label}`} onClick={copy} />
            </dd>
          </Fragment>
        ))}
      </dl>
    </div>
  );
}
