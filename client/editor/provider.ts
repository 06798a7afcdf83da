import {
  commands,
  EventEmitter,
  Uri,
  workspace,
  type CustomDocumentBackup,
  type CustomDocumentBackupContext,
  type CustomDocumentContentChangeEvent,
  type CustomDocumentOpenContext,
  type CustomEditorProvider,
  type Event,
  type Memento,
  type TextDocumentShowOptions,
  type WebviewPanel,
} from 'vscode';
import { decodeBackup, encodeBackup } from '../../shared/protocol/backup';
import type { FileState } from '../../shared/protocol/file-state';
import { isDraft } from '../../shared/protocol/sources';
import { canonicalUri } from '../../shared/protocol/uris';
import type { SideTab, ViewAction } from '../../shared/protocol/webview';
import { nameOf, writeFile } from '../files';
import { showError } from '../messages';
import type { Server } from '../server';
import { BinaryDocument, type DocumentChange } from './document';
import { EditorView } from './view';

export const VIEW_TYPE = 'arboricx.editor';
const PREFERRED_VIEW = 'preferredView';
const OPEN_TIMEOUT_MS = 30_000;

/** The custom editor: keeps the open documents and their views, and keeps the server told of them. */
export class Editors implements CustomEditorProvider<BinaryDocument> {
  private readonly editEvents = new EventEmitter<DocumentChange>();
  private readonly changeEvents = new EventEmitter<void>();
  private readonly closeEvents = new EventEmitter<BinaryDocument>();
  private readonly actionEvents = new EventEmitter<{ view: EditorView; action: ViewAction }>();
  /** VS Code takes either kind of event each time, though its types allow a provider only one. */
  readonly onDidChangeCustomDocument = this.editEvents.event as Event<CustomDocumentContentChangeEvent<BinaryDocument>>;
  /** The active view, its selection or its file's state has changed. */
  readonly onDidChange = this.changeEvents.event;
  readonly onDidClose = this.closeEvents.event;
  readonly onDidAct = this.actionEvents.event;

  private readonly documents = new Map<string, BinaryDocument>();
  private readonly views = new Set<EditorView>();
  private readonly feignedSaves = new Set<BinaryDocument>();

  constructor(
    private readonly server: Server,
    private readonly assets: Uri,
    private readonly memento: Memento,
  ) {
    server.onFileState(({ uri, state }) => this.show(this.documentAt(uri), state));
    server.onRunningChange((isRunning) => {
      for (const document of this.documents.values()) {
        if (isRunning) this.announce(document);
        else this.show(document, { phase: 'stopped' });
      }
    });
  }

  get active(): EditorView | undefined {
    return [...this.views].find(({ panel, document }) => panel.active && !isDraft(document.uri.toString()));
  }

  /** The panels that run sources. They share the editor's view, but are about no stored file. */
  get drafts(): EditorView[] {
    return [...this.views].filter(({ document }) => isDraft(document.uri.toString()));
  }

  /** A panel that shows another draft goes over to this one. VS Code keeps its webview's state. */
  showDraft(uri: Uri, panel: WebviewPanel): void {
    for (const view of this.drafts.filter((other) => other.panel === panel)) {
      this.close(view);
      view.document.dispose();
    }
    const document = this.open(uri);
    this.follow(document);
    this.resolveCustomEditor(document, panel);
    panel.onDidDispose(() => document.dispose());
  }

  get all(): BinaryDocument[] {
    return [...this.documents.values()];
  }

  documentAt(uri: string): BinaryDocument | undefined {
    const key = canonicalUri(uri);
    return this.documents.get(key) ?? this.all.find(({ knownAs }) => knownAs === key);
  }

  /** Brings an editor on the file to the front, opening one if need be. */
  async reveal(uri: Uri, options: TextDocumentShowOptions = {}): Promise<EditorView> {
    const find = () =>
      this.viewsOf(this.documentAt(uri.toString())).sort((a, b) => Number(b.panel.active) - Number(a.panel.active))[0];
    await commands.executeCommand('vscode.openWith', uri, VIEW_TYPE, {
      viewColumn: find()?.panel.viewColumn,
      preview: false,
      ...options,
    });
    return new Promise((resolve, reject) => {
      const settle = (isLate = false) => {
        const view = find();
        if (!view && !isLate) return;
        clearTimeout(timer);
        subscription.dispose();
        if (view) resolve(view);
        else reject(new Error(`The editor for ${nameOf(uri)} did not open.`));
      };
      const timer = setTimeout(settle, OPEN_TIMEOUT_MS, true);
      const subscription = this.onDidChange(() => settle());
      settle();
    });
  }

