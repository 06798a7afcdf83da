import { Position, Range, Uri, window, workspace, type Disposable } from 'vscode';
import { fromBase64 } from '../../shared/bytes/base64';
import type { MetadataChanges } from '../../shared/formats/arboricx/writer/metadata';
import { FILE_PATTERNS, globFor, nameExpression } from '../../shared/formats/file-patterns';
import { askWhereToSave, findInWorkspace, nameOf, refuseIfReadOnly, writeFile } from '../files';
import { plain, withProgress } from '../messages';
import { command, fileItem, type Services } from '../services';
import { configuredLimits } from '../settings';
import { raiseLimit } from './evaluate';
import { askForMetadata } from './pack-metadata';

const INPUT_PATTERNS = ['*.tree', '*.ternary', '*.dag', '*.term', ...FILE_PATTERNS.arboricx];
const INPUT_GLOB = globFor(INPUT_PATTERNS);
/** Whoever asks with tricu source in front of them is told what it is. */
const INPUT_NAME = nameExpression([...INPUT_PATTERNS, '*.tri']);
const BUNDLE_NAME = nameExpression(FILE_PATTERNS.arboricx);

export function packCommand(services: Services): Disposable {
  return command('pack', async (clicked, selected) => {
    const given = (Array.isArray(selected) ? (selected as unknown[]) : [clicked]).filter((item) => item instanceof Uri);
    const inputs = given.length > 0 ? given : await pickInputs(services);
    if (inputs?.[0]) await pack(services, inputs);
  });
}

async function pickInputs({ editors }: Services): Promise<Uri[] | undefined> {
  const shown = editors.active?.document.uri ?? window.activeTextEditor?.document.uri;
  const active = shown && INPUT_NAME.test(shown.path) ? [shown] : [];
  const others = (await findInWorkspace(INPUT_GLOB)).filter((uri) => uri.toString() !== shown?.toString());
  if (active.length + others.length === 0)
    return window.showOpenDialog({ title: 'Select the files to pack', canSelectMany: true });
  const items = [...active.map((uri) => ({ ...fileItem(uri), picked: true })), ...others.map(fileItem)];
  const picked = await window.showQuickPick(items, {
    ignoreFocusOut: true,
    title: 'Pack Bundle',
    placeHolder: 'Select the sources and bundles to pack',
    canPickMany: true,
  });
  return picked?.map(({ uri }) => uri);
}

async function pack(services: Services, inputs: Uri[]): Promise<void> {
  const isRepack = BUNDLE_NAME.test(inputs[0]!.path);
  const destination = await askWhereToSave(inputs[0]!, isRepack ? '-packed.arboricx' : '.arboricx', 'Save Bundle');
  if (!destination) return;
  const metadataOf = (uri: Uri) => services.server.request('metadata', { uri: uri.toString() });
  const repacked = isRepack && inputs.length === 1 ? await metadataOf(inputs[0]!) : undefined;
  const metadata = await askForMetadata(nameOf(destination), { ...repacked, ...(await metadataOf(destination)) });
  if (metadata && (await packTo(services, inputs, destination, { metadata })))
    await services.editors.reveal(destination);
}

/** Keeps the metadata of the bundle that it replaces. The last `libraries` inputs only lend their names. True if it was written. */
export async function packTo(
  services: Services,
  inputs: Uri[],
  destination: Uri,
  options: { metadata?: MetadataChanges; libraries?: number } = {},
): Promise<boolean> {
  refuseIfReadOnly(destination);
  const uris = inputs.map(String);
  if (uris.includes(destination.toString()) && !BUNDLE_NAME.test(destination.path))
    throw new Error(`Nothing was packed: the bundle would replace its source, ${nameOf(destination)}.`);
  const edited = workspace.textDocuments.filter(({ uri, isDirty }) => isDirty && uris.includes(uri.toString()));
  const unsavedTexts = Object.fromEntries(edited.map((document) => [document.uri.toString(), document.getText()]));
  const order = { ...options, uris, unsavedTexts, replaces: destination.toString(), limits: configuredLimits() };
  const outcome = await withProgress('Packing', (token) => services.server.request('pack', order, { token }));
  if (!('error' in outcome)) {
    await writeFile(destination, fromBase64(outcome.base64));
    for (const warning of outcome.warnings) void window.showWarningMessage(plain(warning));
    return true;
  }
  const { message, input, line, column = 1, limit } = outcome.error;
  const source = input === undefined ? undefined : inputs[input];
  if (source && line !== undefined) {
    const position = new Position(line - 1, column - 1);
    await window.showTextDocument(await workspace.openTextDocument(source), {
      selection: new Range(position, position),
    });
  }
  const action = await window.showErrorMessage(
    plain(`Nothing was packed. ${message}`),
    ...(limit ? ['Raise the Limit'] : []),
  );
  return action && limit && (await raiseLimit(limit)) ? packTo(services, inputs, destination, options) : false;
}
