/** Stamps for the files that only the client can watch: each counts the times that the client has reported a change. */
export class Touches {
  private readonly counts = new Map<string, number>();

  stampOf(uri: string): string {
    const count = this.counts.get(uri) ?? 0;
    this.counts.set(uri, count);
    return String(count);
  }

  /** When a folder is moved or deleted, only the folder is reported. */
  note(touched: string): void {
    const inside = `${touched}/`;
    for (const [uri, count] of this.counts)
      if (uri === touched || uri.startsWith(inside)) this.counts.set(uri, count + 1);
  }
}
