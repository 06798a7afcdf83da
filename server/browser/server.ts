import {
  BrowserMessageReader,
  BrowserMessageWriter,
  createConnection,
  type Message,
} from 'vscode-languageserver/browser';
import { Session } from '../lsp/conformance/session';
import { startServer } from '../lsp/server';
import { browserPlatform } from './platform';

/** A message must mean what it does on Node. JSON leaves out a function, where a structured clone would fail. */
class JsonWriter extends BrowserMessageWriter {
  override write(message: Message): Promise<void> {
    return super.write(JSON.parse(JSON.stringify(message)) as Message);
  }
}

// A worker cannot load the extension's files, so the first message is the script for its jobs. The rest are LSP.
self.onmessage = ({ data }: MessageEvent<Blob>) => {
  const scope = self as DedicatedWorkerGlobalScope;
  const session = new Session(new BrowserMessageReader(scope), new JsonWriter(scope));
  startServer(createConnection(session.reader, session.writer), browserPlatform(data));
};
