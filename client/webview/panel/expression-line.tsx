import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { endOf } from '../../../shared/bytes/range';
import { classes, Icon, Notice } from '../parts/controls';
import { handleKey, keepUndo } from '../parts/input';
import { useRequest } from '../parts/use-request';
import { draft, focusRequests, history } from './evaluation';

interface LineProps {
  readonly id: string;
  readonly onSubmit: (expression: string) => void;
  readonly onEscape?: () => void;
  /** The buttons beside it. */
  readonly children: ComponentChildren;
}

export function ExpressionLine({ id, onSubmit, onEscape, children }: LineProps): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  const underlay = useRef<HTMLDivElement>(null);
  /** `choice` is -1 until the arrow keys choose one, so that Enter submits what was typed. */
  const [completing, setCompleting] = useState<{ cursor: number; choice: number; isAsked: boolean } | undefined>(
    undefined,
  );
  const text = draft.value;
  const checked = useRequest('checkExpression', { expression: text, cursor: completing?.cursor ?? 0 });
  const { error, warning, completions = [], replace, parameters = [] } = checked.result ?? {};
  const word = replace ? text.slice(replace.offset, endOf(replace)) : '';
  const offered = completing && (completing.isAsked || word) ? completions.filter((name) => name !== word) : [];
  // A name that is still being typed is not wrong yet.
  const fault =
    text.trim() && checked.params?.expression === text && offered.length === 0 ? (error ?? warning) : undefined;
  const severity = error ? 'error' : 'warning';
  const awaited = checked.params?.expression.trim() === text.trim() ? parameters.join(' ') : '';

  useLayoutEffect(() => {
    if (focusRequests.value > 0 && input.current?.offsetParent) input.current.focus();
  }, [focusRequests.value]);
  const followScroll = () => void (underlay.current!.scrollLeft = input.current!.scrollLeft);
  useLayoutEffect(followScroll);

  function accept(name: string | undefined): boolean {
    if (name === undefined || !replace || !checked.isCurrent) return false;
    input.current!.setRangeText(name, replace.offset, endOf(replace), 'end');
    draft.value = input.current!.value;
    setCompleting(undefined);
    return true;
  }

  function recall(step: 1 | -1): void {
    const index = history.value.indexOf(text.trim()) + step;
    if (index >= -1 && index < history.value.length) draft.value = history.value[index] ?? '';
  }

  function onKeyDown(event: KeyboardEvent): void {
    const choose = (step: 1 | -1) => () => {
      if (completing && offered.length > 0)
        setCompleting({
          ...completing,
          choice: (Math.max(completing.choice, -step) + step + offered.length) % offered.length,
        });
      else recall(step === 1 ? -1 : 1);
    };
    const dismiss = () => (setCompleting(undefined), false);
    handleKey(event, {
      ArrowUp: choose(-1),
      ArrowDown: choose(1),
      ArrowLeft: dismiss,
      ArrowRight: dismiss,
      Tab: () => !event.shiftKey && accept(offered[Math.max(completing?.choice ?? 0, 0)]),
      Enter: () => {
        if (accept(offered[completing?.choice ?? -1])) return;
        setCompleting(undefined);
        onSubmit(text);
      },
      Escape: () => (offered.length > 0 ? setCompleting(undefined) : onEscape?.()),
      'Mod+ ': () => setCompleting({ cursor: input.current!.selectionStart ?? 0, choice: 0, isAsked: true }),
    });
    keepUndo(event);
  }

  return (
    <div class="expression">
      <div class="toolbar">
        <div class={classes('line', fault && error && 'invalid')}>
          <div class="underlay" aria-hidden="true" ref={underlay}>
            {fault && text.slice(0, fault.offset)}
            {fault && <span class={`fault-${severity}`}>{text.slice(fault.offset, endOf(fault)) || '  '}</span>}
            {fault ? text.slice(endOf(fault)) : text}
            {awaited && <span class="awaited">{text.endsWith(' ') ? awaited : ` ${awaited}`}</span>}
          </div>
          <input
            ref={input}
            value={text}
            role="combobox"
            aria-label="Expression"
            aria-autocomplete="list"
            aria-expanded={offered.length > 0}
            aria-controls={`${id}-completions`}
            aria-activedescendant={offered[completing?.choice ?? -1] && `${id}-completion-${completing!.choice}`}
            aria-description={awaited ? `Arguments to come: ${awaited}` : undefined}
            aria-invalid={fault !== undefined && error !== undefined}
            placeholder="An export and its arguments (↑↓ for history)"
            spellcheck={false}
            autocomplete="off"
            data-vscode-context='{"preventDefaultContextMenuItems": false}'
            onInput={({ currentTarget }) => {
              draft.value = currentTarget.value;
              setCompleting({ cursor: currentTarget.selectionStart ?? 0, choice: -1, isAsked: false });
            }}
            onKeyDown={onKeyDown}
            onScroll={followScroll}
            onBlur={() => setCompleting(undefined)}
          />
          <ul
            id={`${id}-completions`}
            class="completions"
            role="listbox"
            aria-label="Exports"
            hidden={offered.length === 0}
          >
            {offered.map((name, index) => (
              <li
                id={`${id}-completion-${index}`}
                role="option"
                aria-selected={index === completing?.choice}
                ref={(item) => {
                  if (index === completing?.choice) item?.scrollIntoView({ block: 'nearest' });
                }}
                onPointerDown={(event) => (event.preventDefault(), accept(name))}
              >
                <Icon name="symbol-function" />
                {name}
              </li>
            ))}
          </ul>
        </div>
        {children}
      </div>
      {fault && <Notice severity={severity}>{fault.message}</Notice>}
    </div>
  );
}
