import { window } from 'vscode';
import { counted } from '../../shared/bytes/quantity';
import { spliced } from '../../shared/bytes/splice';
import type { ViewAction } from '../../shared/protocol/webview';
import { bytesToPaste } from './clipboard';
import type { EditorView } from './view';

/** Every offset in these formats is absolute, so editing never moves bytes or changes the file's size. */
export function overwrite(
  { document }: EditorView,
  label: string,
  offset: number,
  inserted: Uint8Array,
): Promise<void> {
  return document.edit(label, (bytes) => {
    const excess = offset + inserted.length - bytes.length;
    if (excess > 0)
      throw new Error(`Nothing was changed: that would go ${counted(excess, 'byte')} past the end of the file.`);
    return spliced(bytes, { offset, length: inserted.length }, inserted);
  });
}

/** With only the cursor, pastes from there on. A selection is a bound. */
export async function paste(
  view: EditorView,
  { selection: { offset, length }, text, column }: Extract<ViewAction, { type: 'paste' }>,
): Promise<void> {
  const held = await bytesToPaste(text, column);
  const bytes = length > 1 && held.length > length ? await askHowMuch(held, length) : held;
  if (!bytes?.length) return;
  await overwrite(view, 'Paste', offset, bytes);
  view.post({ type: 'reveal', range: { offset, length: bytes.length } });
}

async function askHowMuch(bytes: Uint8Array, selected: number): Promise<Uint8Array | undefined> {
  const [fit, all] = ['Paste What Fits', 'Paste All'];
  const answer = await window.showWarningMessage(
    `The clipboard holds ${counted(bytes.length, 'byte')}, and the selection only ${counted(selected, 'byte')}.`,
    { modal: true, detail: `Pasting all also overwrites ${counted(bytes.length - selected, 'byte')} after it.` },
    fit,
    all,
  );
  if (answer === all) return bytes;
  return answer === fit ? bytes.subarray(0, selected) : undefined;
}
