import { LSPErrorCodes, ResponseError, type CancellationToken, type Connection } from 'vscode-languageserver';
import {
  methodOf,
  type ClientNotifications,
  type ClientRequests,
  type ServerNotifications,
  type ServerRequests,
} from '../../shared/protocol/server';

export interface RequestScope {
  /** Aborted when the client cancels. */
  readonly signal: AbortSignal;
  readonly progress: (value: number) => void;
}

/** Our own messages over an LSP connection, typed by shared/protocol. */
export class Channel {
  constructor(private readonly connection: Connection) {}

  /** An error that the handler throws reaches the user with its message. */
  answer<Name extends keyof ServerRequests>(
    name: Name,
    handler: (params: ServerRequests[Name]['params'], scope: RequestScope) => Promise<ServerRequests[Name]['result']>,
  ): void {
    this.connection.onRequest(
      methodOf(name),
      async (params: ServerRequests[Name]['params'], token: CancellationToken) => {
        const cancellation = new AbortController();
        if (token.isCancellationRequested) cancellation.abort();
        token.onCancellationRequested(() => cancellation.abort());
        const progress = (value: number): void => {
          if ('progressToken' in params && params.progressToken !== undefined)
            this.notify('progress', { token: params.progressToken, value });
        };
        try {
          return await handler(params, { signal: cancellation.signal, progress });
        } catch (error) {
          if (cancellation.signal.aborted) throw new ResponseError(LSPErrorCodes.RequestCancelled, 'Cancelled.');
          throw new ResponseError(LSPErrorCodes.RequestFailed, (error as Error).message);
        }
      },
    );
  }

  listen<Name extends keyof ServerNotifications>(
    name: Name,
    handler: (params: ServerNotifications[Name]) => void,
  ): void {
    this.connection.onNotification(methodOf(name), handler);
  }

  ask<Name extends keyof ClientRequests>(
    name: Name,
    params: ClientRequests[Name]['params'],
  ): Promise<ClientRequests[Name]['result']> {
    return this.connection.sendRequest(methodOf(name), params);
  }

  notify<Name extends keyof ClientNotifications>(name: Name, params: ClientNotifications[Name]): void {
    void this.connection.sendNotification(methodOf(name), params);
  }
}
