/**
 * Names the definitions of a source. A helper is named after a string in it, a library function that it calls, or the
 * export that needs it. Two syllables follow, made from its own shape, so that a change elsewhere leaves the name alone.
 */
import { namesByNode } from '../../calculus/preferred-name';
import type { KnownTree } from '../2-classify/known-trees';
import { partsOf, within, type Expr } from '../3-lift/expr';

const LONGEST_STEM = 16;
/** When so many names are taken, the syllables have run out, and a number follows them. */
const MOST_RETRIES = 12;
const CONSONANTS = 'bdfghklmnprstvwz';
const VOWELS = 'aeiou';

interface Unnamed {
  readonly body: Expr;
  /** The export or library function that is the first to need it. */
  readonly owner: string;
  readonly isTable: boolean;
  /** The names of the definitions that it mentions. */
  readonly mentions: readonly string[];
}

export class DefinitionNames {
  /** Of the exports that are one tree, the name that stands for it. */
  private readonly exportNames: Map<number, string>;
  private readonly taken: Set<string>;
  private isExporting: boolean;

  /** `shown` are the names that the source is to export, the default first. */
  constructor(
    trees: ReadonlyMap<string, number>,
    private readonly shown: ReadonlySet<string>,
    hasDefault: boolean,
    private readonly known: (term: number) => KnownTree | undefined,
  ) {
    this.isExporting = !hasDefault;
    const exports = [...trees].map(([name, node]) => ({ name, node }));
    const chosen = exports.filter(({ name }) => shown.has(name));
    this.exportNames = new Map([
      ...namesByNode(exports),
      ...namesByNode(chosen, hasDefault ? [...shown].slice(0, 1) : []),
    ]);
    this.taken = new Set(trees.keys());
  }

  has(name: string): boolean {
    return this.taken.has(name);
  }

  exportOf(term: number): string | undefined {
    return this.exportNames.get(term);
  }

  knownAs(term: number): KnownTree | undefined {
    return this.exportNames.has(term) ? undefined : this.known(term);
  }

  /** A source's first export is its default, so what the default needs has been private until now. */
  startExporting(): void {
    this.isExporting = true;
  }

  /** `term` is undefined for a second, verbatim definition of a tree. */
  nameFor(term: number | undefined, helper: Unnamed): string {
    const exportName = term === undefined ? undefined : this.exportOf(term);
    if (exportName !== undefined && this.isExporting && this.shown.has(exportName)) return exportName;
    const given = exportName ?? (term === undefined ? undefined : this.known(term)?.name);
    let name = given === undefined ? undefined : `_${given}`;
    const stem = given === undefined ? this.stemOf(helper) : stemOfName(given);
    // Helpers of one shape are told apart by their literals, then by what they mention.
    for (let detail = 0; name === undefined || this.taken.has(name); detail++) {
      const mentions = detail > 1 ? `${helper.mentions.join()} ${detail}` : '';
      name = `_${stem}_${syllables(shapeOf(helper.body, detail > 0) + mentions)}${detail > MOST_RETRIES ? detail : ''}`;
    }
    this.taken.add(name);
    return name;
  }

  private stemOf({ body, owner, isTable }: Unnamed): string {
    if (isTable) return 'table';
    const parts = [...within(body)];
    for (const part of parts) {
      const isText = part.kind === 'literal' && (part.type === 'string' || part.type === 'prefix');
      const word = isText ? /[A-Za-z]{3,}(?:[_.][A-Za-z]+)?/.exec(part.text)?.[0] : undefined;
      if (word) return word.replace('.', '_').slice(0, LONGEST_STEM);
    }
    const called = parts.flatMap((part) => (part.kind === 'global' ? (this.knownAs(part.term) ?? []) : []));
    const fromLibrary = called.find(({ namesItsCallers }) => namesItsCallers);
    return fromLibrary && !this.isLibraryName(owner) ? `via_${stemOfName(fromLibrary.name)}` : stemOfName(owner);
  }

  private isLibraryName(owner: string): boolean {
    return !this.taken.has(owner);
  }
}

/** `Map.get__fast` gives `get`, and a name that is too long its first word. */
function stemOfName(name: string): string {
  const words = /[\p{L}\p{N}]+(?:_[\p{L}\p{N}]+)*/u.exec(name.slice(name.lastIndexOf('.') + 1))?.[0] ?? 'part';
  return Array.from(words.length > LONGEST_STEM - 4 ? words.split('_')[0]! : words)
    .slice(0, LONGEST_STEM)
    .join('');
}

function shapeOf(body: Expr, hasLiterals: boolean): string {
  const describe = (expr: Expr) => {
    if (expr.kind === 'variable') return expr.variable;
    if (expr.kind === 'literal') return hasLiterals ? expr.text : '"';
    return expr.kind === 'case' ? expr.arms.map(({ shape }) => shape).join() : `${expr.kind}${partsOf(expr).length}`;
  };
  return [...within(body)].map(describe).join(' ');
}

/** From the FNV-1a hash of the text. */
function syllables(text: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
  const syllable = (bits: number) => CONSONANTS[bits % 16]! + VOWELS[(bits >>> 4) % 5]!;
  return syllable((hash >>> 8) & 0xfff) + syllable(hash >>> 20);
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
