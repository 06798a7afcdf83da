import { languages, RelativePattern, workspace, type TextDocument, type Uri } from 'vscode';

/** VS Code applies `files.readonlyInclude` and `files.readonlyExclude` to its own editors only. */
export function isReadOnlyBySetting(uri: Uri): boolean {
  const settings = workspace.getConfiguration('files', uri);
  const isListedIn = (name: string) =>
    Object.entries(settings.get<Record<string, unknown> | null>(name) ?? {}).some(
      ([glob, isOn]) => isOn === true && matches(glob, uri),
    );
  return isListedIn('readonlyInclude') && !isListedIn('readonlyExclude');
}

/** A glob starts at the file's workspace folder, unless it is absolute or the file has none. */
function matches(glob: string, uri: Uri): boolean {
  const folder = /^([a-z]:)?[\\/]/i.test(glob) ? undefined : workspace.getWorkspaceFolder(uri);
  // This is the only way to VS Code's own glob matcher. It looks at nothing else of the document.
  const document = { uri, languageId: '' } as TextDocument;
  // It compares with `fsPath`, whose drive letter is always in lower case.
  const whole = glob.replace(/^[A-Z]:/, (drive) => drive.toLowerCase());
  return languages.match({ pattern: folder ? new RelativePattern(folder, glob) : whole }, document) > 0;
}
