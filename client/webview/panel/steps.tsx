import { Fragment, type JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { grouped } from '../../../shared/bytes/quantity';
import type { StepSummary, StepPage, ExplainedStep } from '../../../shared/calculus/steps/stepper';
import { Source } from '../parts/code';
import { IconButton, Notice } from '../parts/controls';
import { handleKey } from '../parts/input';
import { useRequest } from '../parts/use-request';
import { draft, restartSteps, stepped, stepThrough, type Start } from './evaluation';
import { ExpressionLine } from './expression-line';
import { Law, Marked } from './marked-text';

/** Requests overlap, so that the steps at hand last until the next have come. */
const STRIDE = 15;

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

function Stepper({ start }: { start: Start }): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  const [wanted, setWanted] = useState(0);
  const summarised = useRequest('itinerary', start);
  const answered =
    summarised.isCurrent && summarised.result && 'total' in summarised.result ? summarised.result : undefined;
  const index = Math.min(wanted, answered?.total ?? Infinity);
  const { result, error, params, isCurrent } = useRequest('steps', {
    ...start,
    from: Math.max(0, index - (index % STRIDE) - STRIDE),
    count: 3 * STRIDE,
  });
  const page =
    result && 'stops' in result && (params as Start | undefined)?.attempt === start.attempt ? result : undefined;
  // Each answer reads the files in the expression anew. If one has changed, all is asked for again.
  const isMixed = page !== undefined && answered !== undefined && page.inputs !== answered.inputs;
  const summary = isMixed ? undefined : answered;
  // While a step is on its way, the nearest that has come stands in for it.
  const step = page?.stops[Math.max(0, Math.min(index - params!.from, page.stops.length - 1))];

  useLayoutEffect(() => setWanted(0), [start]);
  useLayoutEffect(() => {
    if (isMixed) restartSteps();
  }, [isMixed]);
  // An expression with an error keeps the focus, to be corrected.
  useLayoutEffect(() => page && element.current?.focus(), [start, page !== undefined]);

  if (isCurrent && result && 'error' in result)
    return <Notice>There are no steps: the expression has an error at column {result.error.offset + 1}.</Notice>;
  const isLast = index === summary?.total;
  const to = (step: number | undefined) => () => step === undefined || setWanted(Math.max(step, 0));
  const { previous, next } = callsAround(summary, index);
  const keys = ({ shiftKey }: KeyboardEvent) => ({
    Home: to(0),
    End: to(summary?.total ?? Number.MAX_SAFE_INTEGER),
    ArrowLeft: to(shiftKey ? previous : index - 1),
    ArrowRight: to(shiftKey ? next : index + 1),
  });
  return (
    <div
      class="stepper"
      ref={element}
      tabIndex={0}
      role="group"
      aria-label="Steps; use the left and right arrow keys, and with Shift go from call to call"
      onKeyDown={(event) => handleKey(event, keys(event))}
    >
      <div class="toolbar">
        <IconButton
          icon="debug-reverse-continue"
          label="Previous call"
          disabled={previous === undefined}
          onClick={to(previous)}
        />
        <IconButton icon="debug-step-back" label="Step back" disabled={index === 0} onClick={to(index - 1)} />
        <IconButton icon="debug-step-over" label="Step forward" disabled={isLast} onClick={to(index + 1)} />
        <IconButton icon="debug-continue" label="Next call" disabled={next === undefined} onClick={to(next)} />
        <input
          type="range"
          aria-label="Step"
          max={summary?.total ?? 0}
          value={index}
          disabled={!summary}
          onInput={({ currentTarget }) => setWanted(currentTarget.valueAsNumber)}
        />
        <span class="position" role="status" style={{ minWidth: `${2 * totalOf(summary).length + 6}ch` }}>
          Step {grouped(index)} of {totalOf(summary)}
        </span>
      </div>
      <div class="scrolling" tabIndex={0} role="group" aria-label="The term" aria-busy={step?.index !== index}>
        {error && <Notice severity="error">{error}</Notice>}
        {isLast && summary.ended === 'limit' && (
          <Notice severity="warning">
            Stepping goes no further than this. Evaluate the expression for its result.
          </Notice>
        )}
        {page && step && <StepView step={step} abbreviations={page.nicknames} />}
      </div>
    </div>
  );
}

function totalOf(summary: StepSummary | undefined): string {
  return summary ? `${grouped(summary.total)}${summary.ended === 'limit' ? '+' : ''}` : '…';
}

/** After the last call comes the last step. */
function callsAround(summary: StepSummary | undefined, index: number): { previous?: number; next?: number } {
  if (!summary) return {};
  let [previous, next] = [0, summary.total];
  for (const { steps } of summary.calls) {
    previous = Math.max(previous, steps.findLast((step) => step < index) ?? 0);
    next = Math.min(next, steps.find((step) => step > index) ?? next);
  }
  return { previous: previous < index ? previous : undefined, next: next > index ? next : undefined };
}

function StepView({ step, abbreviations }: { step: ExplainedStep; abbreviations: StepPage['nicknames'] }): JSX.Element {
  const { term, rule, bindings, call } = step;
  const isWhole = (variable: string) =>
    term.marks.some(({ kind, start, end }) => kind === variable && !term.text.slice(start, end).includes('…'));
  const hidden = bindings.filter(({ variable }) => !isWhole(variable));
  return (
    <div class="stop">
      {call && (
        <div class="card call">
          <p title="Each argument is shown as the value that it will have, or as … if that is far off.">
            <span class="muted">Calls</span>{' '}
            <strong class="code">
              <Marked term={call} abbreviations={abbreviations} />
            </strong>
          </p>
          <Source text={call.definition} />
        </div>
      )}
      <p>
        <span class="muted">{rule?.name ?? 'normal form'}</span> {rule && <Law text={rule.law} />}
      </p>
      <div class="term code">
        <Marked term={term} abbreviations={abbreviations} />
      </div>
      {hidden.length > 0 && (
        <dl class="facts bindings code">
          {hidden.map((binding) => (
            <Fragment key={binding.variable}>
              <dt>
                <Law text={`${binding.variable} =`} />
              </dt>
              <dd>
                <span>
                  <Marked term={binding} abbreviations={abbreviations} />
                </span>
              </dd>
            </Fragment>
          ))}
        </dl>
      )}
    </div>
  );
}
