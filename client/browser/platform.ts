import { Uri, workspace } from 'vscode';
import { BrowserMessageReader, BrowserMessageWriter, LanguageClient, State } from 'vscode-languageclient/browser';
import { portableSha256 } from '../../shared/bytes/portable-sha256';
import type { ClientPlatform } from '../platform';

export const platform: ClientPlatform = {
  sha256: portableSha256,
  createClient(id, name, dist, options) {
    let endServer: (() => void) | undefined;
    const startServer = async () => {
      const [server, jobs] = await Promise.all([readScript(dist, 'server.js'), readScript(dist, 'worker.js')]);
      const url = URL.createObjectURL(server);
      const worker = new Worker(url, { name });
      worker.postMessage(jobs);
      // Its jobs end with it.
      endServer = () => {
        worker.terminate();
        URL.revokeObjectURL(url);
      };
      // The library takes a worker too, but does not know one that VS Code's own constructor has made.
      return { reader: new BrowserMessageReader(worker), writer: new BrowserMessageWriter(worker) };
    };
    const client = new LanguageClient(id, name, startServer, options);
    client.onDidChangeState(({ newState }) => {
      if (newState === State.Stopped || newState === State.StartFailed) endServer?.();
    });
    return client;
  },
  diskOf: () => undefined,
};

/** VS Code refuses to start a worker from the URI of an extension that is installed on a server. */
async function readScript(dist: Uri, name: string): Promise<Blob> {
  const bytes = await workspace.fs.readFile(Uri.joinPath(dist, 'browser', name));
  return new Blob([bytes as Uint8Array<ArrayBuffer>], { type: 'text/javascript' });
}
