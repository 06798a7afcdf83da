import { Fragment, type JSX } from 'preact';
import { counted, duration } from '../../../shared/bytes/quantity';
import type { EvaluatedValue } from '../../../shared/protocol/server';
import { showInGraph } from '../graph/source';
import { request, send, showError, type Params } from '../host';
import { highlighted, Source } from '../parts/code';
import { Icon, IconButton, Notice } from '../parts/controls';
import { remembered } from '../remembered';
import { ResultFileList } from './result-files';

/** A reading this short is named with its text on the folded line, as `false` is beside 0. */
const GLIMPSE_LENGTH = 5;

const isUnfolded = remembered('readingsUnfolded', false);

interface Row {
  readonly label: string;
  readonly text: string;
  /** Undefined when only the start of it is known. */
  readonly copy?: () => void;
}

export function cost({ steps, milliseconds }: { steps: number; milliseconds: number }): string {
  return `${counted(steps, 'step')} in ${duration(milliseconds)}`;
}

/** The best reading, and the others folded away. */
export function Result({ value }: { value: EvaluatedValue & { expression: string } }): JSX.Element {
  const { resultId, name, expression, source, steps, files, note } = value;
  const others = rowsOf(value);
  const best = files && 'listed' in files ? undefined : others.shift();
  const isSource = best?.label === 'source';
  return (
    <div class="result">
      <div class="toolbar">
        <span class="code evaluated">{expression}</span>
        {name !== undefined && name !== expression.trim() && (
          <span class="code muted equal" title="The result is the same tree as this export">
            = <span data-reading="export">{name}</span>
          </span>
        )}
        <span class="muted cost">{steps > 0 && cost(value)}</span>
        <IconButton icon="type-hierarchy-sub" label="Draw the result" onClick={() => showInGraph({ resultId })} />
        <IconButton
          icon="save"
          label="Save the result as a bundle"
          onClick={() => send({ type: 'saveResult', resultId })}
        />
      </div>
      {note && !isSource && <Notice severity="warning">{note}</Notice>}
      {files && <ResultFileList key={resultId} resultId={resultId} files={files} />}
      {isSource && source?.kind === 'function' && <Request parameters={source.parameters} />}
      {best && (
        <div class="best">
          <div data-reading={best.label}>
            {isSource ? <Source text={best.text} /> : <span class="code">{highlighted(best.text)}</span>}
          </div>
          <RowButtons row={best} resultId={resultId} />
        </div>
      )}
      <details open={isUnfolded.value} onToggle={({ currentTarget }) => (isUnfolded.value = currentTarget.open)}>
        <summary class="muted">
          <Icon name={isUnfolded.value ? 'chevron-down' : 'chevron-right'} />
          <span>
            Also as{' '}
            {others.map(({ label, text }) => (text.length <= GLIMPSE_LENGTH ? `${label} ${text}` : label)).join(', ')}
          </span>
        </summary>
        <dl class="facts readings">
          {others.map((row) => (
            <Fragment key={row.label}>
              <dt>{row.label}</dt>
              <dd data-reading={row.label}>
                <span class="code">{row.text}</span>
                <RowButtons row={row} resultId={resultId} />
              </dd>
            </Fragment>
          ))}
        </dl>
      </details>
    </div>
  );
}

function Request({ parameters }: { parameters: readonly string[] }): JSX.Element {
  const wanted = parameters.length > 1 ? `its ${parameters.length} arguments` : 'its argument';
  return <p class="asking">A function. Type {wanted} above, and press Enter.</p>;
}

function RowButtons({ row: { label, copy }, resultId }: { row: Row; resultId: string }): JSX.Element {
  return (
    <span class="row-buttons">
      {label === 'string' && (
        <>
          <IconButton
            icon="symbol-text"
            label="Copy as plain text"
            onClick={() => copyPrinted({ resultId, notation: 'string', isRaw: true })}
          />
          <IconButton icon="save-as" label="Save as plain text…" onClick={() => send({ type: 'saveText', resultId })} />
        </>
      )}
      {copy && <IconButton icon="copy" label={`Copy the ${label}`} onClick={copy} />}
    </span>
  );
}

function copyPrinted(params: Params<'printResult'>): void {
  request('printResult', params).answer.then(
    (printed) =>
      'text' in printed ? send({ type: 'copyText', text: printed.text }) : showError(new Error(printed.refusal)),
    showError,
  );
}

function rowsOf({ resultId, source, readings, tricu, hash }: EvaluatedValue): Row[] {
  const copying = (text: string) => () => send({ type: 'copyText', text });
  // The leading row shows no label.
  const isUnnamed = tricu?.leads && tricu.kind !== 'IO program';
  const asTricu = tricu ? [{ label: tricu.kind, text: isUnnamed ? `${tricu.kind}: ${tricu.text}` : tricu.text }] : [];
  return [
    ...(tricu?.leads ? asTricu : []),
    ...(source ? [{ label: 'source', text: source.text, copy: source.cut ? undefined : copying(source.text) }] : []),
    ...readings.map(({ label, text, notation }) => ({ label, text, copy: () => copyPrinted({ resultId, notation }) })),
    ...(tricu?.leads ? [] : asTricu),
    { label: 'hash', text: hash, copy: copying(hash) },
  ];
}
