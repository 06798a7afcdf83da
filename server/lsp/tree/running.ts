import {
  CodeLensRequest,
  ErrorCodes,
  MessageType,
  ResponseError,
  ShowMessageNotification,
  type Command,
} from 'vscode-languageserver';
import { printable } from '../../../shared/bytes/text';
import { typeName } from '../../../shared/languages/tree/syntax/names';
import { DRAFT_SCHEME } from '../../../shared/protocol/sources';
import { canonicalUri, sourceOf } from '../../../shared/protocol/uris';
import type { Context } from '../context';
import { MAX_OUTLINED_DEFINITIONS } from './outline';
import { planRun, readRun, type RunPlan } from './runnable';
import type { Trees } from './tree-context';

/** What a lens runs in a client that has no panel of ours. */
export const SHOW_VALUE_COMMAND = 'arboricx.showValue';

/**
 * A source runs as its draft: a bundle that is compiled from the text as it stands, under a URI of its own. So every
 * request that takes a bundle takes a source too, and follows its edits as it follows a file's.
 */
export function runSources({ connection, router, platform, sources, settings }: Context, trees: Trees): void {
  /** The store reads twice after a change: to compare, and to load. */
  let latest: { id: string; bytes: Promise<Uint8Array> } | undefined;

  async function planFor(uri: string): Promise<RunPlan | undefined> {
    const source = (await trees.modules.at(uri))?.source;
    return source && planRun(trees, source);
  }

  sources.derive(DRAFT_SCHEME, {
    stampOf: async (uri) => (await planFor(sourceOf(uri)))?.id ?? '',
    async read(uri) {
      const plan = await planFor(sourceOf(uri));
      if (!plan) throw new Error('its text is no longer open, and cannot be read');
      if (latest?.id !== plan.id)
        latest = { id: plan.id, bytes: readRun(trees, plan).then((order) => platform.runJob('draft', order)) };
      return latest.bytes;
    },
  });

  router.answer(CodeLensRequest.type, ({ textDocument: { uri } }) => {
    const source = trees.open(uri);
    if (!source || source.isDerived) return null;
    const commandFor = (name: string): Command =>
      settings.isExtension
        ? { title: '$(play) Run', command: 'arboricx.runDefinition', arguments: [canonicalUri(uri), typeName(name)] }
        : { title: 'Run', command: SHOW_VALUE_COMMAND, arguments: [uri, typeName(name)] };
    return source.map.definitions
      .slice(0, MAX_OUTLINED_DEFINITIONS)
      .map(({ name, declared }) => ({ range: source.rangeOf(declared), command: commandFor(name) }));
  });

  connection.onExecuteCommand(async ({ command, arguments: given = [] }, token) => {
    const [uri, expression] = given as unknown[];
    const isWellFormed = command === SHOW_VALUE_COMMAND && typeof uri === 'string' && typeof expression === 'string';
    const plan = isWellFormed ? await planFor(uri) : undefined;
    if (!plan || !isWellFormed)
      throw new ResponseError(
        ErrorCodes.InvalidParams,
        `${SHOW_VALUE_COMMAND} takes a source's URI and an expression.`,
      );
    const cancellation = new AbortController();
    token.onCancellationRequested(() => cancellation.abort());
    const order = await readRun(trees, plan);
    const { text, isValue } = await platform.runJob('showValue', { ...order, expression }, cancellation);
    const message = isValue ? `${printable(expression, 80)} = ${text}` : text;
    const type = isValue ? MessageType.Info : MessageType.Error;
    void connection.sendNotification(ShowMessageNotification.type, { type, message });
    return isValue ? text : null;
  });
}
