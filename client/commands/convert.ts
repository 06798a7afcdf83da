import { window, type Disposable, type QuickPickItem, type Uri } from 'vscode';
import { fromBase64 } from '../../shared/bytes/base64';
import type { FileRequests } from '../../shared/protocol/server';
import { askWhereToSave, BUNDLE_GLOB, findInWorkspace, nameOf, writeFile } from '../files';
import { plain, withProgress } from '../messages';
import { command, pickFile, targetFile, type Services } from '../services';

type Target = FileRequests['convert']['params']['to'];

const CHOICES: readonly (QuickPickItem & { to?: Target })[] = [
  { label: 'Version 1.0', detail: 'Hashes and digests, so that damage can be found and repaired', to: '1.0' },
  { label: 'Version 1.1, indexed', detail: 'What tricu writes today, in the layout that we assume', to: 'indexed' },
  { label: 'Like Another Bundle…', detail: 'In the very layout and constants of a bundle that your tool wrote' },
];

export function convertCommand(services: Services): Disposable {
  return command('convert', async (clicked) => {
    const uri = await targetFile(services, clicked, BUNDLE_GLOB, 'Select a bundle to convert');
    const to = uri && (await pickTarget(uri));
    if (!uri || !to) return;
    const outcome = await withProgress(`Converting ${nameOf(uri)}`, (token) =>
      services.server.request('convert', { uri: uri.toString(), to }, { token }),
    );
    if ('refusal' in outcome) throw new Error(`${nameOf(uri)} was not converted. ${outcome.refusal}`);
    const ending = `-${typeof to === 'string' ? to : 'converted'}.arboricx`;
    const destination = await askWhereToSave(uri, ending, 'Save Converted Bundle');
    if (!destination) return;
    await writeFile(destination, fromBase64(outcome.base64));
    for (const warning of outcome.warnings) void window.showWarningMessage(plain(warning));
    await services.editors.reveal(destination);
  });
}

async function pickTarget(source: Uri): Promise<Target | undefined> {
  const picked = await window.showQuickPick(CHOICES, {
    placeHolder: plain(`Convert ${nameOf(source)} to`),
    // The editor takes the focus back from the palette a moment late, which would close this.
    ignoreFocusOut: true,
  });
  if (!picked || picked.to) return picked?.to;
  const others = (await findInWorkspace(BUNDLE_GLOB)).filter((uri) => uri.toString() !== source.toString());
  const model = await pickFile(others, 'Select the bundle to write like');
  return model && { like: model.toString() };
}
