import {
  CancellationError,
  EventEmitter,
  type Uri,
  type CustomDocument,
  type CustomDocumentContentChangeEvent,
  type CustomDocumentEditEvent,
  type Disposable,
} from 'vscode';
import { platform } from '#platform';
import { checksumOf, editBetween } from '../../shared/protocol/edits';
import { equalBytes } from '../../shared/bytes/compare';
import { MAX_EDITED_BYTES, tooLarge } from '../../shared/bytes/limits';
import { changedRanges, difference } from '../../shared/bytes/splice';
import type { Backup } from '../../shared/protocol/backup';
import { NO_SUCH_FILE, type FileState } from '../../shared/protocol/file-state';
import type { EditState } from '../../shared/protocol/webview';
import { nameOf, readFile, refuseIfReadOnly, whyReadOnly, writeFile } from '../files';
import { confirm } from '../messages';
import type { Server } from '../server';
import { isEditingAlwaysOn } from '../settings';
import { watchForServer } from '../watch';
import { KeyOrder } from './key-order';
import { StoredFile } from './stored-file';
import { oneAtATime } from './turns';
import { bytesOf, historyOf, type Version } from './versions';

const MAX_MARKED_RANGES = 2000;
/** The server fetches a larger change in chunks instead. */
const MAX_SENT_EDIT = 2 ** 20;

/** Exists from the first edit on. Until then only the server holds the bytes. */
interface Editing {
  version: Version;
  bytes: Uint8Array;
  /** The file as it was when these edits began, or as last saved. */
  stored: Uint8Array;
  storedChecksum: string;
  /** The era of `stored`. Undo can lead back to an earlier one. */
  era: number;
  /** The versions at which VS Code shows no dirty mark. */
  cleanVersions: Set<Version>;
}

export type DocumentChange = CustomDocumentEditEvent<BinaryDocument> | CustomDocumentContentChangeEvent<BinaryDocument>;

/** A file in one or more editors, with its unsaved edits. */
export class BinaryDocument implements CustomDocument {
  private readonly editEvents = new EventEmitter<DocumentChange>();
  private readonly markEvents = new EventEmitter<void>();
  readonly onDidEdit = this.editEvents.event;
  readonly onDidChangeEditState = this.markEvents.event;
  /** The last that the server has said of it. */
  state: FileState | undefined;
  editState: EditState = { changed: [] };
  /** Its name now. Where case is ignored, a document outlives a rename that changes only the case, and keeps its `uri`. */
  knownAs: string;
  readonly keyOrder = new KeyOrder();

  private editing: Editing | undefined;
  /**
   * VS Code calls a file clean when it has as many edits as at the last save. That misleads after a restore, a Save As,
   * or an edit that replaces saved ones which were undone. Then each change marks the file dirty outright.
   */
  private isEditCountMisleading = false;
  private eras = 0;
  private readonly inTurn = oneAtATime();
  private readonly watcher: Disposable;
  /** From the first edit on, as the server then no longer follows the stored file. */
  private stored: StoredFile | undefined;
  private readOnly: string | undefined;
  /** Undefined until the user has turned the mode on or off. */
  private chosenMode: boolean | undefined;

  constructor(
    readonly uri: Uri,
    private readonly server: Server,
    private readonly onDispose: () => void,
  ) {
    this.knownAs = uri.toString();
    this.watcher = watchForServer(server, uri);
  }

  get unsavedBytes(): Uint8Array | undefined {
    return this.editing?.cleanVersions.has(this.editing.version) ? undefined : this.editing?.bytes;
  }

  async restore({ bytes, storedChecksum }: Backup): Promise<void> {
    const stored = (await this.storedFile().read()) ?? bytes;
    this.editing = { version: { bytes, era: 0 }, bytes, stored, storedChecksum, era: 0, cleanVersions: new Set() };
    this.updateMarks();
    this.tellServer();
  }

  /** For unsaved edits that VS Code does not know of. */
  markDirty(): void {
    if (!this.unsavedBytes) return;
    this.isEditCountMisleading = true;
    this.editEvents.fire({ document: this });
  }

  /** Turns typing and pasting on or off. */
  async setEditing(isOn: boolean): Promise<void> {
    if (this.readOnly) await this.checkAccess();
    if (isOn && this.readOnly) throw new Error(`Cannot edit ${nameOf(this.uri)}. ${this.readOnly}`);
    this.chosenMode = isOn;
    this.publish();
  }

  backup(): Backup | undefined {
    return this.editing && { bytes: this.editing.bytes, storedChecksum: this.editing.storedChecksum };
  }

  async receive(state: FileState): Promise<void> {
    this.state = state;
    await this.checkAccess();
  }

  /** Looks again at whether the file may be edited. */
  async checkAccess(): Promise<void> {
    const size = this.state && 'size' in this.state ? this.state.size : 0;
    this.readOnly =
      size > MAX_EDITED_BYTES
        ? `The file is too large to edit: ${tooLarge(size, MAX_EDITED_BYTES)}.`
        : await whyReadOnly(this.uri);
    this.publish();
  }

