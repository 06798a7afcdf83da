const LONGEST_STEM = 24;

/** Names the definitions of a source: exports as they are called, and helpers after the export that needs them. */
export class DefinitionNames {
  /** Of the exports that are one tree, the name that stands for it. */
  private readonly exportNames = new Map<number, string>();
  private readonly taken: Set<string>;
  private readonly counts = new Map<string, number>();
  private isExporting: boolean;

  /** `shown` are the names that the source is to export, the default first. */
  constructor(
    trees: ReadonlyMap<string, number>,
    private readonly shown: ReadonlySet<string>,
    hasDefault: boolean,
  ) {
    const [first] = hasDefault ? shown : [];
    this.isExporting = !hasDefault;
    const rank = (name: string) =>
      name === first ? -1 : name.length + (shown.has(name) ? 0 : Number.MAX_SAFE_INTEGER / 2);
    for (const [name, tree] of trees) {
      const other = this.exportNames.get(tree);
      if (other === undefined || rank(name) < rank(other)) this.exportNames.set(tree, name);
    }
    this.taken = new Set(trees.keys());
  }

  has(name: string): boolean {
    return this.taken.has(name);
  }

  exportOf(term: number): string | undefined {
    return this.exportNames.get(term);
  }

  /** A source's first export is its default, so what the default needs has been private until now. */
  startExporting(): void {
    this.isExporting = true;
  }

  nameFor(term: number | undefined, owner: string): string {
    const exportName = term === undefined ? undefined : this.exportOf(term);
    if (exportName !== undefined && this.isExporting && this.shown.has(exportName)) return exportName;
    // `Map.get__fast` has the helpers `_get_1`, `_get_2` and so on.
    const word = /[\p{L}\p{N}]+(?:_[\p{L}\p{N}]+)*/u.exec(owner.slice(owner.lastIndexOf('.') + 1))?.[0] ?? 'part';
    const stem = Array.from(word).slice(0, LONGEST_STEM).join('');
    let name = exportName === undefined ? undefined : `_${exportName}`;
    while (name === undefined || this.taken.has(name)) {
      this.counts.set(stem, (this.counts.get(stem) ?? 0) + 1);
      name = `_${stem}_${this.counts.get(stem)!}`;
    }
    this.taken.add(name);
    return name;
  }
}

/** For each export, a name that a source can export: one of its own that does not start with `_`. */
export function exportableNames(names: readonly string[]): string[] {
  const taken = new Set(names);
  const used = new Set<string>();
  const counts = new Map<string, number>();
  return names.map((original) => {
    const base = original === '' || original.startsWith('_') ? `export${original}` : original;
    let name = base;
    while (used.has(name) || (name !== original && taken.has(name))) {
      counts.set(base, (counts.get(base) ?? 1) + 1);
      name = `${base}_${counts.get(base)!}`;
    }
    used.add(name);
    return name;
  });
}
