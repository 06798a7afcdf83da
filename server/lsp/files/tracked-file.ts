import { MAX_EDITED_BYTES } from '../../../shared/bytes/limits';
import { detectFormat } from '../../../shared/formats/registry';
import { ledByCauses } from '../../../shared/inspection/cause';
import { isValid } from '../../../shared/inspection/finding';
import { pinpoint } from '../../../shared/inspection/remedy';
import { fileNameOf, siblingUri } from '../../../shared/protocol/uris';
import { NO_SUCH_FILE } from '../../../shared/protocol/file-state';
import { reasonOf } from '../../../shared/protocol/file-errors';
import type { FileInput } from '../../jobs/format-jobs';
import { SMALL_FILE_BYTES, type Platform } from '../../platform';
import type { Snapshot } from './snapshot';
import type { Sources } from './sources';

/** Lets a burst of keystrokes or writes end before a repair is searched for. */
const REPAIR_DELAY_MS = 150;

export type Status =
  | { readonly phase: 'reading' }
  | { readonly phase: 'unreadable'; readonly reason: string; readonly isAbsent: boolean }
  | { readonly phase: 'loaded'; readonly snapshot: Snapshot; readonly progress?: number };

export interface FileEvents {
  changed(file: TrackedFile): void;
  warn(message: string): void;
}

export function jobInputOf({ registration, bytes, host }: Snapshot): FileInput {
  return { format: registration.id, bytes, fileName: host.fileName, publicKey: host.publicKey };
}

/** Takes one file from its bytes to its findings, and starts again whenever they change. */
export class TrackedFile {
  status: Status = { phase: 'reading' };
  isUnsaved = false;
  /** What the status was worked out from, and how each of those files stood then. */
  stamps = new Map<string, string>();
  private loading = new AbortController();
  private refreshing = Promise.resolve();
  private waiters: (() => void)[] = [];
  private searchedContent: string | undefined;
  private hashing: { contentId: string; done: Promise<void> } | undefined;

  constructor(
    readonly uri: string,
    private readonly platform: Platform,
    private readonly sources: Sources,
    private readonly events: FileEvents,
  ) {}

  get snapshot(): Snapshot | undefined {
    return this.status.phase === 'loaded' ? this.status.snapshot : undefined;
  }

  /** Reads the file again, unless its new bytes are given, perhaps with its stamp from before they were read. */
  reload(bytes?: Uint8Array, stamp?: string): void {
    this.stop();
    const { signal } = (this.loading = new AbortController());
    this.load(signal, bytes, stamp).catch((error: unknown) => {
      const reason = reasonOf(error);
      if (!signal.aborted) this.update({ phase: 'unreadable', reason, isAbsent: reason === NO_SUCH_FILE });
    });
  }

  /** Reloads if the file, or one that its findings depend on, has changed. Equal bytes keep their results. */
  refresh(): Promise<void> {
    // In turn, so that requests which come during a slow read do not each start another.
    const reloadIfChanged = () => this.reloadIfChanged();
    return (this.refreshing = this.refreshing.then(reloadIfChanged, reloadIfChanged));
  }

  private async reloadIfChanged(): Promise<void> {
    const { uri, sources, stamps, status, snapshot } = this;
    if (status.phase === 'reading' || !(await sources.hasChanged(stamps))) return;
    if (snapshot && stamps.size === 1 && stamps.has(uri) && snapshot.bytes.length <= MAX_EDITED_BYTES) {
      const [known, stamp] = [stamps.get(uri), await sources.stampOf(uri)];
      const bytes = await sources.read(uri).catch(() => undefined);
      if (bytes) this.platform.memory.release(bytes.length);
      if (bytes && this.stamps === stamps && this.platform.memory.areEqual(bytes, snapshot.bytes)) {
        if (stamps.get(uri) === known) stamps.set(uri, stamp);
        // It may have become read-only.
        this.update(this.status);
      } else if (this.stamps === stamps) {
        // A stamp that was distrusted during the read says that these bytes may be old already.
        this.reload(stamps.get(uri) === known ? bytes : undefined, stamp);
      }
    } else if (this.stamps === stamps) this.reload();
  }

  /** Makes the next refresh look at the stored bytes. */
  distrustStamp(): void {
    if (!this.isUnsaved) this.stamps.set(this.uri, crypto.randomUUID());
  }

  stop(): void {
    this.platform.memory.release(this.snapshot?.bytes.length ?? 0);
    this.loading.abort(new Error('The file has changed or was closed.'));
    this.status = { phase: 'reading' };
    this.stamps = new Map();
  }

