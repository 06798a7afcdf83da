import {
  type Disposable,
  EventEmitter,
  FileChangeType,
  FoldingRange,
  FoldingRangeKind,
  languages,
  Uri,
  type FileChangeEvent,
} from 'vscode';
import { encodeUtf8 } from '../shared/bytes/text';
import { SOURCE_VIEW_SCHEME, sourceOf, sourceViewUri } from '../shared/protocol/uris';
import { readOnlyFiles } from './read-only-files';
import type { Server } from './server';

/** It makes VS Code read the text as UTF-8, whatever `files.encoding` says. */
const BYTE_ORDER_MARK = '\ufeff';

const changes = new EventEmitter<FileChangeEvent[]>();

/** Makes VS Code read the source of this bundle again. */
export function refreshSource(file: string): void {
  changes.fire([{ type: FileChangeType.Changed, uri: Uri.parse(sourceViewUri(file)) }]);
}

/** The source of a bundle, as a read-only file. VS Code restores the tab of a file after a reload, and not that of a text. */
export function sourceFiles(server: Server): Disposable[] {
  const viewOf = (uri: Uri) => server.request('source', { uri: sourceOf(uri.toString()) });
  async function readFile(uri: Uri): Promise<Uint8Array> {
    // A failure would leave the last text standing, for bytes that are gone.
    const { text } = await viewOf(uri).catch((error: unknown) => ({ text: `-- ${(error as Error).message}\n` }));
    return encodeUtf8(BYTE_ORDER_MARK + text);
  }
  return [
    readOnlyFiles(SOURCE_VIEW_SCHEME, 'The source of a bundle is read-only.', {
      onDidChangeFile: changes.event,
      readFile,
    }),
    languages.registerFoldingRangeProvider(
      { scheme: SOURCE_VIEW_SCHEME },
      {
        async provideFoldingRanges({ uri }) {
          const { tables } = await viewOf(uri).catch(() => ({ tables: [] }));
          return tables.map(({ start, end }) => new FoldingRange(start, end, FoldingRangeKind.Region));
        },
      },
    ),
  ];
}
