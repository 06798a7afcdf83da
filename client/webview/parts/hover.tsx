import { signal } from '@preact/signals';
import type { ComponentChild, JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Params } from '../host';
import { CardView } from './card';
import { useRequest } from './use-request';

/** As in VS Code's text editor, the card is asked for halfway through the rest, so that it is there at the end. */
const HALF_REST_MS = 150;
/** Time to move the pointer onto the card, for its links. */
const HIDE_DELAY_MS = 250;
const MARGIN = 4;

/** A card to ask for, or what to show. */
interface Subject {
  readonly query?: Params<'card'>;
  readonly content?: ComponentChild;
}

const hovered = signal<(Subject & { anchor: DOMRect; isDue: boolean }) | undefined>(undefined);
let timer: number | undefined;

function after(delay: number, change: () => void): void {
  clearTimeout(timer);
  timer = setTimeout(change, delay);
}

export function hoverOver(element: Element, query: Params<'card'>): void {
  restOn(element, ':hover', { query });
}

export function explain(element: Element, content: ComponentChild): void {
  restOn(element, ':hover, :focus-visible', { content });
}

function restOn(element: Element, state: string, subject: Subject): void {
  const rest = (isDue: boolean) => {
    if (!element.matches(state)) return;
    hovered.value = { ...subject, anchor: element.getBoundingClientRect(), isDue };
    if (!isDue) after(HALF_REST_MS, () => rest(true));
  };
  after(HALF_REST_MS, () => rest(false));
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

  const content = hovered.value?.content ?? (card && isCurrent && <CardView card={card} />);
  if (!content || !hovered.value?.isDue) return null;
  return (
    <div
      class="hover"
      role="tooltip"
      ref={element}
      onPointerEnter={() => clearTimeout(timer)}
      onPointerLeave={hoverOut}
      onClickCapture={({ target }) => target instanceof HTMLButtonElement && after(0, hideHover)}
    >
      {content}
    </div>
  );
}
