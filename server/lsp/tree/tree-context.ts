import type { TextDocumentPositionParams } from 'vscode-languageserver';
import { occurrenceAt, type Occurrence } from '../../../shared/languages/analysis/source-map';
import type { Context } from '../context';
import { Folder, folderOf } from './folder';
import { Modules, treeModule } from './modules';
import { isTreeSource, sourceIn, type Source } from './source';

/** What the features for `.tree` files share. */
export class Trees {
  readonly modules: Modules;

  constructor(private readonly context: Context) {
    this.modules = new Modules(context);
  }

  /** Undefined unless the document is open and a source. */
  open(uri: string): Source | undefined {
    const document = this.context.documents.get(uri);
    return document && isTreeSource(document) ? sourceIn(document) : undefined;
  }

  nameAt({ textDocument, position }: TextDocumentPositionParams): (Occurrence & { source: Source }) | undefined {
    const source = this.open(textDocument.uri);
    const occurrence = source && occurrenceAt(source.map, source.document.offsetAt(position));
    return occurrence && { ...occurrence, source };
  }

  folderOf(source: Source): Promise<Folder> {
    return folderOf(this.context, this.modules, source);
  }

  /** The same, but a source that defines all its names costs no look at other files. */
  async lendersTo(source: Source): Promise<Folder> {
    return source.map.foreign.size > 0 ? this.folderOf(source) : new Folder(treeModule(source), []);
  }
}
