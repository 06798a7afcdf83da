import { Position, Range, Uri, window, workspace, type Disposable } from 'vscode';
import { fromBase64 } from '../../shared/bytes/base64';
import { FILE_PATTERNS, globFor, nameExpression, SOURCE_PATTERNS } from '../../shared/formats/file-patterns';
import type { PackError } from '../../shared/protocol/server';
import { askWhereToSave, findInWorkspace, nameOf, refuseIfReadOnly, writeFile } from '../files';
import { plain, withProgress } from '../messages';
import { command, fileItem, type Services } from '../services';
import { configuredLimits } from '../settings';
import { raiseLimit } from './evaluate';
import { reviewAnswers, type Answers } from './pack-summary';

const INPUT_PATTERNS = [...SOURCE_PATTERNS, '*.ternary', '*.term', ...FILE_PATTERNS.arboricx];
const INPUT_GLOB = globFor(INPUT_PATTERNS);
/** Whoever asks with tricu source in front of them is told what it is. */
const INPUT_NAME = nameExpression([...INPUT_PATTERNS, '*.tri']);
const BUNDLE_NAME = nameExpression(FILE_PATTERNS.arboricx);

const PACK_AGAIN = 'Pack Again';
const RAISE_LIMIT = 'Raise the Limit';

/** Those of the last packing, if it failed, so that the user can mend a file and go on. */
let unfinished: Answers | undefined;

export function packCommand(services: Services): Disposable {
  return command('pack', async (clicked, selected) => {
    const given = (Array.isArray(selected) ? (selected as unknown[]) : [clicked]).filter((item) => item instanceof Uri);
    const inputs = given.length > 0 ? given : await pickInputs(services);
    if (inputs?.[0]) await pack(services, inputs);
  });
}

async function pickInputs({ editors }: Services): Promise<Uri[] | undefined> {
  const shown = editors.active?.document.uri ?? window.activeTextEditor?.document.uri;
  const suggested = unfinished?.inputs ?? (shown && INPUT_NAME.test(shown.path) ? [shown] : []);
  const others = (await findInWorkspace(INPUT_GLOB)).filter((uri) => !suggested.map(String).includes(uri.toString()));
  if (suggested.length + others.length === 0)
    return window.showOpenDialog({ title: 'Select the files to pack', canSelectMany: true });
  const items = [...suggested.map((uri) => ({ ...fileItem(uri), picked: true })), ...others.map(fileItem)];
  const picked = await window.showQuickPick(items, {
    ignoreFocusOut: true,
    title: 'Pack Bundle',
    placeHolder: 'Select the sources and bundles to pack. What they need comes with them',
    canPickMany: true,
  });
  return picked?.map(({ uri }) => uri);
}

async function pack(services: Services, inputs: readonly Uri[]): Promise<void> {
  const { server, editors } = services;
  const listed = await withProgress('Reading', (token) => server.request('packable', contentOf(inputs), { token }));
  if ('error' in listed) {
    await showFailure(listed.error, []);
    return;
  }
  const isRepack = BUNDLE_NAME.test(inputs[0]!.path);
  const askForDestination = () =>
    askWhereToSave(inputs[0]!, isRepack ? '-packed.arboricx' : '.arboricx', 'Save Bundle');
  const earlier = unfinished?.inputs.join() === inputs.join() ? unfinished : undefined;
  const destination = earlier?.destination ?? (await askForDestination());
  if (!destination) return;
  const answers: Answers = { inputs, destination, metadata: { ...earlier?.metadata } };
  const offered = new Set(listed.exports.map(({ name }) => name));
  const stillOffered = earlier?.exports?.filter((name) => offered.has(name));
  answers.exports = stillOffered?.length ? stillOffered : undefined;

  const metadataOf = (uri: Uri) => server.request('metadata', { uri: uri.toString() });
  const repacked = isRepack && inputs.length === 1 ? await metadataOf(inputs[0]!) : undefined;
  for (;;) {
    const next = await reviewAnswers(answers, listed.exports, {
      ...repacked,
      ...(await metadataOf(answers.destination)),
    });
    if (next === 'pack') break;
    unfinished = undefined;
    if (!next) return;
    answers.destination = (await askForDestination()) ?? answers.destination;
  }
  unfinished = answers;
  if (!(await packTo(services, answers))) return;
  unfinished = undefined;
  await editors.reveal(answers.destination);
}

/** Keeps the metadata of the bundle that it replaces. True if it was written. */
export async function packTo(services: Services, answers: Answers): Promise<boolean> {
  const { inputs, destination, exports, metadata } = answers;
  refuseIfReadOnly(destination);
  if (inputs.map(String).includes(destination.toString()) && !BUNDLE_NAME.test(destination.path))
    throw new Error(`Nothing was packed: the bundle would replace its source, ${nameOf(destination)}.`);
  const order = {
    ...contentOf(inputs),
    exports,
    metadata,
    replaces: destination.toString(),
    limits: configuredLimits(),
  };
  const outcome = await withProgress('Packing', (token) => services.server.request('pack', order, { token }));
  if (!('error' in outcome)) {
    await writeFile(destination, fromBase64(outcome.base64));
    for (const warning of outcome.warnings) void window.showWarningMessage(plain(warning));
    return true;
  }
  const limit = outcome.error.isExplained ? undefined : outcome.error.limit;
  const action = await showFailure(outcome.error, [limit ? RAISE_LIMIT : PACK_AGAIN]);
  return action !== undefined && (!limit || (await raiseLimit(limit))) && packTo(services, answers);
}

function contentOf(inputs: readonly Uri[]): { uris: string[]; unsavedTexts: Record<string, string> } {
  const uris = inputs.map(String);
  const edited = workspace.textDocuments.filter(({ uri, isDirty }) => isDirty && uris.includes(uri.toString()));
  return {
    uris,
    unsavedTexts: Object.fromEntries(edited.map((document) => [document.uri.toString(), document.getText()])),
  };
}

/** Names the file at fault, and opens it at the place. */
async function showFailure(
  { message, uri, line, column = 1 }: PackError,
  actions: string[],
): Promise<string | undefined> {
  const file = uri === undefined ? undefined : Uri.parse(uri);
  if (file && line !== undefined) {
    const document = await workspace.openTextDocument(file);
    // A column counts characters, and a position UTF-16 code units.
    const text = document.lineAt(Math.min(line, document.lineCount) - 1).text;
    const position = new Position(
      line - 1,
      Array.from(text)
        .slice(0, column - 1)
        .join('').length,
    );
    await window.showTextDocument(document, { selection: new Range(position, position) });
  }
  const place = file ? `${nameOf(file)}${line === undefined ? '' : `, line ${line}`}: ` : '';
  return window.showErrorMessage(plain(`Nothing was packed. ${place}${message}`), ...actions);
}
