import { CancellationTokenSource, commands, type Disposable, type Uri, type WebviewPanel } from 'vscode';
import type { ByteRange } from '../../shared/bytes/range';
import type { ServerRequests } from '../../shared/protocol/server';
import {
  VIEW_REQUESTS,
  type FromWebview,
  type SideTab,
  type ToWebview,
  type ViewAction,
  type ViewRequest,
} from '../../shared/protocol/webview';
import { showError } from '../messages';
import type { Server } from '../server';
import { configuredLimits } from '../settings';
import type { BinaryDocument } from './document';
import { editorHtml } from './html';

export interface ViewListener {
  acted(view: EditorView, action: ViewAction): void;
  /** Its selection or focus has changed, or it has closed. */
  changed(): void;
  preferredView(): SideTab;
}

/** One editor tab: carries messages between its webview and the rest. */
export class EditorView {
  selection: ByteRange = { offset: 0, length: 1 };
  cursor = 0;
  /** Messages wait here until the webview's script runs. */
  private waiting: ToWebview[] | undefined = [];
  private readonly requests = new Map<number, CancellationTokenSource>();
  private readonly subscriptions: Disposable[];
  private isDisposed = false;
  private hasKeyboard = false;
  /** From when it gets the keyboard behind another tab, until it is shown. */
  private hasHadStrayFocus = false;

  constructor(
    readonly document: BinaryDocument,
    readonly panel: WebviewPanel,
    assets: Uri,
    private readonly server: Server,
    private readonly listener: ViewListener,
  ) {
    const { webview } = panel;
    webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [assets] };
    this.subscriptions = [
      webview.onDidReceiveMessage((message: FromWebview) => this.receive(message)),
      document.onDidChangeEditState(() => this.post({ type: 'edits', edits: document.editState })),
      panel.onDidChangeViewState(() => {
        if (panel.visible) this.hasHadStrayFocus = false;
        listener.changed();
      }),
    ];
    editorHtml(webview, assets).then((html) => {
      if (!this.isDisposed) webview.html = html;
    }, showError);
  }

  /** Lets go of the panel, which has closed or is to show something else. */
  dispose(): void {
    this.isDisposed = true;
    for (const subscription of this.subscriptions) subscription.dispose();
    this.cancelRequests();
  }

  post(message: ToWebview): void {
    if (this.waiting) this.waiting.push(message);
    else if (!this.isDisposed) void this.panel.webview.postMessage(message);
  }

  /** Does nothing if the user has gone elsewhere by the time that its turn comes. */
  step(command: 'undo' | 'redo'): Promise<void> {
    const { hasKeyboard: hadKeyboard, panel } = this;
    return this.document.keyOrder.step(
      command,
      () => !this.isDisposed && panel.active && (this.hasKeyboard || !hadKeyboard),
    );
  }

  private receive(message: FromWebview): void {
    if (message.type === 'ready') this.greet();
    else if (message.type === 'focus') this.noteFocus(message.hasKeyboard);
    else if (message.type === 'request') void this.forward(message.id, message.name, message.params);
    else if (message.type === 'cancel') this.requests.get(message.id)?.cancel();
    else if (message.type === 'selection') {
      [this.selection, this.cursor] = [message.range, message.cursor];
      this.listener.changed();
    } else if (!this.isStrayEdit(message)) this.listener.acted(this, message);
  }

  /** A webview starts afresh whenever it is moved to another window. */
  private greet(): void {
    const { state, editState } = this.document;
    const waiting = this.waiting?.filter(({ type }) => type !== 'state' && type !== 'edits') ?? [];
    this.waiting = undefined;
    this.cancelRequests();
    this.post({ type: 'preferredView', view: this.listener.preferredView() });
    this.post({ type: 'edits', edits: editState });
    if (state) this.post({ type: 'state', state });
    for (const message of waiting) this.post(message);
  }

  /** When the palette closes, VS Code focuses the webview after a delay, by which time another tab may cover it. */
  private noteFocus(hasKeyboard: boolean): void {
    this.hasKeyboard = hasKeyboard;
    if (!hasKeyboard || this.panel.visible) return;
    this.hasHadStrayFocus = true;
    void commands.executeCommand('workbench.action.focusActiveEditorGroup');
  }

  /** Being hidden is not enough: what was typed just before leaving the tab may still be on its way. */
  private isStrayEdit({ type }: ViewAction): boolean {
    return this.hasHadStrayFocus && (type === 'overwrite' || type === 'paste');
  }

  private cancelRequests(): void {
    for (const request of this.requests.values()) request.cancel();
  }

  /** Every request gets an answer, so the webview never waits for ever. */
  private async forward(id: number, name: ViewRequest, params: object): Promise<void> {
    const cancellation = new CancellationTokenSource();
    this.requests.set(id, cancellation);
    try {
      if (!VIEW_REQUESTS.includes(name)) throw new Error(`A webview may not ask for ${name}.`);
      const isEvaluation = name === 'evaluate' || name === 'calls' || name === 'callExpression';
      const whole = {
        ...params,
        uri: this.document.uri.toString(),
        ...(isEvaluation && { limits: configuredLimits() }),
      };
      const onProgress = isEvaluation ? (value: number) => this.post({ type: 'progress', id, value }) : undefined;
      const result = await this.server.request(name, whole as ServerRequests[ViewRequest]['params'], {
        token: cancellation.token,
        onProgress,
      });
      this.post({ type: 'response', id, result });
    } catch (error) {
      this.post({ type: 'response', id, error: (error as Error).message });
    } finally {
      this.requests.delete(id);
      cancellation.dispose();
    }
  }
}
