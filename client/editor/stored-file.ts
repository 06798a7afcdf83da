import { Uri, workspace, type Disposable } from 'vscode';
import { platform } from '#platform';
import { checksumOf } from '../../shared/protocol/edits';
import { readIfPresent, writeFile } from '../files';
import { watchFile } from '../watch';
import { oneAtATime } from './turns';

/** Follows what is stored under a file that is being edited. */
export class StoredFile implements Disposable {
  /** As last read or written. Undefined when there is no such file. */
  checksum: string | undefined;
  private readonly watcher: Disposable;
  /** So that a check never sees a half-done save of ours. */
  private readonly inTurn = oneAtATime();
  private isCheckWaiting = false;

  constructor(
    private readonly uri: Uri,
    private readonly onChecked: () => void,
  ) {
    this.watcher = watchFile(uri, () => this.check());
  }

  read(): Promise<Uint8Array | undefined> {
    return this.inTurn(async () => {
      this.isCheckWaiting = false;
      const bytes = await readIfPresent(this.uri);
      this.checksum = bytes && checksumOf(bytes, platform.sha256);
      return bytes;
    });
  }

  /** Returns the checksum. */
  write(bytes: Uint8Array): Promise<string> {
    return this.inTurn(async () => {
      // Its folder may have gone with it. If that cannot be made, the write says what is wrong.
      if (this.checksum === undefined)
        await workspace.fs.createDirectory(Uri.joinPath(this.uri, '..')).then(undefined, () => undefined);
      await writeFile(this.uri, bytes);
      return (this.checksum = checksumOf(bytes, platform.sha256));
    });
  }

  dispose(): void {
    this.watcher.dispose();
  }

  private check(): void {
    if (this.isCheckWaiting) return;
    this.isCheckWaiting = true;
    // Saving reads again, and reports what is wrong.
    this.read().then(this.onChecked, () => undefined);
  }
}
