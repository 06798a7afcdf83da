import { encodeUtf8 } from '../../../shared/bytes/text';
import type { ByteRange } from '../../../shared/bytes/range';
import { isPrivate } from '../../../shared/languages/analysis/source-map';
import { decodeSource } from '../../../shared/languages/decode';
import type { PackInput } from '../../../shared/program/input';
import { BUNDLE_FORMAT } from '../../../shared/formats/registry';
import { canonicalUri, fileNameOf } from '../../../shared/protocol/uris';
import type { Context } from '../context';
import { isTreeSource, Source, sourceIn } from './source';

/** A larger text that is not open lends no names, since it would be parsed on the server's own thread. */
export const MAX_NEIGHBOUR_BYTES = 2 ** 20;
/** A file that only the client can reach has no stamp, so it is read again after this long. */
const TRUSTED_MS = 3000;
const MAX_REMEMBERED = 1000;

/** A file whose names a source can use. */
export interface Module {
  readonly uri: string;
  /** Changes with its content. */
  readonly id: string;
  readonly kind: 'tree' | 'dag' | 'bundle';
  /** Undefined for a bundle. */
  readonly source?: Source;
  /** Where each is defined: in the text, or in a bundle's bytes. */
  readonly exports: ReadonlyMap<string, ByteRange>;
  readonly uses: readonly string[];
}

const treeModules = new WeakMap<Source, Module>();

export function treeModule(source: Source): Module {
  const known = treeModules.get(source);
  if (known) return known;
  const { definitions, foreign } = source.map;
  const exports = new Map<string, ByteRange>();
  for (const { name, declared } of definitions) {
    if (isPrivate(name) || exports.has(name)) continue;
    exports.set(name, { offset: declared.start, length: declared.end - declared.start });
  }
  const module = { uri: source.uri, id: source.id, kind: 'tree', source, exports, uses: [...foreign.keys()] } as const;
  treeModules.set(source, module);
  return module;
}

export function kindOf(uri: string): Module['kind'] | undefined {
  const name = fileNameOf(uri);
  if (BUNDLE_FORMAT.fileName.test(name)) return 'bundle';
  return /\.tree$/i.test(name) ? 'tree' : /\.dag$/i.test(name) ? 'dag' : undefined;
}

/** Reads modules, from the editor where they are open, and remembers the stored ones until they change. */
export class Modules {
  private readonly stored = new Map<string, { stamp: string; readAt: number; module: Promise<Module | undefined> }>();

  constructor(private readonly context: Context) {}

  /** Undefined for a file that cannot be read. */
  async at(uri: string): Promise<Module | undefined> {
    const { documents, sources } = this.context;
    const key = canonicalUri(uri);
    const open = documents.all().find((document) => isTreeSource(document) && canonicalUri(document.uri) === key);
    if (open) return treeModule(sourceIn(open));
    const stamp = await sources.stampOf(uri);
    const known = this.stored.get(key);
    if (known?.stamp === stamp && (stamp !== '' || Date.now() - known.readAt < TRUSTED_MS)) return known.module;
    if (this.stored.size >= MAX_REMEMBERED) this.stored.clear();
    const module = this.read(uri, known?.module).catch(() => undefined);
    this.stored.set(key, { stamp, readAt: Date.now(), module });
    return module;
  }

  async inputOf({ uri, kind, source }: Module): Promise<PackInput> {
    const { sources, files } = this.context;
    const bytes = source ? encodeUtf8(source.text) : await sources.read(uri, files.get(uri)?.isUnsaved);
    // The name decides the notation, and an untitled text has no ending.
    return { name: fileNameOf(uri) + (kindOf(uri) === kind ? '' : `.${kind}`), bytes };
  }

  private read(uri: string, earlier: Promise<Module | undefined> | undefined): Promise<Module | undefined> {
    const host = { sha256: this.context.platform.sha256 };
    return this.context.sources.readSparsely(uri, async (bytes, fill): Promise<Module | undefined> => {
      const kind = kindOf(uri) ?? 'tree';
      if (kind === 'bundle') {
        const listed = (await (await BUNDLE_FORMAT.load()).listExports?.(bytes, fill, host)) ?? [];
        const exports = new Map(listed.toReversed().map(({ name, range }) => [name, range]));
        return { uri, id: crypto.randomUUID(), kind, exports, uses: [] };
      }
      if (bytes.length > MAX_NEIGHBOUR_BYTES) return undefined;
      await fill({ offset: 0, length: bytes.length });
      const source = new Source(uri, decodeSource(bytes).text);
      if ((await earlier)?.source?.text === source.text) return earlier;
      if (kind === 'tree') return treeModule(source);
      const { moduleOf } = await import('../../../shared/program/module');
      const read = await moduleOf({ name: fileNameOf(uri), bytes }, host);
      const exports = new Map<string, ByteRange>();
      for (const { name, place } of read?.exports ?? [])
        if (name !== undefined) exports.set(name, { offset: place, length: name.length });
      return { uri, id: source.id, kind, source, exports, uses: [...(read?.uses.keys() ?? [])] };
    });
  }
}
