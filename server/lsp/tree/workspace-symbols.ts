import { SymbolKind, type Range, type SymbolInformation } from 'vscode-languageserver';
import { gridRange } from '../../../shared/protocol/grid';
import { fileNameOf } from '../../../shared/protocol/uris';
import type { Context } from '../context';
import { MAX_SYMBOLS, symbolName } from '../features/symbols';
import type { Projects } from './projects';

/** The exports of the workspace's bundles and sources. */
export function provideWorkspaceSymbols({ connection, workspace }: Context, projects: Projects): void {
  connection.onWorkspaceSymbol(async ({ query }) => {
    const wanted = Array.from(query.toLowerCase().replace(/\s/g, ''));
    const isWanted = ({ name }: { name: string }) => hasInOrder(name.toLowerCase(), wanted);
    const [inBundles, sources] = await Promise.all([workspace.exports(), projects.allSources('any')]);
    const matches: { name: string; uri: string; range: () => Range }[] = [
      ...inBundles.filter(isWanted).map(({ name, uri, range }) => ({ name, uri, range: () => gridRange(range) })),
      ...sources.flatMap(({ uri, source, exports }) =>
        exports.filter(isWanted).map(({ name, definition }) => ({
          name,
          uri,
          range: () => source!.rangeOf(source!.map.declarationOf(definition)!.declared),
        })),
      ),
    ];
    return matches
      .sort((a, b) => a.name.length - b.name.length)
      .slice(0, MAX_SYMBOLS)
      .map(({ name, uri, range }): SymbolInformation => ({
        name: symbolName(name),
        kind: SymbolKind.Function,
        containerName: fileNameOf(uri),
        location: { uri, range: range() },
      }));
  });
}

function hasInOrder(text: string, characters: readonly string[]): boolean {
  let at = 0;
  return characters.every((character) => (at = text.indexOf(character, at) + 1) > 0);
}
