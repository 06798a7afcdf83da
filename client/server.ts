import {
  CancellationError,
  EventEmitter,
  window,
  workspace,
  type CancellationToken,
  type Disposable,
  type TextDocument,
  type Uri,
} from 'vscode';
import {
  CloseAction,
  ErrorAction,
  ErrorCodes,
  LSPErrorCodes,
  ResponseError,
  State,
  type BaseLanguageClient,
  type Middleware,
} from 'vscode-languageclient';
import { platform } from '#platform';
import { reasonOf } from '../shared/protocol/file-errors';
import {
  methodOf,
  type ClientNotifications,
  type ClientRequests,
  type InitializationOptions,
  type ServerNotifications,
  type ServerRequests,
} from '../shared/protocol/server';
import { LISTING_SCHEME } from '../shared/protocol/uris';
import { settingsForServer } from './settings';

export const LAMB_LANGUAGE = 'lambada';
export const SOURCE_LANGUAGES = ['tree-calculus', LAMB_LANGUAGE, 'tree-dag'];

/** How long a restart waits for a server that is still starting. */
const START_MS = 10_000;

export type ClientHandlers = {
  [Name in keyof ClientRequests]: (params: ClientRequests[Name]['params']) => Promise<ClientRequests[Name]['result']>;
};

export interface RequestOptions {
  readonly token?: CancellationToken;
  readonly onProgress?: (value: number) => void;
}

const isListing = ({ uri }: TextDocument) => uri.scheme === LISTING_SCHEME;

/** The server makes listings itself, and learns from the tabs which are open; workspace symbols have their own provider. */
const MIDDLEWARE: Middleware = {
  didOpen: async (document, next) => (isListing(document) ? undefined : next(document)),
  didChange: async (event, next) => (isListing(event.document) ? undefined : next(event)),
  didClose: async (document, next) => (isListing(document) ? undefined : next(document)),
  provideWorkspaceSymbols: () => [],
};

/** The language server, in a process or a web worker. It is started by the first message for it. */
export class Server implements Disposable {
  private readonly stateEvents = new EventEmitter<ClientNotifications['state']>();
  private readonly runningEvents = new EventEmitter<boolean>();
  private readonly testEvents = new EventEmitter<ClientNotifications['testResult']>();
  readonly onTestResult = this.testEvents.event;
  readonly onFileState = this.stateEvents.event;
  /** A server that has just started knows no files, even after a crash. */
  readonly onRunningChange = this.runningEvents.event;

  private readonly output = window.createOutputChannel('Arboricx', { log: true });
  private readonly progressListeners = new Map<number, (value: number) => void>();
  private readonly configuration = workspace.onDidChangeConfiguration(() =>
    this.notify('configure', settingsForServer()),
  );
  private client: BaseLanguageClient | undefined;
  /** The end of the last client. Two at once would register the same commands. */
  private stopped = Promise.resolve();
  private hasGivenUp = false;
  private nextProgressToken = 0;

  constructor(
    private readonly dist: Uri,
    private readonly handlers: ClientHandlers,
  ) {}

  async start(): Promise<BaseLanguageClient> {
    if (!this.client) await this.stopped;
    const client = (this.client ??= this.createClient());
    // After repeated crashes, only the user starts it again.
    if (this.hasGivenUp)
      throw new Error('The language server is not running. Run "Arboricx: Restart Language Server".');
    await client.start();
    return client;
  }

  async restart(): Promise<void> {
    await this.stop();
    await this.start();
  }

  /** Is dropped while no server runs: the next one is told everything through `onRunningChange`. */
  notify<Name extends keyof ServerNotifications>(name: Name, params: ServerNotifications[Name]): void {
    if (this.client?.state === State.Running)
      this.client.sendNotification(methodOf(name), params).catch((error: unknown) => this.output.warn(String(error)));
  }