  /** Takes VS Code's dirty mark off and keeps the edits. Only a save can do that, so this is one that writes nothing. */
  async markClean(document: BinaryDocument): Promise<void> {
    this.feignedSaves.add(document);
    try {
      await workspace.save(document.uri);
    } finally {
      this.feignedSaves.delete(document);
    }
  }

  async openCustomDocument(uri: Uri, { backupId }: CustomDocumentOpenContext): Promise<BinaryDocument> {
    const document = this.open(uri);
    if (backupId) await document.restore(decodeBackup(await workspace.fs.readFile(Uri.parse(backupId))));
    this.follow(document);
    return document;
  }

  resolveCustomEditor(document: BinaryDocument, panel: WebviewPanel): void {
    const view = new EditorView(document, panel, this.assets, this.server, {
      acted: (source, action) => this.actionEvents.fire({ view: source, action }),
      changed: () => this.changeEvents.fire(),
      preferredView: () => this.memento.get(PREFERRED_VIEW, 'structure'),
    });
    this.views.add(view);
    panel.onDidDispose(() => this.close(view));
    this.changeEvents.fire();
  }

  /** The tab that editors open on from now on, in any window. */
  preferView(view: SideTab): Thenable<void> {
    return this.memento.update(PREFERRED_VIEW, view);
  }

  saveCustomDocument(document: BinaryDocument): Promise<void> {
    return this.feignedSaves.has(document) ? Promise.resolve() : document.save();
  }

  saveCustomDocumentAs(document: BinaryDocument, destination: Uri): Promise<void> {
    return document.saveAs(destination);
  }

  revertCustomDocument(document: BinaryDocument): Promise<void> {
    return document.revert();
  }

  async backupCustomDocument(
    document: BinaryDocument,
    { destination }: CustomDocumentBackupContext,
  ): Promise<CustomDocumentBackup> {
    const backup = document.backup();
    if (!backup) throw new Error('There are no edits to back up.');
    await workspace.fs.createDirectory(Uri.joinPath(destination, '..'));
    await writeFile(destination, encodeBackup(backup));
    return {
      id: destination.toString(),
      delete: () => void workspace.fs.delete(destination).then(undefined, () => undefined),
    };
  }

  private open(uri: Uri): BinaryDocument {
    const key = canonicalUri(uri.toString());
    const document = new BinaryDocument(uri, this.server, () => {
      if (this.documents.get(key) !== document) return;
      this.documents.delete(key);
      this.server.notify('close', { uri: key });
      this.closeEvents.fire(document);
    });
    return document;
  }

  private close(view: EditorView): void {
    view.dispose();
    this.views.delete(view);
    this.changeEvents.fire();
  }

  private follow(document: BinaryDocument): void {
    document.onDidEdit((edit) => this.editEvents.fire(edit));
    document.onDidChangeEditState(() => this.changeEvents.fire());
    this.documents.set(canonicalUri(document.uri.toString()), document);
    void document.checkAccess();
    this.announce(document);
    this.server.start().catch((error: unknown) => {
      this.show(document, { phase: 'stopped' });
      showError(error);
    });
  }

  private announce({ uri, unsavedBytes }: BinaryDocument): void {
    this.server.notify('open', { uri: canonicalUri(uri.toString()), isUnsaved: unsavedBytes !== undefined });
  }

  private viewsOf(document: BinaryDocument | undefined): EditorView[] {
    return [...this.views].filter((view) => view.document === document);
  }

  private show(document: BinaryDocument | undefined, state: FileState): void {
    void document?.receive(state);
    for (const view of this.viewsOf(document)) view.post({ type: 'state', state });
    this.changeEvents.fire();
  }
}
