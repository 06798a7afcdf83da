import './notices.css';
import type { JSX } from 'preact';
import { editState } from '../file';
import { send } from '../host';
import { Button, Icon } from '../parts/controls';
import { isEditing, refusal } from './typing';

export function EditingBadge(): JSX.Element | null {
  return isEditing.value ? <span class="editing-badge">Editing</span> : null;
}

/** Says why a key changed nothing. It lies over the bytes, so that none moves under the pointer. */
export function TypingHint(): JSX.Element {
  return (
    <div class="typing-hint" role="status">
      {refusal.value && <div>{hintFor(refusal.value)}</div>}
    </div>
  );
}

function hintFor(reason: NonNullable<typeof refusal.value>): JSX.Element {
  if (reason === 'afterShortcut')
    return <span>That key was left to the shortcut before it. Press Escape to type.</span>;
  if (reason === 'atEnd') return <span>That would go past the end, and typing never makes a file longer.</span>;
  const { readOnly } = editState.value;
  if (readOnly) return <span>{readOnly}</span>;
  return (
    <>
      <span>Editing is off, so nothing was changed.</span>
      {/* Pressing the button must leave the keyboard in the bytes. */}
      <span onMouseDown={(event) => event.preventDefault()}>
        <Button isPrimary onClick={() => send({ type: 'toggleEditing' })}>
          Start Editing
        </Button>
      </span>
    </>
  );
}

/** Shown while unsaved edits hide what has become of the stored file. */
export function ConflictBanner(): JSX.Element | null {
  const { conflict } = editState.value;
  if (!conflict) return null;
  return (
    <div class="conflict" role="alert">
      <Icon name="warning" />
      <span>
        {conflict === 'changed'
          ? 'The file has changed on disk. You are seeing your unsaved edits of its earlier bytes.'
          : 'The file has been deleted or moved. Saving creates it again, with your edits.'}
      </span>
      <Button onClick={() => send({ type: 'saveAs' })}>Save As…</Button>
      {conflict === 'changed' && <Button onClick={() => send({ type: 'discardEdits' })}>Discard Edits…</Button>}
    </div>
  );
}
