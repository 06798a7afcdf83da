import type { Uri } from 'vscode';
import type { BaseLanguageClient, LanguageClientOptions } from 'vscode-languageclient';
import type { Sha256 } from '../shared/bytes/sha256';

/** All that the extension asks of its surroundings beyond VS Code. The build picks one for `#platform`. */
export interface ClientPlatform {
  readonly sha256: Sha256;
  /** `dist` is the folder that holds the server. */
  createClient(id: string, name: string, dist: Uri, options: LanguageClientOptions): BaseLanguageClient;
  /** Undefined when only VS Code can reach this file. Then the server cannot either. */
  diskOf(uri: Uri): ClientDisk | undefined;
  /** Undefined where no program can be run. `revision` is a commit, or `:N` for a stage of the index. */
  readonly readGitBlob?: (git: string, root: string, revision: string, path: string) => Promise<Uint8Array>;
}

interface ClientDisk {
  read(uri: Uri): Promise<Uint8Array>;
  /** Leaves the file either as it was or wholly new. */
  write(uri: Uri, bytes: Uint8Array): Promise<void>;
  /** Throws where access is refused. */
  isReadOnly(uri: Uri): Promise<boolean>;
}
