import type { Location, Range } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { notationNamed, readText, type Notation } from '../../../shared/languages';
import type { SourceMap } from '../../../shared/languages/analysis/source-map';
import type { Span } from '../../../shared/languages/language';
import type { Module } from '../../../shared/languages/module';
import { ParsedSource } from '../../../shared/languages/parsed-source';
import { TREE } from '../../../shared/languages/tree';
import { isDerived } from '../../../shared/protocol/sources';

/** Undefined for a document that is no source. */
export function notationOf({ uri, languageId }: Pick<TextDocument, 'uri' | 'languageId'>): Notation | undefined {
  if (languageId === TREE.id) return 'tree';
  const named = notationNamed(uri);
  return named === 'tree' || named === 'dag' ? named : undefined;
}

/** One version of a text. It never changes, so its places stay right across an `await`. */
export class Source {
  readonly id = crypto.randomUUID();
  readonly document: TextDocument;
  private read: Module | undefined;
  /** The last version that was parsed, until this one is. */
  private earlier: Module | undefined;
  private blank: ParsedSource | undefined;

  constructor(
    readonly uri: string,
    readonly notation: Notation,
    readonly text: string,
    version = 0,
    earlier?: Source,
  ) {
    this.document = TextDocument.create(uri, notation, version, text);
    this.earlier = earlier?.read ?? earlier?.earlier;
  }

  get module(): Module {
    this.read ??= readText(this.notation, this.text, { earlier: this.earlier });
    this.earlier = undefined;
    return this.read;
  }

  /** Undefined for a plain notation, whose names cannot be followed or changed. */
  get parsed(): ParsedSource | undefined {
    return this.module instanceof ParsedSource ? this.module : undefined;
  }

  get map(): SourceMap {
    return (this.parsed ?? (this.blank ??= new ParsedSource(TREE, ''))).map;
  }

  get isDerived(): boolean {
    return isDerived(this.uri);
  }

  rangeOf({ start, end }: Span): Range {
    return { start: this.document.positionAt(start), end: this.document.positionAt(end) };
  }

  locate(span: Span): Location {
    return { uri: this.uri, range: this.rangeOf(span) };
  }
}

const current = new WeakMap<TextDocument, Source>();

/** An open document as it stands. Undefined unless it is a source. */
export function sourceIn(document: TextDocument): Source | undefined {
  const known = current.get(document);
  const text = document.getText();
  if (known?.document.version === document.version && known.text === text) return known;
  const notation = notationOf(document);
  if (!notation) return undefined;
  const source = new Source(document.uri, notation, text, document.version, known);
  current.set(document, source);
  return source;
}
