import { encodeUtf8 } from '../../../shared/bytes/text';
import { DEFAULT_LIMITS } from '../../../shared/calculus/limits';
import { BUNDLE_FORMAT, notABundle } from '../../../shared/formats/registry';
import { fileNameOf } from '../../../shared/protocol/uris';
import { toBase64 } from '../../../shared/bytes/base64';
import { reasonOf } from '../../../shared/protocol/file-errors';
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

  channel.answer('pack', async ({ uris, unsavedTexts, limits }, { signal }) => {
    const inputs = await Promise.all(uris.map((uri) => inputOf(uri, unsavedTexts?.[uri])));
    const outcome = await platform.runJob('pack', { inputs, limits: { ...DEFAULT_LIMITS, ...limits } }, { signal });
    return 'error' in outcome ? outcome : { base64: toBase64(outcome.bytes), warnings: outcome.warnings };
  });

  channel.answer('content', ({ uri }, scope) =>
    files.useFor(scope, uri, 'loaded', ({ bytes, registration }, options) => {
      if (registration !== BUNDLE_FORMAT) throw new Error(`${fileNameOf(uri)}: ${notABundle(registration)}.`);
      return platform.runJob('content', { bytes }, options);
    }),
  );
}
