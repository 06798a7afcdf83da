import { env, window, type Disposable } from 'vscode';
import type { CopyForm } from '../../shared/protocol/server';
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

export async function copySelection(
  { server }: Services,
  { document, selection }: EditorView,
  form: CopyForm,
): Promise<void> {
  const copied = await server.request('copy', { uri: document.uri.toString(), range: selection, form });
  if ('refusal' in copied) throw new Error(copied.refusal);
  await env.clipboard.writeText(copied.text);
  window.setStatusBarMessage(`Copied as ${form}`, 3000);
}
