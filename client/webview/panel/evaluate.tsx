import type { JSX } from 'preact';
import { send } from '../host';
import { Button, Icon, IconButton, Link, Notice } from '../parts/controls';
import { useRequest } from '../parts/use-request';
import { cancel, draft, evaluate, history, run, showCalls, stepThrough, type Run } from './evaluation';
import { ExpressionLine } from './expression-line';
import { cost, Result } from './result';

const HISTORY_SHOWN = 10;

export function EvaluatePane(): JSX.Element {
  const earlier = history.value.filter((entry) => entry !== run.value?.expression.trim()).slice(0, HISTORY_SHOWN);
  return (
    <div class="pane">
      <ExpressionLine id="evaluate" onSubmit={evaluate} onEscape={cancel}>
        <IconButton
          icon="attach"
          label="Add a File as an Argument…"
          onClick={() => send({ type: 'pickFileArgument' })}
        />
        <IconButton icon="play" label="Evaluate" onClick={() => evaluate(draft.value)} />
        <IconButton icon="list-tree" label="Show Calls" onClick={() => showCalls(draft.value)} />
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

/** A function that lacks an argument may run for long, so this does not wait for the end. */
function ArgumentNote({ expression }: { expression: string }): JSX.Element | null {
  const { result, isCurrent } = useRequest('checkExpression', { expression, cursor: 0 });
  const awaited = isCurrent && /\S\s+\S/.test(expression) && result?.parameters?.join(' ');
  return awaited ? (
    <Notice severity="info">The function still waits for {awaited}. Until then it may have no normal form.</Notice>
  ) : null;
}

function Outcome({ run: shown }: { run: Run }): JSX.Element {
  switch (shown.kind) {
    case 'running':
      return (
        <>
          <div class="running">
            <Icon name="loading codicon-modifier-spin" />
            <span>
              Evaluating… {shown.steps > 0 && cost({ steps: shown.steps, milliseconds: Date.now() - shown.startedAt })}
            </span>
            <Button onClick={cancel}>Cancel</Button>
          </div>
          <ArgumentNote expression={shown.expression} />
        </>
      );
    case 'value':
      return <Result value={shown} />;
    case 'limit':
      return (
        <Notice severity="warning">
          {shown.message} <span class="muted">{cost(shown)}</span>{' '}
          {shown.cause === 'repetition' && <Button onClick={() => showCalls(shown.expression)}>Show Calls</Button>}
          {!shown.cause && (
            <Button onClick={() => send({ type: 'raiseLimit', limit: shown.limit, expression: shown.expression })}>
              Raise the Limit…
            </Button>
          )}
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
