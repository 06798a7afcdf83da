import { window, type Disposable } from 'vscode';
import { fromBase64, toBase64 } from '../../shared/bytes/base64';
import { toHex } from '../../shared/bytes/hex';
import { decodeUtf8 } from '../../shared/bytes/text';
import type { CopyForm } from '../../shared/protocol/server';
import { copy, type Copied } from '../editor/clipboard';
import type { EditorView } from '../editor/view';
import { viewCommand, type Services } from '../services';

const COMMANDS: Record<string, CopyForm> = {
  copyHex: 'hex',
  copyBase64: 'base64',
  copyHash: 'hash',
  copyValue: 'value',
  copyTerm: 'term',
};

export function copyCommands(services: Services): Disposable[] {
  return Object.entries(COMMANDS).map(([name, form]) =>
    viewCommand(services, name, (view) => copySelection(services, view, form)),
  );
}

export async function copySelection({ server }: Services, view: EditorView, form: CopyForm): Promise<void> {
  const ask = async (asked: CopyForm) => {
    const answer = await server.request('copy', {
      uri: view.document.uri.toString(),
      range: view.selection,
      form: asked,
    });
    if ('refusal' in answer) throw new Error(answer.refusal);
    return answer.text;
  };
  const copied = await copy(
    form === 'hex' || form === 'text' || form === 'base64'
      ? ask('base64').then((base64) => spell(fromBase64(base64), form))
      : ask(form).then((text) => ({ text, form })),
  );
  const why = copied.form === form ? '' : ', since the bytes are not text';
  window.setStatusBarMessage(`Copied as ${copied.form}${why}`, 3000);
}

/** Bytes that a clipboard would not give back whole as text are copied as hex. */
function spell(bytes: Uint8Array, form: 'hex' | 'text' | 'base64'): Copied {
  if (form === 'base64') return { text: toBase64(bytes), bytes, form };
  const text = form === 'text' ? decodeUtf8(bytes) : undefined;
  if (text !== undefined && !/[^\P{Cc}\n\t]/u.test(text)) return { text, bytes, form };
  return { text: toHex(bytes, ' '), bytes, form: 'hex' };
}
