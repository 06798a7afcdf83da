import type { CancellationToken, Connection, ProtocolRequestType } from 'vscode-languageserver';

type Answer<Result> = Result | null | undefined;
type Handler<Params, Result> = (params: Params, token: CancellationToken) => Answer<Result> | Promise<Answer<Result>>;

/** A connection takes one handler for a method. Here each kind of document has its own, and the first answer counts. */
export class Router {
  private readonly handlers = new Map<string, Handler<never, unknown>[]>();

  constructor(private readonly connection: Connection) {}

  answer<Params, Result, Partial, Error, Options>(
    { method }: ProtocolRequestType<Params, Result, Partial, Error, Options>,
    handler: NoInfer<Handler<Params, Result>>,
  ): void {
    const handlers = [...(this.handlers.get(method) ?? []), handler];
    this.handlers.set(method, handlers);
    this.connection.onRequest(method, async (params: unknown, token: CancellationToken) => {
      for (const next of handlers) {
        const answer = await next(params as never, token);
        if (answer !== null && answer !== undefined) return answer;
      }
      return null;
    });
  }
}
