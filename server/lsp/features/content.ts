import { BUNDLE_FORMAT, notABundle } from '../../../shared/formats/registry';
import { fileNameOf } from '../../../shared/protocol/uris';
import type { Context } from '../context';

/** A bundle's content as the user sees it, saved or not. */
export function provideContent({ platform, channel, files }: Context): void {
  channel.answer('content', ({ uri }, scope) =>
    files.useFor(scope, uri, 'loaded', ({ bytes, registration }, options) => {
      if (registration !== BUNDLE_FORMAT) throw new Error(`${fileNameOf(uri)}: ${notABundle(registration)}.`);
      return platform.runJob('content', { bytes }, options);
    }),
  );
}
