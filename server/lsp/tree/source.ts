import type { Location, Range } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { notationNamed, readText, type Notation } from '../../../shared/languages';
import type { SourceMap } from '../../../shared/languages/analysis/source-map';
import { LAMB } from '../../../shared/languages/lamb';
import type { Span } from '../../../shared/languages/language';
import type { Module } from '../../../shared/languages/module';
import { ParsedSource } from '../../../shared/languages/parsed-source';
import { TREE } from '../../../shared/languages/tree';
import { isDerived } from '../../../shared/protocol/sources';
import type { Settings } from '../settings';
import { lambPlaceOf, layoutOf, type LambPlace } from './lamb-roots';

const NOTATIONS_BY_LANGUAGE = new Map<string, Notation>([
  [TREE.id, 'tree'],
  [LAMB.id, 'lamb'],
  ['tree-dag', 'dag'],
]);

interface Origin {
  readonly version?: number;
  /** What has not changed since this version is not parsed again. */
  readonly earlier?: Source | undefined;
  /** Where the text was found. A `.lamb` file takes its namespace from there. */
  readonly found?: { readonly uri: string; readonly settings: Settings };
}

/** Undefined for a document that is no source. */
export function notationOf({ uri, languageId }: Pick<TextDocument, 'uri' | 'languageId'>): Notation | undefined {
  const notation = NOTATIONS_BY_LANGUAGE.get(languageId) ?? notationNamed(uri);
  return notation === 'term' || notation === 'ternary' ? undefined : notation;
}

/** One version of a text. It never changes, so its places stay right across an `await`. */
export class Source {
  readonly id = crypto.randomUUID();
  readonly document: TextDocument;
  readonly place: LambPlace | undefined;
  private readonly layout: string | undefined;
  private read: Module | undefined;
  /** The last version that was parsed, until this one is. */
  private earlier: Module | undefined;
  private blank: ParsedSource | undefined;

  constructor(
    readonly uri: string,
    readonly notation: Notation,
    readonly text: string,
    { version = 0, earlier, found }: Origin = {},
  ) {
    this.place = notation === 'lamb' && found ? lambPlaceOf(found.uri, found.settings) : undefined;
    this.layout = found && layoutOf(found.settings);
    this.document = TextDocument.create(uri, notation, version, text);
    this.earlier = earlier?.read ?? earlier?.earlier;
  }

  get module(): Module {
    this.read ??= readText(this.notation, this.text, { earlier: this.earlier, namespace: this.place?.namespace });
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

  /** False once a change of the settings may have given it another namespace. */
  isPlacedBy(settings: Settings): boolean {
    return !this.place || this.layout === layoutOf(settings);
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
export function sourceIn(document: TextDocument, settings: Settings): Source | undefined {
  const known = current.get(document);
  const text = document.getText();
  if (known?.document.version === document.version && known.text === text && known.isPlacedBy(settings)) return known;
  const notation = notationOf(document);
  if (!notation) return undefined;
  const source = new Source(document.uri, notation, text, {
    version: document.version,
    earlier: known,
    found: { uri: document.uri, settings },
  });
  current.set(document, source);
  return source;
}
