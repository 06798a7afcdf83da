import { createConnection } from 'vscode-languageserver/node';
import { startServer } from '../lsp/server';
import { nodePlatform } from './platform';

export function startNodeServer(): void {
  startServer(createConnection(process.stdin, process.stdout), nodePlatform);
}
