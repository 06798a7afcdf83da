import { Uri, workspace, type Disposable } from 'vscode';
import { STANDARD_URI } from '../../shared/protocol/sources';

/** The read-only document that Go to Definition opens for a name under `Std.`. */
export function standardLibraryView(dist: Uri): Disposable {
  const { scheme, path } = Uri.parse(STANDARD_URI);
  return workspace.registerTextDocumentContentProvider(scheme, {
    provideTextDocumentContent: async () =>
      new TextDecoder().decode(await workspace.fs.readFile(Uri.joinPath(dist, path))),
  });
}
