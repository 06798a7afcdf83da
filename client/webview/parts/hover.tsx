import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Params } from '../host';
import { CardView } from './card';
import { useRequest } from './use-request';

const SHOW_DELAY_MS = 300;
/** Time to move the pointer onto the card, for its links. */
const HIDE_DELAY_MS = 250;
const MARGIN = 4;

const hovered = signal<{ query: Params<'card'>; anchor: DOMRect } | undefined>(undefined);
let timer: number | undefined;

function after(delay: number, change: () => void): void {
  clearTimeout(timer);
  timer = setTimeout(change, delay);
}

export function hoverOver(element: Element, query: Params<'card'>): void {
  after(SHOW_DELAY_MS, () => {
    if (element.matches(':hover')) hovered.value = { query, anchor: element.getBoundingClientRect() };
  });
}

export function hoverOut(): void {
  after(HIDE_DELAY_MS, hideHover);
}

function hideHover(): void {
  clearTimeout(timer);
  hovered.value = undefined;
}

for (const type of ['keydown', 'pointerdown', 'wheel']) {
  window.addEventListener(
    type,
    ({ target }) => (target instanceof Element && target.closest('.hover')) || hideHover(),
    { capture: true, passive: true },
  );
}

export function Hover(): JSX.Element | null {
  const element = useRef<HTMLDivElement>(null);
  const { result: card, isCurrent } = useRequest('card', hovered.value?.query);

  useLayoutEffect(() => {
    if (!element.current || !hovered.value) return;
    const { anchor } = hovered.value;
    const { offsetWidth, offsetHeight, style } = element.current;
    const fitsBelow = anchor.bottom + offsetHeight + MARGIN <= innerHeight;
    style.left = `${Math.max(MARGIN, Math.min(anchor.left, innerWidth - offsetWidth - MARGIN))}px`;
    style.top = `${fitsBelow ? anchor.bottom : Math.max(MARGIN, anchor.top - offsetHeight)}px`;
  });

  if (!card || !isCurrent) return null;
  return (
    <div
      class="hover"
      role="tooltip"
      ref={element}
      onPointerEnter={() => clearTimeout(timer)}
      onPointerLeave={hoverOut}
      onClickCapture={({ target }) => target instanceof HTMLButtonElement && after(0, hideHover)}
    >
      <CardView card={card} />
    </div>
  );
}
