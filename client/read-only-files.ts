import { Disposable, FileSystemError, FileType, workspace, type FileSystemProvider } from 'vscode';

type Reading = Pick<FileSystemProvider, 'onDidChangeFile' | 'readFile'> & Partial<Pick<FileSystemProvider, 'watch'>>;

/** Files that are made when they are read. `refusal` answers any attempt to change one. */
export function readOnlyFiles(scheme: string, refusal: string, reading: Reading): Disposable {
  const refuse = (): never => {
    throw FileSystemError.NoPermissions(refusal);
  };
  const provider: FileSystemProvider = {
    // A time that is always new makes VS Code read again rather than trust its copy.
    stat: () => ({ type: FileType.File, ctime: 0, mtime: Date.now(), size: 0 }),
    watch: () => new Disposable(() => undefined),
    readDirectory: () => [],
    createDirectory: refuse,
    writeFile: refuse,
    delete: refuse,
    rename: refuse,
    ...reading,
  };
  return workspace.registerFileSystemProvider(scheme, provider, { isReadonly: true, isCaseSensitive: true });
}
