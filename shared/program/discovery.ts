// Which files of a folder lend their names without having been named one by one.
import { BUNDLE_FORMAT } from '../formats/registry';
import { isLamb, namespaceOf } from '../languages/lamb/paths';

export { isLamb, namespaceOf };

const TEXT = /\.(tree|lamb|dag)$/i;

/** Where a LambAda project keeps its compiler, from its root or a folder above. */
export const COMPILER_PATH = 'submodules/lambada/compiler/compile_to_dag.dag';

export function mayLend(fileName: string): boolean {
  return TEXT.test(fileName) || BUNDLE_FORMAT.fileName.test(fileName);
}

/** LambAda's own build writes `.name.dag` beside `name.lamb`. */
function builtFrom(lamb: string): string {
  return lamb.replace(/([^/\\.]*)[^/\\]*$/, '.$1.dag');
}

/**
 * Takes paths or URIs. What was made from a source beside it is left out, since it would go on lending names that the
 * source has lost: a bundle of the same name, and a built module. With `prefersBuilt`, such a module stands for its source.
 */
export function lendingFiles(paths: readonly string[], prefersBuilt = false): { texts: string[]; bundles: string[] } {
  const stemOf = (path: string) => path.replace(/\.[^./\\]*$/, '');
  const isBundle = (path: string) => BUNDLE_FORMAT.fileName.test(path.replace(/^.*[/\\]/, ''));
  const all = new Set(paths.filter((path) => TEXT.test(path)));
  const stems = new Set([...all].map(stemOf));
  for (const lamb of paths.filter(isLamb))
    if (all.has(builtFrom(lamb))) all.delete(prefersBuilt ? lamb : builtFrom(lamb));
  return { texts: [...all], bundles: paths.filter((path) => isBundle(path) && !stems.has(stemOf(path))) };
}
