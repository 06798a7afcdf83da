import { languages, Location, Range, SymbolInformation, SymbolKind, Uri, type Disposable } from 'vscode';
import { WorkspaceSymbolRequest, type SymbolInformation as ServerSymbol } from 'vscode-languageclient';
import { FILE_PATTERNS, nameExpression } from '../shared/formats/file-patterns';
import { offsetOnGrid } from '../shared/protocol/grid';
import { listingUri } from '../shared/protocol/uris';
import { rangeInListing } from './commands/listing';
import type { Server } from './server';

const BUNDLE_NAME = nameExpression(FILE_PATTERNS.arboricx);

class ExportSymbol extends SymbolInformation {
  constructor(readonly found: ServerSymbol) {
    super(
      found.name,
      SymbolKind.Function,
      found.containerName ?? '',
      new Location(Uri.parse(listingUri(found.location.uri)), new Range(0, 0, 0, 0)),
    );
  }
}

/** Starts the server when a search needs it, and leads into the listing, since a custom editor is given no range. */
export function workspaceSymbols(server: Server): Disposable {
  return languages.registerWorkspaceSymbolProvider({
    async provideWorkspaceSymbols(query, token) {
      const found = await (await server.start()).sendRequest(WorkspaceSymbolRequest.type, { query }, token);
      return ((found ?? []) as ServerSymbol[]).map((symbol) => {
        const { name, containerName = '', location } = symbol;
        const { start, end } = location.range;
        const range = new Range(start.line, start.character, end.line, end.character);
        return BUNDLE_NAME.test(location.uri.replace(/^.*\//, ''))
          ? new ExportSymbol(symbol)
          : new SymbolInformation(
              name,
              SymbolKind.Function,
              containerName,
              new Location(Uri.parse(location.uri), range),
            );
      });
    },
    async resolveWorkspaceSymbol(symbol) {
      if (!(symbol instanceof ExportSymbol)) return symbol;
      const { uri, range } = symbol.found.location;
      const offset = offsetOnGrid(range.start);
      symbol.location.range = await rangeInListing(server, uri, { offset, length: offsetOnGrid(range.end) - offset });
      return symbol;
    },
  });
}
