import '@vscode/codicons/dist/codicon.css';
import './styles/base.css';
import './styles/layout.css';
import './styles/bytes.css';
import './styles/structure.css';
import './styles/panel.css';
import './styles/graph.css';
import './styles/find.css';
import './styles/code.css';
import './styles/result-files.css';
import './styles/steps.css';
import './styles/calls.css';
import { batch } from '@preact/signals';
import { render } from 'preact';
import type { ByteRange } from '../../shared/bytes/range';
import { firstError } from '../../shared/inspection/finding';
import type { FileState } from '../../shared/protocol/file-state';
import type { ViewCommand } from '../../shared/protocol/webview';
import { App } from './app';
import { followLink } from './bytes/keys';
import { editState, fileState } from './file';
import { findAgain, openFind } from './find/search';
import { showInGraph } from './graph/source';
import { keepSizeWhileHidden } from './hidden-size';
import { listen, send } from './host';
import { preferredTab, settleView, showView, uncover } from './layout';
import {
  addArgument,
  evaluate,
  evaluateSelectedNode,
  focusRequests,
  runDefinition,
  stepThrough,
} from './panel/evaluation';
import { forgetJumps, jumpTo, jumpToProblem, retrace, selectedCard, selection, selectRange } from './selection';

const COMMANDS: Record<ViewCommand, () => void> = {
  back: () => retrace('back'),
  forward: () => retrace('forward'),
  nextProblem: () => jumpToProblem(1),
  previousProblem: () => jumpToProblem(-1),
  followLink,
  find: openFind,
  findNext: () => findAgain(1),
  findPrevious: () => findAgain(-1),
  evaluateNode: evaluateSelectedNode,
  showGraph() {
    const node = selectedCard.value?.node;
    if (node === undefined) showView('graph');
    else showInGraph({ node });
  },
};

/** What was asked for before there was a file to ask it of. */
const deferred: (() => void)[] = [];

function whenLoaded(action: () => void): void {
  if (fileState.value) batch(action);
  else deferred.push(action);
}

function show(state: FileState): void {
  batch(() => {
    fileState.value = state;
    if (state.phase === 'ready') settleView();
    // Until the user selects something, the editor stays on the first error, which pinpointing may move.
    const fault = 'findings' in state && selection.value.origin === 'start' ? firstError(state.findings) : undefined;
    if (fault) selectRange(fault, 'start');
  });
  for (const action of deferred.splice(0)) batch(action);
}

function reveal(range: ByteRange, uncoversBytes = false): void {
  if (uncoversBytes) uncover('bytes');
  jumpTo(range);
}

listen((message) => {
  if (message.type === 'state') show(message.state);
  else if (message.type === 'edits') editState.value = message.edits;
  else if (message.type === 'command') whenLoaded(COMMANDS[message.name]);
  else if (message.type === 'preferredView') preferredTab.value = message.view;
  else if (message.type === 'arrived') forgetJumps();
  else if (message.type === 'reveal') whenLoaded(() => reveal(message.range, message.uncoversBytes));
  else if (message.type === 'graph') whenLoaded(() => showInGraph({ node: message.node, name: message.name }));
  else if (message.type === 'run') whenLoaded(() => runDefinition(message.expression));
  else if (message.type === 'addArgument') whenLoaded(() => addArgument(message.expression));
  else if (message.type === 'step') whenLoaded(() => stepThrough(message.expression));
  else {
    whenLoaded(() => {
      evaluate(message.expression);
      focusRequests.value++;
    });
  }
});

for (const change of ['focus', 'blur'])
  window.addEventListener(change, () => send({ type: 'focus', hasKeyboard: change === 'focus' }));

keepSizeWhileHidden();
render(<App />, document.body);
send({ type: 'ready' });
