import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { collapse, collapsed, maximised, toggleMaximised, uncover, type PaneId } from '../layout';
import { Icon, IconButton } from './controls';

/** The edge that a pane collapses to. */
export type Edge = 'left' | 'right' | 'up' | 'down';

const OPPOSITE = { left: 'right', right: 'left', up: 'down', down: 'up' };
const NAMES: Record<PaneId, string> = {
  views: 'the views',
  bytes: 'the bytes',
  panel: 'the panel',
  details: 'the details',
};

interface PaneProps {
  readonly id: PaneId;
  readonly edge: Edge;
}

/** Collapsed, it is a strip that opens it again. Its content is kept meanwhile. */
export function Collapsible({
  id,
  edge,
  title,
  children,
}: PaneProps & { title: string; children: ComponentChildren }): JSX.Element {
  const strip = useRef<HTMLButtonElement>(null);
  const content = useRef<HTMLDivElement>(null);
  const isCollapsed = collapsed.value.includes(id);

  // The button that was pressed is hidden now, and its counterpart takes the keyboard's place.
  useLayoutEffect(() => {
    if (isCollapsed && content.current!.contains(document.activeElement)) strip.current!.focus();
    else if (!isCollapsed && document.activeElement === strip.current)
      content.current!.querySelector<HTMLElement>('.pane-buttons > :last-child')?.focus();
  }, [isCollapsed]);

  return (
    <>
      <section class="strip" aria-label={`${title}, collapsed`} hidden={!isCollapsed}>
        <button ref={strip} title={`Show ${NAMES[id]}`} aria-expanded={false} onClick={() => uncover(id)}>
          <Icon name={`chevron-${OPPOSITE[edge]}`} />
          <span>{title}</span>
        </button>
      </section>
      <div class="pane" ref={content} hidden={isCollapsed}>
        {children}
      </div>
    </>
  );
}

export function PaneButtons({ id, edge }: PaneProps): JSX.Element {
  const isMaximised = maximised.value === id;
  return (
    <div class="pane-buttons">
      <IconButton
        icon={isMaximised ? 'chrome-restore' : 'chrome-maximize'}
        label={`${isMaximised ? 'Restore' : 'Maximise'} ${NAMES[id]}`}
        onClick={() => toggleMaximised(id)}
      />
      <IconButton icon={`chevron-${edge}`} label={`Collapse ${NAMES[id]}`} onClick={() => collapse(id)} />
    </div>
  );
}