  /** Waits for the bytes, or for their verification too. Throws when the file cannot be read. */
  async until(stage: 'loaded' | 'verified', cancelled?: AbortSignal): Promise<Snapshot> {
    for (;;) {
      cancelled?.throwIfAborted();
      const { status } = this;
      if (status.phase === 'unreadable') throw new Error(`Cannot read ${fileNameOf(this.uri)}: ${status.reason}.`);
      if (status.phase === 'loaded' && (stage === 'loaded' || status.snapshot.isVerified)) return status.snapshot;
      await new Promise<void>((resolve) => {
        const wake = () => {
          cancelled?.removeEventListener('abort', wake);
          resolve();
        };
        this.waiters.push(wake);
        cancelled?.addEventListener('abort', wake);
      });
    }
  }

  /** Looks for a proven repair in the background, once for each content. */
  searchForRepair(): void {
    const { snapshot } = this;
    const repair = snapshot?.format.remedies?.find(({ kind }) => kind === 'repair');
    if (!snapshot || !repair || isValid(snapshot.findings) || this.searchedContent === snapshot.contentId) return;
    // A file with a cause is as it was written.
    if (snapshot.findings[0]!.isCause) return;
    this.searchedContent = snapshot.contentId;
    const { signal } = snapshot;
    new Promise((resolve) => setTimeout(resolve, REPAIR_DELAY_MS))
      .then(() => this.platform.runJob('remedy', { ...jobInputOf(snapshot), id: repair.id }, { signal }))
      .then((outcome) => {
        const findings = outcome.done ? pinpoint(snapshot.findings, outcome.changes) : snapshot.findings;
        this.amend(snapshot, { findings, repair: outcome });
      })
      // Nobody asked for this search. Repair Bundle runs it again and shows what goes wrong.
      .catch(() => undefined);
  }

  /** Computes the hashes that the file does not store, in a worker, once for each content. */
  computeHashes(): Promise<void> {
    const { snapshot } = this;
    if (!snapshot?.isVerified) return Promise.resolve();
    const { contentId, bytes, format, host, signal } = snapshot;
    if (this.hashing?.contentId !== contentId) {
      const done = this.platform
        .runJob('hashes', { ...jobInputOf(snapshot), index: snapshot.index }, { signal })
        .then((index) => this.amend(snapshot, { index, structure: format.describe(bytes, index, host) }));
      this.hashing = { contentId, done };
    }
    return this.hashing.done;
  }

  /** Adds to what is known of a snapshot's bytes, and keeps what other work has added meanwhile. */
  private amend({ contentId }: Snapshot, news: Partial<Snapshot>): void {
    if (this.snapshot?.contentId === contentId) this.publish({ ...this.snapshot, ...news });
  }

  private async load(signal: AbortSignal, known: Uint8Array | undefined, stamp?: string): Promise<void> {
    const { uri, sources, stamps, isUnsaved } = this;
    // Stamped before it is read, so that a write during the read shows as a change.
    const watch = async (dependency: string) => void stamps.set(dependency, await sources.stampOf(dependency));
    if (known && stamp !== undefined) stamps.set(uri, stamp);
    else if (!isUnsaved) await watch(uri);
    const bytes = known ?? (await sources.read(uri, isUnsaved, signal));
    const fileName = fileNameOf(uri);
    const registration = sources.formatOf(uri) ?? detectFormat(bytes, fileName);
    const format = await registration.load();
    const keyUri = registration.takesPublicKey ? sources.publicKeyUri : undefined;
    if (keyUri) await watch(keyUri);
    const publicKey = keyUri ? await sources.readPublicKey((message) => this.events.warn(message)) : undefined;
    const readSibling = async (name: string) => {
      await watch(siblingUri(uri, name));
      return sources.read(siblingUri(uri, name)).catch(() => undefined);
    };
    // A request that waits for the hashes reports what went wrong with them.
    const requestHashes = () => void this.computeHashes().catch(() => undefined);
    const host = { sha256: this.platform.sha256, fileName, publicKey, readSibling, requestHashes };
    const base = { uri, contentId: crypto.randomUUID(), revision: '', signal, bytes, registration, format, host };
    signal.throwIfAborted();

    const verifyInWorker = () => {
      const preview = { ...base, structure: format.describe(bytes, undefined, host), isVerified: false, findings: [] };
      this.publish(preview);
      const { status } = this;
      const onProgress = (progress: number) =>
        status.phase === 'loaded' && !signal.aborted && this.update({ ...status, progress });
      return this.platform.runJob('verify', jobInputOf(preview), { signal, onProgress });
    };
    const report = await (bytes.length > SMALL_FILE_BYTES || registration.expands
      ? verifyInWorker()
      : format.verify(bytes, host));
    const [findings, index] = [ledByCauses(report.findings, report.causes), report.index];
    this.publish({ ...base, structure: format.describe(bytes, index, host), isVerified: true, index, findings });
  }

  private publish(snapshot: Snapshot): void {
    if (!snapshot.signal.aborted)
      this.update({ phase: 'loaded', snapshot: { ...snapshot, revision: crypto.randomUUID() } });
  }

  private update(status: Status): void {
    this.status = status;
    for (const wake of this.waiters.splice(0)) wake();
    this.events.changed(this);
  }
}
