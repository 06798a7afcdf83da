import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { drawn } from './graph/source';
import { GraphView } from './graph/view';
import { panelTab, showPanel } from './layout';
import { CallsPane } from './panel/calls/pane';
import { EvaluatePane } from './panel/evaluate';
import { focusRequests, stepped, watched } from './panel/evaluation';
import { StepsPane } from './panel/steps';
import { Tabs } from './parts/tabs';

/** The editor has the graph in a pane of its own. Here it shares one, and comes to the front when it is asked to draw. */
const showsGraph = signal(false);
drawn.subscribe((source) => source && (showsGraph.value = true));
for (const asked of [focusRequests, stepped, watched]) asked.subscribe(() => (showsGraph.value = false));

/** All that a source has of the editor: the panes that run its definitions. */
export function RunView(): JSX.Element {
  return (
    <div class="pane">
      <Tabs
        label="Run"
        active={showsGraph.value ? 'graph' : panelTab.value}
        onSelect={(id) => {
          showsGraph.value = id === 'graph';
          if (id !== 'graph') showPanel(id);
        }}
        tabs={[
          { id: 'evaluate', title: 'Evaluate', content: <EvaluatePane /> },
          { id: 'calls', title: 'Calls', content: <CallsPane /> },
          { id: 'steps', title: 'Steps', content: <StepsPane /> },
          { id: 'graph', title: 'Graph', content: <GraphView /> },
        ]}
      />
    </div>
  );
}
