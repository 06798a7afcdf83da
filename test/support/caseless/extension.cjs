// Shows the disk under `caseless:` as a file system that ignores the case of a file's name, like Windows and macOS.
const fs = require('node:fs');
const { basename, dirname, join } = require('node:path');
const { FileSystemError, FileType, workspace } = require('vscode');

function pathOf(uri) {
  const folder = dirname(uri.fsPath);
  const isIt = (name) => name.toLowerCase() === basename(uri.fsPath).toLowerCase();
  const name = fs.existsSync(folder) && fs.readdirSync(folder).find(isIt);
  if (!name) throw FileSystemError.FileNotFound(uri);
  return join(folder, name);
}

const NOTHING = { dispose() {} };
const typeOf = (entry) => (entry.isDirectory() ? FileType.Directory : FileType.File);

const provider = {
  onDidChangeFile: () => NOTHING,
  watch: () => NOTHING,
  stat(uri) {
    const stats = fs.statSync(pathOf(uri));
    return { type: typeOf(stats), ctime: 0, mtime: stats.mtimeMs, size: stats.size };
  },
  readDirectory: (uri) => fs.readdirSync(pathOf(uri), { withFileTypes: true }).map((one) => [one.name, typeOf(one)]),
  createDirectory: (uri) => fs.mkdirSync(uri.fsPath),
  delete: (uri) => fs.rmSync(pathOf(uri)),
  readFile: (uri) => fs.readFileSync(pathOf(uri)),
  writeFile: (uri, bytes) => fs.writeFileSync(pathOf(uri), bytes),
  rename: (from, to) => fs.renameSync(pathOf(from), to.fsPath),
};

exports.activate = () => void workspace.registerFileSystemProvider('caseless', provider, { isCaseSensitive: false });
