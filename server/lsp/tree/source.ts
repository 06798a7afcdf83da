import type { Location, Range } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { mapSource, type SourceMap, type Span } from '../../../shared/languages/analysis/source-map';
import { isDerived } from '../../../shared/protocol/sources';

export const TREE_LANGUAGE = 'tree-calculus';

export function isTreeSource({ uri, languageId }: TextDocument): boolean {
  return languageId === TREE_LANGUAGE || /\.tree$/i.test(uri);
}

/** One version of a text. It never changes, so its places stay right across an `await`. */
export class Source {
  readonly id = crypto.randomUUID();
  readonly document: TextDocument;
  private mapped: SourceMap | undefined;

  constructor(
    readonly uri: string,
    readonly text: string,
    version = 0,
  ) {
    this.document = TextDocument.create(uri, TREE_LANGUAGE, version, text);
  }

  get map(): SourceMap {
    return (this.mapped ??= mapSource(this.text));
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

/** An open document as it stands. */
export function sourceIn(document: TextDocument): Source {
  const known = current.get(document);
  const text = document.getText();
  if (known?.document.version === document.version && known.text === text) return known;
  const source = new Source(document.uri, text, document.version);
  current.set(document, source);
  return source;
}
