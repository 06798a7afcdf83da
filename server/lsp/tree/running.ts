import {
  CodeLensRequest,
  ErrorCodes,
  LSPErrorCodes,
  MessageType,
  ResponseError,
  ShowMessageNotification,
  type Command,
} from 'vscode-languageserver';
import { printable } from '../../../shared/bytes/text';
import type { Span } from '../../../shared/languages/language';
import { typeName } from '../../../shared/languages/tree/syntax/names';
import { canonicalUri } from '../../../shared/protocol/uris';
import type { Context } from '../context';
import { MAX_OUTLINED_DEFINITIONS } from './outline';
import type { Projects } from './projects';
import type { Source } from './source';

/** What a lens runs in a client that has no panel of ours. */
export const SHOW_VALUE_COMMAND = 'arboricx.showValue';

/** The Run lens above each definition. */
export function runSources(context: Context, projects: Projects): void {
  const { connection, router, platform, settings } = context;

  router.answer(CodeLensRequest.type, ({ textDocument: { uri } }) => {
    const source = projects.open(uri);
    if (!source || source.isDerived) return null;
    const commandFor = (name: string): Command =>
      settings.isExtension
        ? { title: '$(play) Run', command: 'arboricx.runDefinition', arguments: [canonicalUri(uri), typeName(name)] }
        : { title: 'Run', command: SHOW_VALUE_COMMAND, arguments: [uri, typeName(name)] };
    return runnablesOf(source)
      .slice(0, MAX_OUTLINED_DEFINITIONS)
      .map(({ name, span }) => ({ range: source.rangeOf(span), command: commandFor(name) }));
  });

  connection.onExecuteCommand(async ({ command, arguments: given = [] }, token) => {
    const cancellation = new AbortController();
    if (token.isCancellationRequested) cancellation.abort();
    token.onCancellationRequested(() => cancellation.abort());
    const [uri, expression] = given as unknown[];
    const isWellFormed = command === SHOW_VALUE_COMMAND && typeof uri === 'string' && typeof expression === 'string';
    const source = isWellFormed ? (await projects.fileAt(uri)).source : undefined;
    if (!source || !isWellFormed)
      throw new ResponseError(
        ErrorCodes.InvalidParams,
        `${SHOW_VALUE_COMMAND} takes a source's URI and an expression.`,
      );
    const { text, isValue } = await (
      await projects.of(source)
    )
      .inputs(context)
      .then((inputs) => platform.runJob('showValue', { inputs, expression }, cancellation))
      .catch((error: unknown) => {
        if (cancellation.signal.aborted) throw new ResponseError(LSPErrorCodes.RequestCancelled, 'Cancelled.');
        throw new ResponseError(LSPErrorCodes.RequestFailed, (error as Error).message);
      });
    const message = isValue ? `${printable(expression, 80)} = ${text}` : text;
    const type = isValue ? MessageType.Info : MessageType.Error;
    void connection.sendNotification(ShowMessageNotification.type, { type, message });
    return isValue ? text : null;
  });
}

/** A definition that a later one hides has no name to be run by, and a test of a constructor no place of its own. */
function runnablesOf({ parsed, module, notation }: Source): { name: string; span: Span }[] {
  if (!parsed) {
    const exported = notation === 'dag' ? module.definitions.filter(({ isExported }) => isExported) : [];
    return exported.map(({ name = 'root', place }) => ({ name, span: { start: place, end: place } }));
  }
  const { definitions, language } = parsed.map;
  const last = new Map(definitions.map((found) => [found.name, found]));
  return definitions
    .filter(
      (found) =>
        (!language.hasShadowing || last.get(found.name) === found) && found.declared.end > found.declared.start,
    )
    .map(({ name, declared }) => ({ name, span: declared }));
}
