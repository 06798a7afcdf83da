import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { grouped } from '../../../shared/bytes/quantity';
import type { TraceStep } from '../../../shared/calculus/trace';
import { IconButton, Notice } from '../parts/controls';
import { handleKey } from '../parts/input';
import { useRequest } from '../parts/use-request';
import { draft, stepped, stepThrough } from './evaluation';
import { ExpressionLine } from './expression-line';

const STEPS_PER_REQUEST = 100;
/** A step past the end stands for the last. */
const LAST = Number.MAX_SAFE_INTEGER;

export function StepsPane(): JSX.Element {
  return (
    <div class="pane">
      <ExpressionLine id="steps" onSubmit={stepThrough}>
        <IconButton icon="debug-restart" label="Step Through" onClick={() => stepThrough(draft.value)} />
      </ExpressionLine>
      {stepped.value ? (
        <Stepper start={stepped.value} />
      ) : (
        <Notice>Enter an expression to follow its reduction one step at a time.</Notice>
      )}
    </div>
  );
}

function Stepper({ start }: { start: { expression: string } }): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  const [index, setIndex] = useState(0);
  const { result, error, params, isCurrent } = useRequest('trace', {
    ...start,
    from: index - (index % STEPS_PER_REQUEST),
    count: STEPS_PER_REQUEST,
  });
  const trace = result && 'steps' in result && params?.expression === start.expression ? result : undefined;
  const final = trace?.ended && trace.steps.at(-1);
  const step =
    trace?.steps.find((candidate) => candidate.index === index) ??
    trace?.steps.at(index > trace.steps[0]!.index ? -1 : 0);

  useLayoutEffect(() => setIndex(0), [start]);
  // An expression with an error keeps the focus, to be corrected.
  useLayoutEffect(() => trace && element.current?.focus(), [start, trace !== undefined]);
  useLayoutEffect(() => {
    if (final && isCurrent && index > final.index) setIndex(final.index);
  });

  if (isCurrent && result && 'error' in result)
    return <Notice>There are no steps: the expression has an error at column {result.error.offset + 1}.</Notice>;
  const isLast = step !== undefined && step === final;
  const [first, back, forward, last] = [
    () => setIndex(0),
    () => setIndex(Math.max(Math.min(index, final?.index ?? LAST) - 1, 0)),
    () => isLast || setIndex(Math.min(index + 1, LAST)),
    () => setIndex(LAST),
  ];
  return (
    <div
      class="stepper"
      ref={element}
      tabIndex={0}
      role="group"
      aria-label="Steps; use the left and right arrow keys"
      onKeyDown={(event) => handleKey(event, { Home: first, ArrowLeft: back, ArrowRight: forward, End: last })}
    >
      <div class="toolbar">
        <IconButton icon="debug-reverse-continue" label="First step" disabled={index === 0} onClick={first} />
        <IconButton icon="debug-step-back" label="Step back" disabled={index === 0} onClick={back} />
        <IconButton icon="debug-step-over" label="Step forward" disabled={isLast} onClick={forward} />
        <IconButton icon="debug-continue" label="Last step" disabled={isLast} onClick={last} />
        {step && (
          <span class="position" role="status">
            <strong>Step {grouped(step.index)}</strong>
            {final && ` of ${grouped(final.index)}`} · {step.rule ? step.rule.name : 'normal form'}{' '}
            {step.rule && <span class="code muted">{step.rule.law}</span>}
          </span>
        )}
      </div>
      {error && <Notice severity="error">{error}</Notice>}
      {isLast && trace?.ended === 'limit' && (
        <Notice severity="warning">Stepping goes no further than this. Evaluate the expression for its result.</Notice>
      )}
      {step && <Term step={step} />}
    </div>
  );
}

function Term({ step: { text, redex } }: { step: TraceStep }): JSX.Element {
  return (
    <div class="term code">
      {text.slice(0, redex?.start)}
      {redex && <mark>{text.slice(redex.start, redex.end)}</mark>}
      {redex && text.slice(redex.end)}
    </div>
  );
}
