import { URI } from 'vscode-uri';
import { canonicalUri } from './uris';

/** The bundle that the server compiles from a source as it stands. Its query is the source's URI. */
export const DRAFT_SCHEME = 'arboricx-draft';

/** The text of the standard library. The build leaves a copy of it under this path in `dist/`. */
export const STANDARD_URI = 'arboricx-std:/Std.tree';

export function draftUri(source: string): string {
  const path = URI.parse(source).path.replace(/^\/*/, '/');
  return URI.from({ scheme: DRAFT_SCHEME, path, query: canonicalUri(source) }).toString();
}

export function isDraft(uri: string): boolean {
  return uri.startsWith(`${DRAFT_SCHEME}:`);
}

/** Made from another file, such as a bundle shown as source. It can be read and navigated, but not edited. */
export function isDerived(uri: string): boolean {
  return uri.startsWith('arboricx-');
}
