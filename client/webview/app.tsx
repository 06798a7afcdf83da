import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { counted } from '../../shared/bytes/quantity';
import type { ReadableState } from '../../shared/protocol/file-state';
import { NO_SUCH_FILE } from '../../shared/protocol/file-state';
import { ByteGrid } from './bytes/grid';
import { ConflictBanner } from './bytes/notices';
import { file, fileState, hasPrograms } from './file';
import { FindBar } from './find/bar';
import { GraphView } from './graph/view';
import { send } from './host';
import { chooseView, lendBytesRoom, panelTab, showPanel, sideTab, type PaneId } from './layout';
import { CallsPane } from './panel/calls/pane';
import { Details } from './panel/details';
import { EvaluatePane } from './panel/evaluate';
import { stepped, watched } from './panel/evaluation';
import { Problems } from './panel/problems';
import { showsFiles } from './panel/result-files';
import { StepsPane } from './panel/steps';
import { Button, Icon } from './parts/controls';
import { Hover } from './parts/hover';
import { Collapsible, PaneButtons } from './parts/pane';
import { Split } from './parts/split';
import { Tabs } from './parts/tabs';
import { useRequest } from './parts/use-request';
import { useSize } from './parts/use-size';
import { remembered } from './remembered';
import { RunView } from './run-view';
import { selectedCard, selectedRange } from './selection';
import { ExportTable } from './structure/exports';
import { StringList } from './structure/strings';
import { StructureTree } from './structure/tree';
import { Summary } from './summary';

/** Below this width, panes stack instead of standing side by side. */
const NARROW = 720;
/** Below this height as well, a graph has no room above the bytes. */
const LOW = 760;

const mainShare = remembered('mainShare', 66);
const tallShare = remembered('stepsShare', 45);
const sideShare = remembered('sideShare', 40);
const graphShare = remembered('graphShare', 60);
const panelShare = remembered('panelShare', 55);

export function App(): JSX.Element {
  const element = useRef<HTMLElement>(null);
  const { width, height } = useSize(element);
  const isGraphCramped = width < NARROW && height < LOW && hasPrograms.value && sideTab.value === 'graph';
  useLayoutEffect(() => {
    if (width > 0 && file.value) lendBytesRoom(isGraphCramped);
  }, [isGraphCramped, width > 0, !file.value]);
  return (
    <main ref={element}>
      {!file.value || width === 0 ? (
        <Placeholder />
      ) : file.value.isDraft ? (
        <RunView />
      ) : (
        <Workbench file={file.value} isNarrow={width < NARROW} />
      )}
      <SelectedCard />
      <Hover />
    </main>
  );
}

function Workbench({ file: shown, isNarrow }: { file: ReadableState; isNarrow: boolean }): JSX.Element {
  return (
    <>
      <Summary file={shown} />
      <ConflictBanner />
      <Split
        label="Resize the panel"
        direction="column"
        share={needsRoom() ? tallShare : mainShare}
        parts={[{ holds: ['views', 'bytes'] }, { holds: ['panel', 'details'], collapsesWith: 'panel' }]}
      >
        <ViewsAndBytes isNarrow={isNarrow} />
        <Panel problems={shown.findings.length} isNarrow={isNarrow} />
      </Split>
    </>
  );
}

/** Whether the panel's active tab shows something tall. */
function needsRoom(): boolean {
  if (panelTab.value === 'calls') return watched.value !== undefined;
  return panelTab.value === 'steps' ? stepped.value !== undefined : panelTab.value === 'evaluate' && showsFiles.value;
}

function alone(pane: PaneId): { holds: PaneId[]; collapsesWith: PaneId } {
  return { holds: [pane], collapsesWith: pane };
}

function ViewsAndBytes({ isNarrow }: { isNarrow: boolean }): JSX.Element {
  const canRun = hasPrograms.value;
  const [before, after] = isNarrow ? (['up', 'down'] as const) : (['left', 'right'] as const);
  const active = canRun ? sideTab.value : 'structure';
  return (
    <Split
      label="Resize the structure"
      direction={isNarrow ? 'column' : 'row'}
      share={active === 'graph' ? graphShare : sideShare}
      parts={[alone('views'), alone('bytes')]}
    >
      <Collapsible id="views" edge={before} title={active}>
        <Tabs
          label="Views"
          pane="views"
          edge={before}
          active={active}
          onSelect={chooseView}
          tabs={[
            { id: 'structure', title: 'Structure', content: <StructureTree /> },
            canRun && { id: 'graph', title: 'Graph', content: <GraphView /> },
            canRun && { id: 'exports', title: 'Exports', content: <ExportTable /> },
            canRun && { id: 'strings', title: 'Strings', content: <StringList /> },
          ]}
        />
      </Collapsible>
      <Collapsible id="bytes" edge={after} title="Bytes">
        <FindBar />
        <div class="pane over-ruler">
          <ByteGrid />
          <PaneButtons id="bytes" edge={after} />
        </div>
      </Collapsible>
    </Split>
  );
}

function Panel({ problems, isNarrow }: { problems: number; isNarrow: boolean }): JSX.Element {
  const canRun = hasPrograms.value;
  const details = { id: 'details', title: 'Details', content: <Details /> } as const;
  const active =
    panelTab.value ?? (problems > 0 ? 'problems' : isNarrow ? 'details' : canRun ? 'evaluate' : 'problems');
  return (
    <Collapsible id="panel" edge="down" title={problems > 0 ? counted(problems, 'problem') : active}>
      <Split
        label="Resize the details"
        direction="row"
        share={panelShare}
        parts={[{ holds: ['panel'] }, alone('details')]}
      >
        <Tabs
          label="Panel"
          pane="panel"
          edge="down"
          active={active}
          onSelect={showPanel}
          tabs={[
            { id: 'problems', title: 'Problems', badge: problems, content: <Problems /> },
            canRun && { id: 'evaluate', title: 'Evaluate', content: <EvaluatePane /> },
            canRun && { id: 'calls', title: 'Calls', content: <CallsPane /> },
            canRun && { id: 'steps', title: 'Steps', content: <StepsPane /> },
            isNarrow && details,
          ]}
        />
        {!isNarrow && (
          <Collapsible id="details" edge="right" title="Details">
            <Tabs
              label="Selection"
              pane="details"
              edge="right"
              active="details"
              onSelect={() => undefined}
              tabs={[details]}
            />
          </Collapsible>
        )}
      </Split>
    </Collapsible>
  );
}

/** Keeps `selectedCard` current, without redrawing the whole editor on each move of the cursor. */
function SelectedCard(): null {
  const { result } = useRequest('card', { range: selectedRange.value });
  useLayoutEffect(() => void (selectedCard.value = result ?? undefined), [result]);
  return null;
}

function Placeholder(): JSX.Element {
  const state = fileState.value;
  if (state?.phase === 'stopped') {
    return (
      <div class="placeholder" role="alert">
        <Icon name="debug-disconnect" />
        <h1>The language server has stopped. Unsaved edits are kept.</h1>
        <Button isPrimary onClick={() => send({ type: 'restartServer' })}>
          Restart Language Server
        </Button>
      </div>
    );
  }
  if (state?.phase === 'unreadable') {
    return (
      <div class="placeholder" role="alert">
        <Icon name="error" />
        <h1>
          {state.reason === NO_SUCH_FILE
            ? 'The file has been deleted. It is shown again if it comes back.'
            : `Cannot read the file: ${state.reason}.`}
        </h1>
      </div>
    );
  }
  return <div class="progress waiting" role="progressbar" aria-label="Opening" />;
}
