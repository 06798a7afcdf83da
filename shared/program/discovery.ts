// Which files of a folder lend their names without having been named one by one.
import { BUNDLE_FORMAT } from '../formats/registry';

const TEXT = /\.(tree|dag)$/i;

export function mayLend(fileName: string): boolean {
  return TEXT.test(fileName) || BUNDLE_FORMAT.fileName.test(fileName);
}

/** Takes paths or URIs. A bundle named after a text beside it is its output, and would go on lending names that the text has lost. */
export function lendingFiles(paths: readonly string[]): { texts: string[]; bundles: string[] } {
  const stemOf = (path: string) => path.replace(/\.[^./\\]*$/, '');
  const isBundle = (path: string) => BUNDLE_FORMAT.fileName.test(path.replace(/^.*[/\\]/, ''));
  const texts = paths.filter((path) => TEXT.test(path));
  const stems = new Set(texts.map(stemOf));
  return { texts, bundles: paths.filter((path) => isBundle(path) && !stems.has(stemOf(path))) };
}
