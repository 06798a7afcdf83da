import { Fragment, type ComponentChildren, type JSX } from 'preact';
import { hexOffset } from '../../../shared/bytes/hex';
import { counted } from '../../../shared/bytes/quantity';
import type { Card } from '../../../shared/inspection/card';
import type { Fact } from '../../../shared/inspection/field';
import { jumpTo } from '../selection';
import { Source } from './code';
import { classes, Link, Notice } from './controls';
import { Message } from './message';

/** `children` are buttons for its title. */
export function CardView({ card, children }: { card: Card; children?: ComponentChildren }): JSX.Element {
  const { path, value, note, meaning, facts, findings, offset, length, target, source } = card;
  // A node's hash and kind are among its facts, and once is enough.
  const isRepeated = facts.some((fact) => fact.value === value?.replace(/ #[0-9a-f]+$/, ''));
  return (
    <div class="card">
      <div class="card-header">
        <div class="card-title">
          <strong class="code">{path}</strong>
          <span class="muted">
            {counted(length, 'byte')} at {hexOffset(offset)}
          </span>
        </div>
        {children}
      </div>
      {source && <Source text={source} />}
      {meaning && <p>{meaning}</p>}
      <Facts
        facts={[
          ...(value === undefined || isRepeated ? [] : [{ label: 'Value', value, target }]),
          ...(note && card.node === undefined
            ? [{ label: value === undefined ? 'Summary' : 'Means', value: note, computed: true }]
            : []),
          ...facts,
        ]}
      />
      {findings.map(({ severity, message }) => (
        <Notice severity={severity}>
          <Message text={message} />
        </Notice>
      ))}
    </div>
  );
}

export function Facts({ facts }: { facts: readonly Fact[] }): JSX.Element | null {
  const labels = [...new Set(facts.map(({ label }) => label))];
  if (labels.length === 0) return null;
  return (
    <dl class="facts">
      {labels.map((label) => (
        <Fragment key={label}>
          <dt>{label}</dt>
          <dd>
            {facts
              .filter((fact) => fact.label === label)
              .map(({ value, computed, target }) => (
                <span
                  class={classes('code', computed && 'computed')}
                  title={computed ? 'Computed, not stored in the file' : undefined}
                >
                  {target ? <Link onClick={() => jumpTo(target)}>{value}</Link> : value}
                </span>
              ))}
          </dd>
        </Fragment>
      ))}
    </dl>
  );
}
