import {
  ErrorCodes,
  Message,
  type ClientCapabilities,
  type InitializeParams,
  type MessageReader,
  type MessageWriter,
  type NotificationMessage,
  type RequestMessage,
  type ResponseMessage,
} from 'vscode-languageserver';
import { fitAnswer, fitNotification } from './answers';
import { missingParameter } from './parameters';

type Refusal = [code: number, message: string];

/**
 * Stands between the wire and the connection, and holds every feature to LSP 3.17 where the library does not: in the
 * life cycle, in malformed messages, and in what the client has declared that it understands.
 */
export class Session {
  readonly reader: MessageReader;
  readonly writer: MessageWriter;
  phase: 'new' | 'running' | 'shut down' = 'new';
  private capabilities: ClientCapabilities = {};
  private readonly unanswered = new Map<RequestMessage['id'], RequestMessage>();
  private deliver: ((message: Message) => void) | undefined;

  constructor(
    reader: MessageReader,
    private readonly wire: MessageWriter,
  ) {
    reader.onError((error) => {
      if (error instanceof SyntaxError) this.refuse(null, [ErrorCodes.ParseError, 'The message is not JSON.']);
    });
    this.reader = {
      onError: reader.onError,
      onClose: reader.onClose,
      onPartialMessage: reader.onPartialMessage,
      dispose: () => reader.dispose(),
      listen: (deliver) => {
        this.deliver = deliver;
        return reader.listen((message) => this.admit(message) && deliver(message));
      },
    };
    this.writer = {
      onError: wire.onError,
      onClose: wire.onClose,
      end: () => wire.end(),
      dispose: () => wire.dispose(),
      write: (message) => this.send(message),
    };
  }

  private admit(message: Message): boolean {
    if (Message.isResponse(message)) return true;
    if (Message.isNotification(message))
      return this.phase === 'running' || message.method === 'exit' || message.method === '$/cancelRequest';
    if (!Message.isRequest(message)) return this.admitMalformed(message);
    const refusal = this.refusalOf(message);
    if (refusal) {
      this.refuse(message.id, refusal);
      return false;
    }
    if (message.method === 'initialize') {
      this.phase = 'running';
      this.capabilities = (message.params as InitializeParams).capabilities;
    }
    if (message.method === 'shutdown') this.phase = 'shut down';
    this.unanswered.set(message.id, message);
    return true;
  }

  /** With an ID and no method it is meant as an answer, and the connection fails the request that waits for it. */
  private admitMalformed(message: unknown): boolean {
    const { id, method } = (message ?? {}) as { id?: unknown; method?: unknown };
    const knownId = typeof id === 'string' || typeof id === 'number' ? id : null;
    if (knownId !== null && method === undefined) return true;
    this.refuse(knownId, [ErrorCodes.InvalidRequest, 'The message is not a request, an answer or a notification.']);
    return false;
  }

  private refusalOf(request: RequestMessage): Refusal | undefined {
    const isInitialize = request.method === 'initialize';
    if (this.phase === 'shut down') return [ErrorCodes.InvalidRequest, 'The server has been shut down.'];
    if (this.phase === 'new' && !isInitialize)
      return [ErrorCodes.ServerNotInitialized, 'The first request must be initialize.'];
    if (this.phase === 'running' && isInitialize)
      return [ErrorCodes.InvalidRequest, 'The server is already initialized.'];
    const missing = missingParameter(request);
    return missing === undefined ? undefined : [ErrorCodes.InvalidParams, `${request.method} needs ${missing}.`];
  }

  private refuse(id: ResponseMessage['id'], [code, message]: Refusal): void {
    const response: ResponseMessage = { jsonrpc: '2.0', id, error: { code, message } };
    void this.wire.write(response);
  }

  private async send(message: Message): Promise<void> {
    if (Message.isResponse(message)) return this.wire.write(this.fitted(message));
    if (!Message.isRequest(message))
      return this.phase === 'running'
        ? this.wire.write(fitNotification(message as NotificationMessage, this.capabilities))
        : undefined;
    if (this.phase === 'running' && this.isUnderstood(message.method)) return this.wire.write(message);
    const error = { code: ErrorCodes.MethodNotFound, message: `The client does not take ${message.method}.` };
    const response: ResponseMessage = { jsonrpc: '2.0', id: message.id, error };
    this.deliver?.(response);
  }

  private fitted(response: ResponseMessage): ResponseMessage {
    const request = this.unanswered.get(response.id);
    this.unanswered.delete(response.id);
    if (!request || !response.result) return response;
    return { ...response, result: fitAnswer(request, response.result, this.capabilities) };
  }

  private isUnderstood(method: string): boolean {
    return method !== 'workspace/codeLens/refresh' || this.capabilities.workspace?.codeLens?.refreshSupport === true;
  }
}
