import { Emitter } from 'vscode-languageserver';
import { isHashesPending } from '../../../shared/inspection/structure';
import { canonicalUri } from '../../../shared/protocol/uris';
import type { JobOptions } from '../../jobs/run-job';
import type { Platform } from '../../platform';
import type { RequestScope } from '../channel';
import type { Snapshot } from './snapshot';
import type { Sources } from './sources';
import { TrackedFile } from './tracked-file';

/** Polling sees what watchers miss: a replaced folder, the target of a link, a network drive. */
const POLL_MS = 200;

interface Entry {
  readonly file: TrackedFile;
  /** The editors that show it, by the URI as their client spells it: the file's own, or its listing's. */
  readonly viewers: Set<string>;
  requests: number;
}

/** The files that are in memory: those that an editor shows or a request is using. */
export class FileStore {
  private readonly changes = new Emitter<string>();
  private readonly warnings = new Emitter<string>();
  /** A file's status or viewers have changed. It has been dropped if `get` no longer has it. */
  readonly onChange = this.changes.event;
  readonly onWarning = this.warnings.event;
  private readonly entries = new Map<string, Entry>();

  constructor(
    private readonly platform: Platform,
    private readonly sources: Sources,
  ) {
    void this.poll();
  }

  get(uri: string): TrackedFile | undefined {
    return this.entries.get(canonicalUri(uri))?.file;
  }

  all(): TrackedFile[] {
    return [...this.entries.values()].map(({ file }) => file);
  }

  viewersOf(uri: string): string[] {
    return [...(this.entries.get(canonicalUri(uri))?.viewers ?? [])];
  }

  open(uri: string, viewer: string, isUnsaved?: boolean): void {
    const { file, viewers } = this.enter(uri, isUnsaved);
    viewers.add(viewer);
    this.changed(file);
  }

  close(uri: string, viewer: string): void {
    const entry = this.entries.get(canonicalUri(uri));
    if (!entry?.viewers.delete(viewer)) return;
    this.leave(entry);
    this.changes.fire(entry.file.uri);
  }

  /**
   * Runs `work` on the file's current bytes, loading it for that long if no editor shows it.
   * If it needs hashes that take long to compute, it is run again once they are there.
   */
  async use<T>(
    uri: string,
    stage: 'loaded' | 'verified',
    work: (snapshot: Snapshot) => T | Promise<T>,
    cancelled?: AbortSignal,
  ): Promise<T> {
    const entry = this.enter(uri);
    entry.requests++;
    try {
      if (stage === 'verified') await entry.file.refresh();
      for (;;) {
        try {
          return await work(await entry.file.until(stage, cancelled));
        } catch (error) {
          if (!isHashesPending(error)) throw error;
          await entry.file.computeHashes();
        }
      }
    } finally {
      entry.requests--;
      this.leave(entry);
    }
  }

  /** The same for a request, with the options that end a job when the client cancels or the bytes are gone. */
  useFor<T>(
    { signal, progress }: RequestScope,
    uri: string,
    stage: 'loaded' | 'verified',
    work: (snapshot: Snapshot, options: Required<JobOptions>) => T | Promise<T>,
  ): Promise<T> {
    const optionsFor = (snapshot: Snapshot) => ({
      signal: AbortSignal.any([signal, snapshot.signal]),
      onProgress: progress,
    });
    return this.use(uri, stage, (snapshot) => work(snapshot, optionsFor(snapshot)), signal);
  }

  private enter(uri: string, isUnsaved?: boolean): Entry {
    const key = canonicalUri(uri);
    const known = this.entries.get(key);
    const events = {
      changed: (file: TrackedFile) => this.changed(file),
      warn: (message: string) => void this.warnings.fire(message),
    };
    const entry = known ?? {
      file: new TrackedFile(key, this.platform, this.sources, events),
      viewers: new Set(),
      requests: 0,
    };
    this.entries.set(key, entry);
    if (!known || (isUnsaved !== undefined && isUnsaved !== entry.file.isUnsaved)) {
      entry.file.isUnsaved = isUnsaved ?? false;
      entry.file.reload();
    }
    return entry;
  }

  private leave({ file, viewers, requests }: Entry): void {
    if (viewers.size > 0 || requests > 0) return;
    this.entries.delete(file.uri);
    file.stop();
  }

  private changed(file: TrackedFile): void {
    if (this.viewersOf(file.uri).length > 0) file.searchForRepair();
    this.changes.fire(file.uri);
  }

  private async poll(): Promise<void> {
    await Promise.all(this.all().map((file) => file.refresh()));
    setTimeout(() => void this.poll(), POLL_MS);
  }
}
