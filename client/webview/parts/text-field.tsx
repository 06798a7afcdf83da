import type { Signal } from '@preact/signals';
import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { handleKey, keepUndo } from './input';

interface TextFieldProps {
  readonly label: string;
  readonly placeholder: string;
  readonly text: Signal<string>;
  /** Counts the times that it has been asked to take the focus. */
  readonly focusRequests: number;
  readonly isInvalid?: boolean;
  readonly keys: (event: KeyboardEvent) => Parameters<typeof handleKey>[1];
  /** What stands inside it, after the text. */
  readonly children?: ComponentChildren;
}

export function TextField(props: TextFieldProps): JSX.Element {
  const { label, placeholder, text, focusRequests, isInvalid, keys, children } = props;
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    if (focusRequests === 0) return;
    input.current!.focus();
    input.current!.select();
  }, [focusRequests]);
  return (
    <div class="field">
      <input
        ref={input}
        value={text.value}
        aria-label={label}
        aria-invalid={isInvalid}
        placeholder={placeholder}
        spellcheck={false}
        autocomplete="off"
        data-vscode-context='{"preventDefaultContextMenuItems": false}'
        onInput={({ currentTarget }) => (text.value = currentTarget.value)}
        onKeyDown={(event) => handleKey(event, keys(event)) || keepUndo(event)}
      />
      {children}
    </div>
  );
}
