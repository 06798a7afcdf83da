import type { ComponentChild, JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { toggleMaximised, type PaneId } from '../layout';
import { handleKey } from './input';
import { PaneButtons, type Edge } from './pane';

export interface Tab<Id> {
  readonly id: Id;
  readonly title: string;
  readonly badge?: number;
  readonly content: ComponentChild;
}

interface TabsProps<Id> {
  readonly label: string;
  readonly tabs: readonly (Tab<Id> | false)[];
  /** The first tab stands in for one that is not there. */
  readonly active: Id | undefined;
  readonly onSelect: (id: Id) => void;
  /** Without them, it cannot be collapsed or maximised. */
  readonly pane?: PaneId;
  readonly edge?: Edge;
}

/** A tab's content is made when first shown, and then kept, with its scroll position. */
export function Tabs<Id extends string>({
  label,
  tabs: candidates,
  active,
  onSelect,
  pane,
  edge,
}: TabsProps<Id>): JSX.Element {
  const tabs = candidates.filter((tab) => tab !== false);
  const index = Math.max(
    0,
    tabs.findIndex(({ id }) => id === active),
  );
  const shown = useRef(new Set<Id>()).current.add(tabs[index]!.id);

  const step = (by: number) => () => {
    const { id } = tabs.at((index + by) % tabs.length)!;
    onSelect(id);
    document.getElementById(`tab-${id}`)?.focus();
  };

  return (
    <section class="tabs" aria-label={label}>
      <div class="pane-header">
        <div
          class="tab-bar"
          role="tablist"
          aria-label={label}
          onKeyDown={(event) => handleKey(event, { ArrowLeft: step(-1), ArrowRight: step(1) })}
          onDblClick={() => pane && toggleMaximised(pane)}
        >
          {tabs.map(({ id, title, badge }, i) => (
            <button
              key={id}
              id={`tab-${id}`}
              role="tab"
              aria-selected={i === index}
              aria-controls={`pane-${id}`}
              tabIndex={i === index ? 0 : -1}
              onClick={() => onSelect(id)}
            >
              <span>{title}</span>
              {badge ? <span class="badge">{badge}</span> : null}
            </button>
          ))}
        </div>
        {pane && edge && <PaneButtons id={pane} edge={edge} />}
      </div>
      {tabs.map(({ id, content }, i) => (
        <div
          key={id}
          id={`pane-${id}`}
          class="tab-pane"
          role="tabpanel"
          aria-labelledby={`tab-${id}`}
          hidden={i !== index}
        >
          {shown.has(id) && content}
        </div>
      ))}
    </section>
  );
}
