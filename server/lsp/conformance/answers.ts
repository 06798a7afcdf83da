// Features answer in the richest form that LSP has. Here an answer is cut down to what the client has declared.
import {
  CompletionItemKind,
  LocationLink,
  MarkupContent,
  MarkupKind,
  SymbolKind,
  type ClientCapabilities,
  type CompletionItem,
  type CompletionList,
  type DocumentSymbol,
  type DocumentSymbolParams,
  type Hover,
  type InitializeResult,
  type Location,
  type NotificationMessage,
  type PublishDiagnosticsParams,
  type RequestMessage,
  type SymbolInformation,
} from 'vscode-languageserver';
import { plainText } from '../markdown';

export function fitAnswer(
  { method, params }: RequestMessage,
  result: object | string | number | boolean,
  client: ClientCapabilities,
): typeof result {
  const { textDocument: declared, workspace } = client;
  switch (method) {
    case 'initialize': {
      const { capabilities } = result as InitializeResult;
      if (!capabilities.renameProvider || declared?.rename?.prepareSupport) return result;
      return { ...(result as InitializeResult), capabilities: { ...capabilities, renameProvider: true } };
    }
    case 'textDocument/hover':
      return { ...(result as Hover), contents: fitMarkup((result as Hover).contents, declared?.hover?.contentFormat) };
    case 'textDocument/definition':
      return Array.isArray(result) && !declared?.definition?.linkSupport ? result.map(asLocation) : result;
    case 'textDocument/documentSymbol': {
      const { hierarchicalDocumentSymbolSupport, symbolKind } = declared?.documentSymbol ?? {};
      const symbols = result as DocumentSymbol[];
      if (hierarchicalDocumentSymbolSupport) return fitKinds(symbols, symbolKind?.valueSet);
      return fitKinds(flatten(symbols, (params as DocumentSymbolParams).textDocument.uri), symbolKind?.valueSet);
    }
    case 'workspace/symbol':
      return fitKinds(result as SymbolInformation[], workspace?.symbol?.symbolKind?.valueSet);
    case 'textDocument/completion': {
      const fit = (item: CompletionItem) => fitCompletion(item, client);
      const list = result as CompletionItem[] | CompletionList;
      return Array.isArray(list) ? list.map(fit) : { ...list, items: list.items.map(fit) };
    }
    default:
      return result;
  }
}

export function fitNotification(message: NotificationMessage, client: ClientCapabilities): NotificationMessage {
  if (message.method !== 'textDocument/publishDiagnostics') return message;
  const known = client.textDocument?.publishDiagnostics?.tagSupport?.valueSet ?? [];
  const params = message.params as PublishDiagnosticsParams;
  const diagnostics = params.diagnostics.map(({ tags = [], ...diagnostic }) => {
    const kept = tags.filter((tag) => known.includes(tag));
    return kept.length > 0 ? { ...diagnostic, tags: kept } : diagnostic;
  });
  return { ...message, params: { ...params, diagnostics } };
}

/** The client lists the formats that it takes, best first. A hover has always been Markdown unless it says so. */
function fitMarkup<T>(content: T, formats: readonly MarkupKind[] = []): T | MarkupContent {
  if (!MarkupContent.is(content) || content.kind !== MarkupKind.Markdown) return content;
  if ((formats[0] ?? MarkupKind.Markdown) === MarkupKind.Markdown) return content;
  return { kind: MarkupKind.PlainText, value: plainText(content.value) };
}

function asLocation(place: Location | LocationLink): Location {
  return LocationLink.is(place) ? { uri: place.targetUri, range: place.targetSelectionRange } : place;
}

function flatten(symbols: readonly DocumentSymbol[], uri: string, containerName?: string): SymbolInformation[] {
  return symbols.flatMap(({ name, kind, range, children = [] }) => [
    { name, kind, location: { uri, range }, containerName },
    ...flatten(children, uri, name),
  ]);
}

/** A client that lists kinds copes with any. One that does not knows only those of the first version of LSP. */
function fitKinds<T extends { kind: SymbolKind; children?: T[] }>(symbols: T[], known?: readonly SymbolKind[]): T[] {
  if (known) return symbols;
  return symbols.map((symbol) => ({
    ...symbol,
    kind: symbol.kind > SymbolKind.Array ? SymbolKind.Variable : symbol.kind,
    children: symbol.children && fitKinds(symbol.children),
  }));
}

function fitCompletion({ kind, documentation, ...item }: CompletionItem, client: ClientCapabilities): CompletionItem {
  const { completionItem, completionItemKind } = client.textDocument?.completion ?? {};
  const formats = completionItem?.documentationFormat;
  const text = fitMarkup(documentation, formats ?? [MarkupKind.PlainText]);
  const isKindKnown = completionItemKind?.valueSet !== undefined || (kind ?? 0) <= CompletionItemKind.Reference;
  return {
    ...item,
    kind: isKindKnown ? kind : CompletionItemKind.Value,
    documentation: !formats && MarkupContent.is(text) ? text.value : text,
  };
}