  /** `change` gets the current bytes and returns the new ones. Edits take effect in the order they are made. */
  edit(label: string, change: (bytes: Uint8Array) => Uint8Array): Promise<void> {
    return this.inKeyOrder(async () => {
      await this.checkAccess();
      if (this.readOnly) throw new Error(`Cannot edit ${nameOf(this.uri)}. ${this.readOnly}`);
      const { version: parent, bytes, cleanVersions } = await this.beginEditing();
      const { range, inserted } = difference(bytes, change(bytes));
      if (range.length === 0 && inserted.length === 0) return;
      const version = { parent, range, inserted: new Uint8Array(inserted) };
      this.isEditCountMisleading ||= !historyOf(parent).some((earlier) => cleanVersions.has(earlier));
      this.moveTo(version);
      const goTo = (target: Version) => () => this.inTurn(() => this.moveTo(target));
      this.editEvents.fire({ document: this, label, undo: goTo(parent), redo: goTo(version) });
    });
  }

  save(): Promise<void> {
    return this.inKeyOrder(async () => {
      const { editing } = this;
      if (!editing || !this.unsavedBytes) return;
      refuseIfReadOnly(this.uri);
      await this.storedFile().read();
      if (this.conflict === 'changed') {
        const question = `${nameOf(this.uri)} has been changed by something else since you began editing it.`;
        if (
          !(await confirm(
            question,
            'Saving replaces those changes. To keep both, cancel and use Save As.',
            'Overwrite',
          ))
        )
          throw new CancellationError();
      }
      const storedChecksum = await this.storedFile().write(editing.bytes);
      Object.assign(editing, {
        stored: editing.bytes,
        storedChecksum,
        era: historyOf(editing.version)[0].era,
        cleanVersions: new Set([editing.version]),
      });
      this.isEditCountMisleading = false;
      this.updateMarks();
      this.tellServer(editing.bytes);
    });
  }

  /** Leaves this file as it is stored, as a text editor does. */
  async saveAs(destination: Uri): Promise<void> {
    if (destination.toString() === this.uri.toString()) return this.save();
    refuseIfReadOnly(destination);
    await this.inTurn(async () => writeFile(destination, this.unsavedBytes ?? (await readFile(this.uri))));
    this.isEditCountMisleading ||= this.unsavedBytes !== undefined;
    await this.revert();
  }

  revert(): Promise<void> {
    return this.inTurn(() => {
      const { editing } = this;
      if (editing) {
        Object.assign(editing, { version: { bytes: editing.stored, era: editing.era }, bytes: editing.stored });
        editing.cleanVersions.add(editing.version);
      }
      this.updateMarks();
      this.tellServer();
    });
  }

  dispose(): void {
    this.watcher.dispose();
    this.stored?.dispose();
    this.editEvents.dispose();
    this.markEvents.dispose();
    this.onDispose();
  }

  /** An undo waits in the outer queue for VS Code, which calls back into the inner one. */
  private inKeyOrder(work: () => Promise<void>): Promise<void> {
    return this.keyOrder.change(() => this.inTurn(work));
  }

  private storedFile(): StoredFile {
    return (this.stored ??= new StoredFile(this.uri, () => this.publish()));
  }

  private get conflict(): EditState['conflict'] {
    const { editing } = this;
    if (!editing || !this.unsavedBytes) return undefined;
    const { checksum } = this.storedFile();
    if (checksum === undefined) return 'deleted';
    const isSame = checksum === editing.storedChecksum && historyOf(editing.version)[0].era === editing.era;
    return isSame ? undefined : 'changed';
  }

  /** An editor without unsaved edits follows the stored file, so its first edit starts from that. */
  private async beginEditing(): Promise<Editing> {
    if (this.editing && this.unsavedBytes) return this.editing;
    const stored = await this.storedFile().read();
    if (!stored) throw new Error(`Cannot edit ${nameOf(this.uri)}: ${NO_SUCH_FILE}.`);
    const known = this.editing && equalBytes(this.editing.bytes, stored) ? this.editing : undefined;
    const era = known?.era ?? ++this.eras;
    const version = known?.version ?? { bytes: stored, era };
    const cleanVersions = new Set([...(this.editing?.cleanVersions ?? []), version]);
    return (this.editing = {
      version,
      bytes: stored,
      stored,
      storedChecksum: checksumOf(stored, platform.sha256),
      era,
      cleanVersions,
    });
  }

  private moveTo(version: Version): void {
    const editing = this.editing!;
    const before = editing.bytes;
    Object.assign(editing, { version, bytes: bytesOf(version) });
    this.updateMarks();
    this.tellServer(this.unsavedBytes && before);
    if (this.isEditCountMisleading) this.markDirty();
  }

  private updateMarks(): void {
    const { editing, unsavedBytes } = this;
    this.publish(editing && unsavedBytes ? changedRanges(editing.stored, unsavedBytes, MAX_MARKED_RANGES) : []);
  }

  private publish(changed = this.editState.changed): void {
    const { readOnly, conflict, editState: before } = this;
    const isEditing = !readOnly && (this.chosenMode ?? isEditingAlwaysOn(this.uri));
    this.editState = { changed, readOnly, isEditing, conflict };
    const keys = ['changed', 'readOnly', 'isEditing', 'conflict'] as const;
    if (keys.some((key) => before[key] !== this.editState[key])) this.markEvents.fire();
  }

  /** Given the bytes that the server is thought to hold, sends only the difference. */
  private tellServer(before?: Uint8Array): void {
    const edit = before && this.editing && editBetween(before, this.editing.bytes, platform.sha256);
    const isSmall = edit && edit.base64.length <= MAX_SENT_EDIT;
    this.server.notify('changed', {
      uri: this.uri.toString(),
      isUnsaved: this.unsavedBytes !== undefined,
      edit: isSmall ? edit : undefined,
    });
  }
}
