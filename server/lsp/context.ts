import type { Connection, TextDocuments } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Channel } from './channel';
import type { FileStore } from './files/store';
import type { Sources } from './files/sources';
import type { WorkspaceIndex } from './files/workspace-index';

export interface Settings {
  isExtension: boolean;
  /** The URIs of the workspace's folders. */
  folders: string[];
  publicKeyFile?: string;
}

/** What every feature is given. */
export interface Context {
  readonly connection: Connection;
  readonly channel: Channel;
  readonly settings: Settings;
  readonly documents: TextDocuments<TextDocument>;
  readonly sources: Sources;
  readonly files: FileStore;
  readonly workspace: WorkspaceIndex;
}
