import { access, constants, readFile, stat } from 'node:fs/promises';
import { Uri } from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import { nativeSha256 } from '../../server/node/sha256';
import { writeAtomically } from '../../server/node/write-atomically';
import type { ClientPlatform } from '../platform';
import { readGitBlob } from './git-blob';

const disk: ReturnType<ClientPlatform['diskOf']> = {
  read: ({ fsPath }) => readFile(fsPath),
  // Saving must not depend on the server's process.
  write: ({ fsPath }, bytes) => writeAtomically(fsPath, bytes),
  async isReadOnly({ fsPath }) {
    await access(fsPath, constants.W_OK);
    return ((await stat(fsPath)).mode & 0o222) === 0;
  },
};

export const platform: ClientPlatform = {
  sha256: nativeSha256,
  createClient(id, name, dist, options) {
    const module = Uri.joinPath(dist, 'arboricx.js').fsPath;
    return new LanguageClient(id, name, { module, args: ['lsp'], transport: TransportKind.stdio }, options);
  },
  diskOf: ({ scheme }) => (scheme === 'file' ? disk : undefined),
  readGitBlob,
};