  async request<Name extends keyof ServerRequests>(
    name: Name,
    params: ServerRequests[Name]['params'],
    { token, onProgress }: RequestOptions = {},
  ): Promise<ServerRequests[Name]['result']> {
    const progressToken = this.nextProgressToken++;
    if (onProgress) this.progressListeners.set(progressToken, onProgress);
    try {
      const client = await this.start();
      const message = onProgress ? { ...params, progressToken } : params;
      return await (token
        ? client.sendRequest(methodOf(name), message, token)
        : client.sendRequest(methodOf(name), message));
    } catch (error) {
      const code = error instanceof ResponseError ? error.code : undefined;
      if (token?.isCancellationRequested || code === LSPErrorCodes.RequestCancelled) throw new CancellationError();
      if (code === ErrorCodes.PendingResponseRejected || code === ErrorCodes.MessageWriteError) {
        throw new Error('The language server stopped before it had an answer.', { cause: error });
      }
      throw error;
    } finally {
      this.progressListeners.delete(progressToken);
    }
  }

  stop(): Promise<void> {
    const { client } = this;
    this.client = undefined;
    this.hasGivenUp = false;
    if (client) this.stopped = end(client).catch((error: unknown) => this.output.warn(String(error)));
    return this.stopped;
  }

  dispose(): void {
    this.configuration.dispose();
    this.output.dispose();
  }

  private createClient(): BaseLanguageClient {
    const client: BaseLanguageClient = platform.createClient('arboricx', 'Arboricx', this.dist, {
      documentSelector: [{ scheme: LISTING_SCHEME }, ...SOURCE_LANGUAGES.map((language) => ({ language }))],
      initializationOptions: (): InitializationOptions => ({ isExtension: true, ...settingsForServer() }),
      outputChannel: this.output,
      middleware: MIDDLEWARE,
      errorHandler: {
        // Writes fail between a crash and its being noticed. By default the fourth would stop the client for good.
        error: () => ({ action: ErrorAction.Continue, handled: true }),
        closed: async () => {
          if (client !== this.client) return { action: CloseAction.DoNotRestart, handled: true };
          const decision = await crashes.closed();
          this.hasGivenUp = decision.action === CloseAction.DoNotRestart;
          // Editors say what happened, and a restart that works needs no notification.
          return { ...decision, handled: !this.hasGivenUp };
        },
      },
    });
    const crashes = client.createDefaultErrorHandler();
    client.onDidChangeState(({ newState }) => {
      if (newState === State.Stopped) client.diagnostics?.clear();
      const isReplaced = this.client !== undefined && this.client !== client;
      if (newState !== State.Starting && !isReplaced) this.runningEvents.fire(newState === State.Running);
    });
    client.onNotification(methodOf('state'), (params: ClientNotifications['state']) => this.stateEvents.fire(params));
    client.onNotification(methodOf('testResult'), (params: ClientNotifications['testResult']) =>
      this.testEvents.fire(params),
    );
    client.onNotification(methodOf('progress'), ({ token, value }: ClientNotifications['progress']) =>
      this.progressListeners.get(token)?.(value),
    );
    for (const [name, handler] of Object.entries(this.handlers))
      client.onRequest(methodOf(name as keyof ClientHandlers), givingReasons(handler as Handler));
    return client;
  }
}

/** A client cannot be stopped while it starts. If the server does not answer in time, the library ends the process. */
async function end(client: BaseLanguageClient): Promise<void> {
  if (client.state === State.Starting)
    await Promise.race([
      client.start().catch(() => undefined),
      new Promise((resolve) => setTimeout(resolve, START_MS)),
    ]);
  await client.dispose();
}

type Handler = (params: unknown) => Promise<unknown>;

/** The library would put words of its own before any other error, and the server shows and compares the reason. */
function givingReasons(handler: Handler): Handler {
  return (params) =>
    handler(params).catch((error: unknown) => {
      throw new ResponseError(LSPErrorCodes.RequestFailed, reasonOf(error));
    });
}
