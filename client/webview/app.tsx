import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { ReadableState } from '../../shared/protocol/file-state';
import { NO_SUCH_FILE } from '../../shared/protocol/file-state';
import { ByteGrid } from './bytes/grid';
import { file, fileState, hasPrograms } from './file';
import { GraphView } from './graph/view';
import { send } from './host';
import { panelTab, sideTab } from './layout';
import { Details } from './panel/details';
import { EvaluatePane } from './panel/evaluate';
import { Problems } from './panel/problems';
import { StepsPane } from './panel/steps';
import { Button, Icon } from './parts/controls';
import { Hover } from './parts/hover';
import { Split } from './parts/split';
import { Tabs } from './parts/tabs';
import { useRequest } from './parts/use-request';
import { useSize } from './parts/use-size';
import { remembered } from './remembered';
import { selectedCard, selectedRange } from './selection';
import { ExportTable } from './structure/exports';
import { StructureTree } from './structure/tree';
import { Summary } from './summary';

/** Below this width, panes stack instead of standing side by side. */
const NARROW = 720;

const mainShare = remembered('mainShare', 66);
const sideShare = remembered('sideShare', 40);
const graphShare = remembered('graphShare', 62);
const panelShare = remembered('panelShare', 55);

export function App(): JSX.Element {
  const element = useRef<HTMLElement>(null);
  const { width } = useSize(element);
  return (
    <main ref={element}>
      {file.value && width > 0 ? <Workbench file={file.value} isNarrow={width < NARROW} /> : <Placeholder />}
      <SelectedCard />
      <Hover />
    </main>
  );
}

function Workbench({ file: shown, isNarrow }: { file: ReadableState; isNarrow: boolean }): JSX.Element {
  const canRun = hasPrograms.value;
  const details = { id: 'details', title: 'Details', content: <Details /> } as const;
  const firstPanel = shown.findings.length > 0 ? 'problems' : isNarrow ? 'details' : 'evaluate';
  return (
    <>
      <Summary file={shown} />
      <Split label="Resize the panel" direction="column" share={mainShare}>
        <Split
          label="Resize the structure"
          direction={isNarrow ? 'column' : 'row'}
          share={canRun && sideTab.value === 'graph' ? graphShare : sideShare}
        >
          <Tabs
            label="Views"
            active={sideTab.value}
            onSelect={(id) => (sideTab.value = id)}
            tabs={[
              { id: 'structure', title: 'Structure', content: <StructureTree /> },
              canRun && { id: 'graph', title: 'Graph', content: <GraphView /> },
              canRun && { id: 'exports', title: 'Exports', content: <ExportTable /> },
            ]}
          />
          <ByteGrid />
        </Split>
        <Split label="Resize the details" direction="row" share={panelShare}>
          <Tabs
            label="Panel"
            active={panelTab.value ?? firstPanel}
            onSelect={(id) => (panelTab.value = id)}
            tabs={[
              { id: 'problems', title: 'Problems', badge: shown.findings.length, content: <Problems /> },
              canRun && { id: 'evaluate', title: 'Evaluate', content: <EvaluatePane /> },
              canRun && { id: 'steps', title: 'Steps', content: <StepsPane /> },
              isNarrow && details,
            ]}
          />
          {!isNarrow && <Tabs label="Selection" active="details" onSelect={() => undefined} tabs={[details]} />}
        </Split>
      </Split>
    </>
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
