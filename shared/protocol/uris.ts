import { URI, Utils } from 'vscode-uri';

/** The read-only documents that are made from a file. Each carries the file's URI in its query. */
export const LISTING_SCHEME = 'arboricx-listing';
export const CONTENT_SCHEME = 'arboricx-content';
export const SOURCE_VIEW_SCHEME = 'arboricx-source';
export const PART_SCHEME = 'arboricx-part';

/** One spelling for each file: `c%3A`, `c:` and `C:` are the same drive. */
export function canonicalUri(uri: string): string {
  return URI.parse(uri).toString();
}

/** Whether `uri` is `place` or lies in that folder. */
export function isWithin(uri: string, place: string): boolean {
  return `${canonicalUri(uri)}/`.startsWith(canonicalUri(place).replace(/\/?$/, '/'));
}

/** Where `uri` is after `from` has become `to`. Undefined if that does not move it. */
export function renamedUri(uri: string, from: string, to: string): string | undefined {
  return isWithin(uri, from) ? canonicalUri(to) + canonicalUri(uri).slice(canonicalUri(from).length) : undefined;
}

export function fileNameOf(uri: string): string {
  return Utils.basename(URI.parse(uri));
}

export function siblingUri(uri: string, name: string): string {
  return Utils.joinPath(Utils.dirname(URI.parse(uri)), name.replace(/[\\/]/g, '_')).toString();
}

export function listingUri(file: string): string {
  return derivedUri(LISTING_SCHEME, `${URI.parse(file).path}.listing`, file);
}

export function contentUri(file: string): string {
  return derivedUri(CONTENT_SCHEME, `${URI.parse(file).path}.content`, file);
}

export function sourceViewUri(file: string): string {
  return derivedUri(SOURCE_VIEW_SCHEME, `${URI.parse(file).path}.tree`, file);
}

const TEXT_VIEWS = new Map([
  [LISTING_SCHEME, listingUri],
  [CONTENT_SCHEME, contentUri],
  [SOURCE_VIEW_SCHEME, sourceViewUri],
]);

/** As `renamedUri`, for a text that is made from a file. */
export function renamedTextView(uri: string, from: string, to: string): string | undefined {
  const viewOf = TEXT_VIEWS.get(URI.parse(uri).scheme);
  const file = viewOf && renamedUri(sourceOf(uri), from, to);
  return file && viewOf(file);
}

export function partUri(file: string, path: readonly number[], name: string): string {
  return derivedUri(PART_SCHEME, `${URI.parse(file).path}/${path.join('.')}/${name}`, file);
}

export function partPathOf(uri: string): number[] {
  return (URI.parse(uri).path.split('/').at(-2) ?? '').split('.').map(Number);
}

export function isListing(uri: string): boolean {
  return uri.startsWith(`${LISTING_SCHEME}:`);
}

export function isSourceView(uri: string): boolean {
  return uri.startsWith(`${SOURCE_VIEW_SCHEME}:`);
}

/** The file itself, for its own URI, its listing's and its content form's. */
export function fileOf(uri: string): string {
  return isListing(uri) || uri.startsWith(`${CONTENT_SCHEME}:`) ? sourceOf(uri) : uri;
}

export function sourceOf(derived: string): string {
  return URI.parse(derived).query;
}

function derivedUri(scheme: string, path: string, file: string): string {
  return URI.from({ scheme, path, query: canonicalUri(file) }).toString();
}
