import {
  DefinitionRequest,
  DocumentHighlightKind,
  LSPErrorCodes,
  ReferencesRequest,
  ResponseError,
  type Location,
  type TextEdit,
} from 'vscode-languageserver';
import { endOf } from '../../../shared/bytes/range';
import { printable } from '../../../shared/bytes/text';
import { nameTyped, rename } from '../../../shared/languages/analysis/rename';
import { isPrivate, placesOf, type Binding } from '../../../shared/languages/analysis/source-map';
import { mentionName } from '../../../shared/languages/tree/syntax/names';
import { gridRange } from '../../../shared/protocol/grid';
import { fileNameOf, listingUri } from '../../../shared/protocol/uris';
import type { Context } from '../context';
import { answerIn } from '../coordinates';
import type { Folder } from './folder';
import type { Module } from './modules';
import type { Source } from './source';
import type { Trees } from './tree-context';

/** A name in one of the files that mention it. */
interface Mention {
  readonly source: Source;
  readonly binding: Binding;
}

/** All the `.tree` files that mention a name, and for a name that is exported, the file that does so. */
interface Mentions {
  readonly mentions: readonly Mention[];
  readonly exported?: { readonly owner: Module; readonly folder: Folder; readonly users: readonly Module[] };
}

export function navigateSources(context: Context, trees: Trees): void {
  const { connection, router, settings } = context;

  async function mentionsOf({ source, binding }: Mention): Promise<Mentions> {
    const { name, kind } = binding;
    const alone = { mentions: [{ source, binding }] };
    if (kind === 'variable' || isPrivate(name)) return alone;
    const folder = await trees.folderOf(source);
    const owner = kind === 'foreign' ? folder.providerOf(name) : folder.own;
    if (!owner) return alone;
    const users = [folder.own, ...folder.others].filter(
      (module) => module.uses.includes(name) && folder.providerOf(name, module) === owner,
    );
    const mentions = [owner, ...users].flatMap((module): Mention | [] => {
      if (module === folder.own) return { source, binding };
      if (module.kind !== 'tree') return [];
      const { foreign, definitions } = module.source!.map;
      return { source: module.source!, binding: foreign.get(name) ?? definitions.find((it) => it.name === name)! };
    });
    return { mentions, exported: { owner, folder, users } };
  }

  async function locateExport({ uri, source, exports }: Module, name: string): Promise<Location | null> {
    const range = exports.get(name)!;
    if (source) return source.locate({ start: range.offset, end: endOf(range) });
    // VS Code gives a custom editor no range, so there the way leads into the listing.
    if (settings.isExtension) return answerIn(context, listingUri(uri), ({ locate }) => locate(range));
    return { uri, range: gridRange(range) };
  }

  router.answer(DefinitionRequest.type, async (params) => {
    const found = trees.nameAt(params);
    if (!found) return null;
    const { source, binding } = found;
    if (binding.kind !== 'foreign') return source.locate(binding.declared);
    const providers = (await trees.folderOf(source)).providersOf(binding.name);
    const locations = await Promise.all(providers.map((provider) => locateExport(provider, binding.name)));
    return locations.length > 1 ? locations.filter((location) => location !== null) : locations[0];
  });

  router.answer(ReferencesRequest.type, async (params) => {
    const found = trees.nameAt(params);
    if (!found) return null;
    return (await mentionsOf(found)).mentions.flatMap(({ source, binding }) =>
      (params.context.includeDeclaration ? placesOf(binding) : binding.uses).map((span) => source.locate(span)),
    );
  });

  connection.onDocumentHighlight((params) => {
    const found = trees.nameAt(params);
    if (!found) return null;
    const { source, binding } = found;
    return placesOf(binding).map((span, i) => ({
      range: source.rangeOf(span),
      kind: i === 0 && binding.kind !== 'foreign' ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
    }));
  });

  connection.onPrepareRename(async (params) => {
    const found = trees.nameAt(params);
    if (!found) return null;
    requireRenamable(found, await mentionsOf(found));
    return found.source.rangeOf(found);
  });

  connection.onRenameRequest(async (params) => {
    const found = trees.nameAt(params);
    if (!found) return null;
    const all = await mentionsOf(found);
    requireRenamable(found, all);
    const name = nameTyped(params.newName);
    if (name !== found.binding.name) requireFree(name, all);
    const changes: Record<string, TextEdit[]> = {};
    for (const { source, binding } of all.mentions) {
      const edits = rename(source.map, binding, name);
      if ('refusal' in edits)
        refuse(source === found.source ? edits.refusal : `In ${nameOf(source)}, ${edits.refusal}`);
      changes[source.uri] = edits.map((edit) => ({ range: source.rangeOf(edit), newText: edit.text }));
    }
    return { changes };
  });
}

function requireRenamable({ source, binding }: Mention, { exported }: Mentions): void {
  const mention = mentionName(binding.name);
  if (source.isDerived) refuse('This text is read-only. Save it as a .tree file to change it.');
  if (binding.kind === 'foreign' && !exported) refuse(`${mention} has no one definition to rename.`);
  const fixed = exported && [exported.owner, ...exported.users].find(({ kind }) => kind !== 'tree');
  if (fixed) refuse(`${mention} is also in ${nameOf(fixed)}, and only .tree files can be changed.`);
}

/** Other files must go on finding what they found before. */
function requireFree(name: string, { exported }: Mentions): void {
  if (!exported) return;
  const { owner, folder, users } = exported;
  if (users[0] && isPrivate(name)) refuse(`${nameOf(users[0])} uses this name, so it cannot become private.`);
  for (const user of [folder.own, ...folder.others].filter((it) => users.includes(it) || it.uses.includes(name))) {
    const rival = folder.providersOf(name, user).find((it) => it !== owner);
    if (rival) refuse(`${nameOf(rival)} exports ${mentionName(name)} too, so ${nameOf(user)} could mean either.`);
  }
}

function refuse(message: string): never {
  throw new ResponseError(LSPErrorCodes.RequestFailed, message);
}

function nameOf({ uri }: { uri: string }): string {
  return printable(fileNameOf(uri));
}
