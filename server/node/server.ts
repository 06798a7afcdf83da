import { createConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';
import { Session } from '../lsp/conformance/session';
import { startServer } from '../lsp/server';
import { nodePlatform } from './platform';

export function startNodeServer(): void {
  const session = new Session(new StreamMessageReader(process.stdin), new StreamMessageWriter(process.stdout));
  const exit = () => process.exit(session.phase === 'shut down' ? 0 : 1);
  process.stdin.on('end', exit).on('close', exit);
  // Node would end the process, for no more than a request that the client has refused.
  process.on('unhandledRejection', (reason) => console.error(reason));
  startServer(createConnection(session.reader, session.writer), nodePlatform);
}
