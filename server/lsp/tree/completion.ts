import { CompletionItemKind, type CompletionItem } from 'vscode-languageserver';
import { completionsAt } from '../../../shared/languages/analysis/completion';
import { commentOf, signatureOf } from '../../../shared/languages/analysis/describe';
import type { Declaration, SourceMap } from '../../../shared/languages/analysis/source-map';
import { standardNames } from '../../../shared/languages/tree/standard';
import type { Context } from '../context';
import type { Projects } from './projects';
import { shownStandardEntry } from './standard';

/** Past this many, the client is told to ask again as more is typed. */
export const MAX_SOURCE_COMPLETIONS = 500;

interface Candidate {
  readonly name: string;
  readonly item: () => CompletionItem;
}

export function completeSources({ connection }: Context, projects: Projects): void {
  connection.onCompletion(async ({ textDocument: { uri }, position }) => {
    const source = projects.open(uri);
    const found = source?.parsed && completionsAt(source.map, source.document.offsetAt(position));
    if (!found) return null;
    const { map } = source;
    const { language } = map;
    const candidates = found.bindings.map((binding): Candidate => {
      const { name } = binding;
      if (binding.kind === 'variable')
        return { name, item: () => ({ label: name, kind: CompletionItemKind.Variable }) };
      return { name, item: () => ({ label: language.spell(name), ...described(map, binding) }) };
    });
    // Without shadowing, a name that the file defines further down hides another file's.
    const taken = new Set(
      [...found.bindings, ...(language.hasShadowing ? [] : map.definitions)].map(({ name }) => name),
    );
    // Offered so that Enter after one of them does not take a name that merely resembles it.
    for (const name of language.keywords.filter((word) => !taken.has(word)))
      candidates.push({ name, item: () => ({ label: name, kind: CompletionItemKind.Keyword }) });
    const project = await projects.of(source, { isWhole: true, care: 'quick' });
    for (const name of project.lenders.names()) {
      if (taken.has(name) || project.lenders.all(name).every(({ file }) => file === project.own)) continue;
      const detail = () => `from ${project.lendersOf(name)[0]!.file.name}`;
      candidates.push({
        name,
        item: () => ({ label: language.spell(name), kind: CompletionItemKind.Module, detail: detail() }),
      });
    }
    const offeredNames = new Set(candidates.map(({ name }) => name));
    for (const name of standardNames()) {
      if (taken.has(name) || offeredNames.has(name)) continue;
      const item = () => {
        const { file, definition } = shownStandardEntry(name);
        return { label: name, ...described(file.source!.map, file.source!.map.declarationOf(definition)!) };
      };
      candidates.push({ name, item });
    }

    const typed = source.text
      .slice(found.typed.start, source.document.offsetAt(position))
      .replace(/^`|`$/g, '')
      .toLowerCase();
    const isIncomplete = candidates.length > MAX_SOURCE_COMPLETIONS;
    const offered = isIncomplete ? candidates.filter(({ name }) => name.toLowerCase().includes(typed)) : candidates;
    const range = source.rangeOf(found.typed);
    const isQuoted = source.text[found.typed.start] === '`';
    const items = offered.slice(0, MAX_SOURCE_COMPLETIONS).map(({ name, item }, rank) => {
      const shown = item();
      const sortText = String(rank).padStart(3, '0');
      // An editor matches the items against all that has been typed.
      return {
        ...shown,
        sortText,
        textEdit: { range, newText: shown.label },
        ...(isQuoted && { filterText: `\`${name}\`` }),
      };
    });
    return { isIncomplete, items };
  });
}

function described(map: SourceMap, definition: Declaration): Partial<CompletionItem> {
  return {
    kind: definition.variables.length > 0 ? CompletionItemKind.Function : CompletionItemKind.Constant,
    detail: signatureOf(map, definition),
    documentation: commentOf(map, definition).join('\n') || undefined,
  };
}
