import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';

/** Knows what each file of a workspace should hold, so that a test cannot change one without saying so. */
export class FileGuard {
  constructor(folder) {
    this.folder = folder;
    this.reset();
  }

  /** Takes the files as they are now for right, and forgets what was allowed. */
  reset() {
    this.digests = new Map();
    this.allowed = [];
    this.unsaved = new Set();
    this.accept('');
  }

  /** Takes this file, or all in this folder, for right as it is now. */
  accept(name) {
    if (!statSync(join(this.folder, name), { throwIfNoEntry: false })?.isDirectory())
      this.digests.set(join(name), this.digestOf(name));
    else for (const entry of readdirSync(join(this.folder, name))) if (entry !== '.git') this.accept(join(name, entry));
  }

  allow(names) {
    this.allowed.push(...names.map((name) => join(name)));
  }

  /** By the label of its tab. */
  noteUnsaved(label) {
    this.unsaved.add(label);
  }

  /** What has changed without being allowed to. New files do not count. */
  violations() {
    const changed = [...this.digests].filter(
      ([name, digest]) => !this.allowed.includes(name) && this.digestOf(name) !== digest,
    );
    const unsaved = [...this.unsaved].filter((label) => !this.allowed.some((name) => label.includes(basename(name))));
    return [
      ...changed.map(([name]) => `${name} has changed on disk`),
      ...unsaved.map((label) => `unsaved edits: ${label}`),
    ];
  }

  digestOf(name) {
    const path = join(this.folder, name);
    return existsSync(path) && statSync(path).isFile() && createHash('sha1').update(readFileSync(path)).digest('hex');
  }
}
