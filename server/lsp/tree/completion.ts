import { CompletionItemKind, type CompletionItem } from 'vscode-languageserver';
import { printable } from '../../../shared/bytes/text';
import { completionsAt } from '../../../shared/languages/analysis/completion';
import { commentOf, signatureOf } from '../../../shared/languages/analysis/describe';
import type { Definition } from '../../../shared/languages/analysis/source-map';
import { typeName } from '../../../shared/languages/tree/syntax/names';
import { fileNameOf } from '../../../shared/protocol/uris';
import type { Context } from '../context';
import type { Trees } from './tree-context';

/** Past this many, the client is told to ask again as more is typed. */
export const MAX_SOURCE_COMPLETIONS = 500;

/** Offered so that Enter after one of them does not take a name that merely resembles it. */
const WORDS = ['t', 'true', 'false', 'case', 'of', 'if', 'then', 'else', 'let', 'in'];

interface Candidate {
  readonly spelling: string;
  readonly describe: () => Partial<CompletionItem>;
}

export function completeSources({ connection }: Context, trees: Trees): void {
  connection.onCompletion(async ({ textDocument: { uri }, position }) => {
    const source = trees.open(uri);
    const found = source && completionsAt(source.map, source.document.offsetAt(position));
    if (!found) return null;
    const candidates = found.bindings.map((binding): Candidate => {
      if (binding.kind === 'definition')
        return { spelling: typeName(binding.name), describe: () => described(source.text, binding) };
      return { spelling: binding.name, describe: () => ({ kind: CompletionItemKind.Variable }) };
    });
    // A name that the file defines further down hides another file's.
    const taken = new Set([...found.bindings, ...source.map.definitions].map(({ name }) => name));
    for (const spelling of WORDS.filter((word) => !taken.has(word)))
      candidates.push({ spelling, describe: () => ({ kind: CompletionItemKind.Keyword }) });
    const folder = await trees.folderOf(source);
    for (const module of folder.others) {
      const detail = `from ${printable(fileNameOf(module.uri))}`;
      for (const name of module.exports.keys()) {
        if (!taken.has(name) && folder.providerOf(name) === module)
          candidates.push({ spelling: typeName(name), describe: () => ({ kind: CompletionItemKind.Module, detail }) });
      }
    }

    const typed = source.text.slice(found.typed.start, found.typed.end).toLowerCase();
    const isIncomplete = candidates.length > MAX_SOURCE_COMPLETIONS;
    const offered = isIncomplete
      ? candidates.filter(({ spelling }) => spelling.toLowerCase().includes(typed))
      : candidates;
    const range = source.rangeOf(found.typed);
    const items = offered.slice(0, MAX_SOURCE_COMPLETIONS).map(({ spelling, describe }, rank) => ({
      label: spelling,
      sortText: String(rank).padStart(3, '0'),
      textEdit: { range, newText: spelling },
      ...describe(),
    }));
    return { isIncomplete, items };
  });
}

function described(text: string, definition: Definition): Partial<CompletionItem> {
  return {
    kind: definition.variables.length > 0 ? CompletionItemKind.Function : CompletionItemKind.Constant,
    detail: signatureOf(text, definition),
    documentation: commentOf(text, definition).join('\n') || undefined,
  };
}
