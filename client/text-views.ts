import {
  DiagnosticSeverity,
  EventEmitter,
  FileDecoration,
  languages,
  ThemeColor,
  Uri,
  window,
  workspace,
  type Disposable,
} from 'vscode';
import {
  canonicalUri,
  CONTENT_SCHEME,
  contentUri,
  LISTING_SCHEME,
  listingUri,
  SOURCE_VIEW_SCHEME,
  sourceOf,
} from '../shared/protocol/uris';
import { watchRepository } from './git';
import { showError } from './messages';
import { followRenamesInTextViews, urisOf } from './renamed-text-views';
import type { Server } from './server';
import { refreshSource, sourceFiles } from './source-files';
import { watchForServer } from './watch';

/** The listing, the source, and the content form that the diff editor compares. All follow their file. */
export function textViews(server: Server): Disposable[] {
  const changes = new EventEmitter<Uri>();
  const provider = (textOf: (params: { uri: string }) => Promise<string>) => ({
    onDidChange: changes.event,
    provideTextDocumentContent: (uri: Uri) =>
      // A failure would leave the last text standing, for bytes that are gone.
      textOf({ uri: sourceOf(uri.toString()) }).catch((error: unknown) => `-- ${(error as Error).message}\n`),
  });
  return [
    changes,
    workspace.registerTextDocumentContentProvider(
      LISTING_SCHEME,
      provider((params) => server.request('listing', params)),
    ),
    workspace.registerTextDocumentContentProvider(
      CONTENT_SCHEME,
      provider((params) => server.request('readingContent', params)),
    ),
    ...sourceFiles(server),
    server.onFileState(({ uri, state }) => {
      if (state.phase === 'verifying') return;
      for (const derived of [listingUri(uri), contentUri(uri)]) changes.fire(Uri.parse(derived));
      refreshSource(uri);
    }),
    followRenamesInTextViews(),
    ...announceTabs(server),
    ...explorerMarks(),
  ];
}

/** VS Code keeps such a document for minutes after its tab has closed, so the server is told of tabs instead. */
function announceTabs(server: Server): Disposable[] {
  const announced = new Map<string, Disposable>();
  const update = (): void => {
    const uris = window.tabGroups.all.flatMap(({ tabs }) => tabs).flatMap(urisOf);
    const open = new Set(
      uris
        // A source follows its file as the content form does, without listing its problems.
        .map((uri) => (uri.scheme === SOURCE_VIEW_SCHEME ? Uri.parse(contentUri(sourceOf(uri.toString()))) : uri))
        .filter(({ scheme }) => scheme === LISTING_SCHEME || scheme === CONTENT_SCHEME)
        .map((uri) => canonicalUri(uri.toString())),
    );
    for (const uri of open) {
      if (announced.has(uri)) continue;
      const file = Uri.parse(sourceOf(uri));
      const touch = () => server.notify('touched', { uri: file.toString() });
      announced.set(uri, file.scheme === 'git' ? watchRepository(file, touch) : watchForServer(server, file));
      server.notify('open', { uri });
      server.start().catch(showError);
    }
    for (const [uri, watcher] of announced) {
      if (open.has(uri)) continue;
      announced.delete(uri);
      watcher.dispose();
      server.notify('close', { uri });
    }
  };
  update();
  return [
    window.tabGroups.onDidChangeTabs(update),
    server.onRunningChange((isRunning) => {
      if (isRunning) for (const uri of announced.keys()) server.notify('open', { uri });
    }),
  ];
}

/** While a listing is open it carries its file's problems, and this keeps the file marked in the Explorer. */
function explorerMarks(): Disposable[] {
  const changes = new EventEmitter<Uri[]>();
  return [
    changes,
    languages.onDidChangeDiagnostics(({ uris }) => {
      const files = uris
        .filter(({ scheme }) => scheme === LISTING_SCHEME)
        .map((uri) => Uri.parse(sourceOf(uri.toString())));
      if (files.length > 0) changes.fire(files);
    }),
    window.registerFileDecorationProvider({
      onDidChangeFileDecorations: changes.event,
      provideFileDecoration(uri) {
        const problems = languages
          .getDiagnostics(Uri.parse(listingUri(uri.toString())))
          .filter(({ severity }) => severity <= DiagnosticSeverity.Warning);
        if (problems.length === 0) return undefined;
        const isError = problems.some(({ severity }) => severity === DiagnosticSeverity.Error);
        const colour = new ThemeColor(isError ? 'list.errorForeground' : 'list.warningForeground');
        return new FileDecoration(problems.length > 9 ? '9+' : String(problems.length), 'Has problems', colour);
      },
    }),
  ];
}
