import { toBase64 } from '../../../shared/bytes/base64';
import { BUNDLE_FORMAT, notABundle } from '../../../shared/formats/registry';
import { fileNameOf } from '../../../shared/protocol/uris';
import type { Context } from '../context';

/** Takes both bundles as the user sees them, saved or not. */
export function provideConversion({ platform, channel, files }: Context): void {
  const inputOf = (uri: string, cancelled: AbortSignal) =>
    files.use(
      uri,
      'loaded',
      ({ bytes, registration }) => {
        if (registration !== BUNDLE_FORMAT) throw new Error(`${fileNameOf(uri)}: ${notABundle(registration)}.`);
        return { name: fileNameOf(uri), bytes };
      },
      cancelled,
    );

  channel.answer('convert', async ({ uri, to }, { signal }) => {
    const like = typeof to === 'string' ? to : await inputOf(to.like, signal);
    const outcome = await platform.runJob('convert', { input: await inputOf(uri, signal), like }, { signal });
    return 'error' in outcome
      ? { refusal: outcome.error.message }
      : { base64: toBase64(outcome.bytes), warnings: outcome.warnings };
  });
}
