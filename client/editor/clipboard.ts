import { env } from 'vscode';
import { encodeUtf8 } from '../../shared/bytes/text';
import { parseTypedHex } from '../../shared/bytes/typed-hex';
import type { CopyForm } from '../../shared/protocol/server';
import type { Column } from '../../shared/protocol/webview';

export interface Copied {
  readonly text: string;
  readonly form: CopyForm;
  /** The bytes that the text stands for, if it stands for any. */
  readonly bytes?: Uint8Array;
}

let last: Copied | undefined;
let underway: Promise<Copied> | undefined;

/** The clipboard holds only text, so the bytes are remembered here. They paste the same in either column. */
export async function copy(copying: Promise<Copied>): Promise<Copied> {
  const written = copying.then(async (copied) => {
    await env.clipboard.writeText(copied.text);
    return (last = copied);
  });
  underway = written;
  try {
    return await written;
  } finally {
    if (underway === written) underway = undefined;
  }
}

export async function bytesToPaste(clipboard: string, column: Column): Promise<Uint8Array> {
  // A paste can overtake the copy before it.
  const text = underway ? (await underway).text : clipboard;
  // Windows changes the line ends of what it holds.
  if (last?.bytes && last.text === text.replaceAll('\r\n', '\n')) return last.bytes;
  const bytes = column === 'hex' ? parseTypedHex(text) : encodeUtf8(text);
  if (bytes) return bytes;
  throw new Error(
    'The clipboard does not hold bytes in hex, such as 0a 41 or 0xA, 0x41. To paste it as text, paste in the text column.',
  );
}
