import type { Connection, TextDocuments } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Platform } from '../platform';
import type { Channel } from './channel';
import type { FileStore } from './files/store';
import type { Sources } from './files/sources';
import type { WorkspaceIndex } from './files/workspace-index';
import type { Router } from './router';
import type { Settings } from './settings';

/** What every feature is given. */
export interface Context {
  readonly platform: Platform;
  readonly connection: Connection;
  readonly channel: Channel;
  readonly router: Router;
  readonly settings: Settings;
  readonly documents: TextDocuments<TextDocument>;
  readonly sources: Sources;
  readonly files: FileStore;
  readonly workspace: WorkspaceIndex;
}
