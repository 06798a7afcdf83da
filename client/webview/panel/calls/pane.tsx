import type { JSX } from 'preact';
import { counted, grouped } from '../../../../shared/bytes/quantity';
import { printable } from '../../../../shared/bytes/text';
import type { CallsPage, Profile } from '../../../../shared/protocol/calls';
import { Button, Icon, IconButton, Notice } from '../../parts/controls';
import { draft, showCalls } from '../evaluation';
import { ExpressionLine } from '../expression-line';
import { CostTable } from './cost-table';
import { FlameGraph } from './flame-graph';
import { cancel, filter, showCallsOf, view, watching, type Watching } from './state';
import { CallTreeView } from './tree';

const VIEWS = [
  { id: 'tree', icon: 'list-tree', label: 'Tree of Calls' },
  { id: 'table', icon: 'table', label: 'Cost by Function' },
  { id: 'flame', icon: 'flame', label: 'Flame Graph' },
] as const;

export function CallsPane(): JSX.Element {
  return (
    <div class="pane calls">
      <ExpressionLine id="calls" onSubmit={showCalls} onEscape={() => watching.value?.kind === 'running' && cancel()}>
        <IconButton icon="play" label="Run and Show Calls" onClick={() => showCalls(draft.value)} />
      </ExpressionLine>
      <Outcome state={watching.value} />
    </div>
  );
}

function Outcome({ state }: { state: Watching | undefined }): JSX.Element {
  if (!state) return <Notice>Enter an expression to see the calls that it makes, with their results and cost.</Notice>;
  if (state.kind === 'ended') return <Notice severity={state.isError ? 'error' : undefined}>{state.message}</Notice>;
  if (state.kind === 'done') return <Views page={state.page} profile={state.page.profile!} />;
  return (
    <div class="running" aria-busy="true">
      <Icon name="loading codicon-modifier-spin" />
      <span>Running… {state.steps > 0 && counted(state.steps, 'step')}</span>
      <Button title="Stop, and show the calls so far" onClick={cancel}>
        Stop
      </Button>
    </div>
  );
}

function Views({ page, profile }: { page: CallsPage; profile: Profile }): JSX.Element {
  const { steps, ending, limit, note, unmatched } = page;
  return (
    <>
      <div class="toolbar views">
        {VIEWS.map(({ id, icon, label }) => (
          <IconButton icon={icon} label={label} isPressed={view.value === id} onClick={() => (view.value = id)} />
        ))}
        {view.value === 'tree' && <Filter profile={profile} />}
        <span class="muted total" role="status" title="By the plain rules, without the evaluator's shortcuts">
          {counted(steps, 'step')}
          {ending !== 'finished' && ' so far'}
        </span>
      </div>
      {note && <Notice severity="info">{note}</Notice>}
      {ending !== 'finished' && (
        <Notice severity="warning">
          {limit ?? 'The run was stopped.'} A question mark stands for an unfinished value.
        </Notice>
      )}
      {unmatched !== undefined && <Notice severity="warning">In the expression, no arm matched {unmatched}.</Notice>}
      {view.value === 'tree' && <CallTreeView steps={steps} />}
      {view.value === 'table' && <CostTable profile={profile} />}
      {view.value === 'flame' && <FlameGraph profile={profile} />}
    </>
  );
}

function Filter({ profile }: { profile: Profile }): JSX.Element {
  const counts = new Map<string, number>();
  for (const { name, calls, definition } of profile.functions) {
    if (definition >= 0) counts.set(name, calls + (counts.get(name) ?? 0));
  }
  const names = [...counts.keys()].sort((a, b) => a.localeCompare(b));
  return (
    <select
      aria-label="Function whose calls to list"
      title="Function whose calls to list"
      value={filter.value === undefined ? -1 : names.indexOf(filter.value)}
      onChange={({ currentTarget }) => showCallsOf(names[Number(currentTarget.value)])}
    >
      <option value={-1}>All functions</option>
      {names.map((name, index) => (
        <option value={index}>
          {printable(name)} ×{grouped(counts.get(name)!)}
        </option>
      ))}
    </select>
  );
}
