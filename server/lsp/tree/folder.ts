import { URI, Utils } from 'vscode-uri';
import { canonicalUri } from '../../../shared/protocol/uris';
import type { Context } from '../context';
import { kindOf, treeModule, type Module, type Modules } from './modules';
import type { Source } from './source';

export const MAX_NEIGHBOURS = 200;

/** A source among the files beside it, which lend it the names that it does not define. */
export class Folder {
  constructor(
    readonly own: Module,
    readonly others: readonly Module[],
  ) {}

  /** More than one makes the name ambiguous. A text comes before a bundle, which may have been packed from it. */
  providersOf(name: string, user = this.own): Module[] {
    const found = [this.own, ...this.others].filter((module) => module !== user && module.exports.has(name));
    const texts = found.filter(({ kind }) => kind !== 'bundle');
    return texts.length > 0 ? texts : found;
  }

  providerOf(name: string, user = this.own): Module | undefined {
    const [found, rival] = this.providersOf(name, user);
    return rival ? undefined : found;
  }

  /** The source, and then all that it needs, directly or not. */
  closure(): Module[] {
    const needed = new Set([this.own]);
    for (const module of needed) {
      for (const name of module.uses) {
        const provider = this.providerOf(name, module);
        if (provider) needed.add(provider);
      }
    }
    return [...needed];
  }
}

export async function folderOf({ sources }: Context, modules: Modules, source: Source): Promise<Folder> {
  const place = URI.parse(source.uri);
  // Untitled texts and old versions from Git have no folder of their own.
  const isInFolder = !source.isDerived && place.scheme !== 'untitled' && place.query === '';
  const own = canonicalUri(source.uri);
  const uris = isInFolder ? (await sources.list(Utils.dirname(place).toString())).map(canonicalUri) : [];
  const stemOf = (uri: string) => uri.replace(/\.[^./]*$/, '');
  const texts = uris.filter((uri) => uri !== own && (kindOf(uri) ?? 'bundle') !== 'bundle');
  // A bundle named after a source is its output, and would go on lending names that the source has lost.
  const stems = new Set([own, ...texts].map(stemOf));
  const bundles = uris.filter((uri) => kindOf(uri) === 'bundle' && !stems.has(stemOf(uri)));
  const others = await Promise.all([...texts, ...bundles].slice(0, MAX_NEIGHBOURS).map((uri) => modules.at(uri)));
  return new Folder(
    treeModule(source),
    others.filter((module) => module !== undefined),
  );
}
