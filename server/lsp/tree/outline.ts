import { DocumentSymbolRequest, FoldingRangeRequest, SymbolKind } from 'vscode-languageserver';
import { parametersOf } from '../../../shared/languages/analysis/describe';
import { foldsOf } from '../../../shared/languages/analysis/folding';
import type { Context } from '../context';
import { symbolName } from '../features/symbols';
import type { Projects } from './projects';

export const MAX_OUTLINED_DEFINITIONS = 10_000;

export function outlineSources({ router }: Context, projects: Projects): void {
  router.answer(DocumentSymbolRequest.type, ({ textDocument: { uri } }) => {
    const source = projects.open(uri);
    return source?.map.definitions
      .filter(({ declared }) => declared.end > declared.start)
      .slice(0, MAX_OUTLINED_DEFINITIONS)
      .map((definition) => ({
        name: symbolName(definition.name),
        detail: parametersOf(source.map, definition).join(' '),
        kind: definition.variables.length > 0 ? SymbolKind.Function : SymbolKind.Constant,
        range: source.rangeOf(definition.extent),
        selectionRange: source.rangeOf(definition.declared),
      }));
  });

  router.answer(FoldingRangeRequest.type, ({ textDocument: { uri } }) => {
    const source = projects.open(uri);
    return source?.parsed && foldsOf(source.text, source.map.language.commentMark);
  });
}
