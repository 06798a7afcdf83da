import { encodeUtf8 } from '../../../shared/bytes/text';
import { DEFAULT_LIMITS } from '../../../shared/calculus/limits';
import { BUNDLE_FORMAT, notABundle } from '../../../shared/formats/registry';
import { fileNameOf } from '../../../shared/protocol/uris';
import { toBase64 } from '../../../shared/bytes/base64';
import { reasonOf } from '../../../shared/protocol/file-errors';
import { NO_SUCH_FILE } from '../../../shared/protocol/file-state';
import type { Context } from '../context';

/** Packing and comparing. Both take what the user sees, saved or not. */
export function provideAuthoring({ platform, channel, files, sources }: Context): void {
  async function inputOf(uri: string, text: string | undefined): Promise<{ name: string; bytes: Uint8Array }> {
    const name = fileNameOf(uri);
    try {
      return {
        name,
        bytes: text === undefined ? await sources.read(uri, files.get(uri)?.isUnsaved) : encodeUtf8(text),
      };
    } catch (error) {
      throw new Error(`Cannot read ${name}: ${reasonOf(error)}.`, { cause: error });
    }
  }

  /** Undefined when there is no such file. */
  async function bytesAt(uri: string): Promise<Uint8Array | undefined> {
    try {
      return (await inputOf(uri, undefined)).bytes;
    } catch (error) {
      if (reasonOf((error as Error).cause).endsWith(NO_SUCH_FILE)) return undefined;
      throw error;
    }
  }

  channel.answer('metadata', async ({ uri }) => {
    const bytes = await bytesAt(uri);
    const { readMetadata } = await import('../../../shared/formats/arboricx/writer/metadata');
    return bytes ? readMetadata(bytes, { sha256: platform.sha256 }) : {};
  });

  channel.answer('pack', async ({ uris, unsavedTexts, limits, libraries, metadata, replaces }, { signal }) => {
    const inputs = await Promise.all(uris.map((uri) => inputOf(uri, unsavedTexts?.[uri])));
    const options = {
      libraries,
      metadata,
      replaces: replaces === undefined ? undefined : await bytesAt(replaces),
      limits: { ...DEFAULT_LIMITS, ...limits },
    };
    const outcome = await platform.runJob('pack', { inputs, ...options }, { signal });
    return 'error' in outcome ? outcome : { base64: toBase64(outcome.bytes), warnings: outcome.warnings };
  });

  channel.answer('content', ({ uri }, scope) =>
    files.useFor(scope, uri, 'loaded', ({ bytes, registration }, options) => {
      if (registration !== BUNDLE_FORMAT) throw new Error(`${fileNameOf(uri)}: ${notABundle(registration)}.`);
      return platform.runJob('content', { bytes }, options);
    }),
  );
}
