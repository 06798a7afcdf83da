import { toBase64 } from '../../../shared/bytes/base64';
import { DEFAULT_LIMITS } from '../../../shared/calculus/limits';
import { BUNDLE_FORMAT } from '../../../shared/formats/registry';
import { isValid } from '../../../shared/inspection/finding';
import { notationNamed } from '../../../shared/languages';
import { isLamb, mayLend } from '../../../shared/program/discovery';
import type { InputError } from '../../../shared/program/file';
import type { AnyInput } from '../../../shared/program/input';
import { likelySourcesOf } from '../../../shared/program/warnings';
import { reasonOf } from '../../../shared/protocol/file-errors';
import { NO_SUCH_FILE } from '../../../shared/protocol/file-state';
import type { PackError } from '../../../shared/protocol/server';
import { canonicalUri, fileNameOf } from '../../../shared/protocol/uris';
import type { Context } from '../context';
import { lambPlaceOf } from './lamb-roots';
import { folderOf, sourceFile, type ProjectFile } from './project-file';
import type { Projects } from './projects';
import { Source } from './source';

type Texts = Record<string, string> | undefined;

/** The user's choice of inputs comes before what is found around them. */
const CHOSEN = 'inputs';

/** Packing takes what the user sees, saved or not. */
export function packSources(context: Context, projects: Projects): void {
  const { platform, channel, files, sources, settings } = context;

  async function bytesAt(uri: string, isUnsaved = files.get(uri)?.isUnsaved): Promise<Uint8Array> {
    try {
      return await sources.read(uri, isUnsaved);
    } catch (error) {
      throw new Error(`Cannot read ${fileNameOf(uri)}: ${reasonOf(error)}.`, { cause: error });
    }
  }

  /** Of a bundle that is to be replaced, and so as it is stored. */
  const bytesIfAny = (uri: string) =>
    bytesAt(uri, false).catch((error: unknown) => {
      if (reasonOf((error as Error).cause).endsWith(NO_SUCH_FILE)) return undefined;
      throw error;
    });

  async function inputAt(uri: string, texts: Texts, group?: string): Promise<AnyInput> {
    const text = texts?.[uri];
    const place = isLamb(uri) ? lambPlaceOf(uri, settings) : undefined;
    const compiler = place && (await projects.compilers.of(place.home));
    return {
      name: fileNameOf(uri),
      home: folderOf(uri),
      group,
      ...place,
      compiler,
      ...(text === undefined ? { bytes: await bytesAt(uri) } : { text }),
    };
  }

  /** The files of the workspace that these need, and the sources that a needed bundle may be old output of. */
  async function broughtIn(uris: readonly string[], texts: Texts): Promise<{ uri: string; input: AnyInput }[]> {
    const fileAt = async (uri: string): Promise<ProjectFile> => {
      const [text, notation] = [texts?.[uri], notationNamed(uri)];
      const isOnlyHere = text !== undefined && notation !== undefined && projects.open(uri)?.text !== text;
      return {
        ...(isOnlyHere
          ? sourceFile(new Source(uri, notation, text, { found: { uri, settings } }))
          : await projects.fileAt(uri)),
        group: CHOSEN,
      };
    };
    const own = await Promise.all(uris.filter((uri) => mayLend(fileNameOf(uri)) || projects.open(uri)).map(fileAt));
    if (own.length === 0) return [];
    const project = await projects.around(own, { care: 'exact' });
    const needed = project.needed.slice(own.length);
    const origins = needed.flatMap((file) =>
      file.source ? [] : (likelySourcesOf(file, project.lenders) as ProjectFile[]),
    );
    const brought = [...new Set([...needed, ...origins])].filter(({ group }) => group !== CHOSEN);
    return (await project.inputs(context, brought)).map((input, i) => ({ uri: brought[i]!.uri, input }));
  }

  /** What it takes to pack a source, and what that would do to the file at the destination. */
  channel.answer('planPack', async ({ uri, replaced }, { signal }) => {
    const { source } = await projects.fileAt(uri);
    if (!source) throw new Error(`Open ${fileNameOf(uri)} to pack it.`);
    const { own, needed } = await projects.of(source);
    const libraries = needed.slice(1).map((file) => file.uri);
    if (replaced === undefined) return { libraries, dropped: [] };
    const kept = new Set(own.exports.map(({ name }) => name));
    const bytes = await bytesAt(replaced, false);
    const { findings, index } = await platform.runJob(
      'verify',
      { format: BUNDLE_FORMAT.id, bytes, skipsCauses: true },
      { signal },
    );
    if (!isValid(findings)) return { libraries };
    const { programs } = (await BUNDLE_FORMAT.load()).describe(bytes, index, { sha256: platform.sha256 });
    const dropped = programs?.exports.map(({ name }) => name).filter((name) => !kept.has(name));
    return { libraries, dropped };
  });

  channel.answer('metadata', async ({ uri }) => {
    const bytes = await bytesIfAny(uri);
    const { readMetadata } = await import('../../../shared/formats/arboricx/writer/metadata');
    return bytes ? readMetadata(bytes, { sha256: platform.sha256 }) : {};
  });

  channel.answer('packable', async ({ uris, unsavedTexts }, { signal }) => {
    const inputs = await Promise.all(uris.map((uri) => inputAt(uri, unsavedTexts)));
    const outcome = await platform.runJob('packable', { inputs }, { signal });
    return 'error' in outcome ? { error: placed(outcome.error, uris, uris.length) } : outcome;
  });

  channel.answer(
    'pack',
    async ({ uris, unsavedTexts, limits, libraries = 0, exports, metadata, replaces }, { signal }) => {
      const count = uris.length - libraries;
      const given = await Promise.all(uris.map((uri, i) => inputAt(uri, unsavedTexts, i < count ? CHOSEN : undefined)));
      const known = new Set(uris.map(canonicalUri));
      const brought = (await broughtIn(uris.slice(0, count), unsavedTexts)).filter(
        ({ uri }) => !known.has(canonicalUri(uri)),
      );
      const order = {
        inputs: [...given, ...brought.map(({ input }) => input)],
        libraries: libraries + brought.length,
        exports,
        metadata,
        replaces: replaces === undefined ? undefined : await bytesIfAny(replaces),
        limits: { ...DEFAULT_LIMITS, ...limits },
      };
      const outcome = await platform.runJob('pack', order, { signal });
      if ('error' in outcome)
        return { error: placed(outcome.error, [...uris, ...brought.map(({ uri }) => uri)], uris.length) };
      return { base64: toBase64(outcome.bytes), warnings: outcome.warnings };
    },
  );
}

/** The client knows only the first `given` of the files by their index. */
function placed({ input, ...error }: InputError, uris: readonly string[], given: number): PackError {
  return input === undefined ? error : { ...error, uri: uris[input], ...(input < given && { input }) };
}
