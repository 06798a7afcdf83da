import type { Entry } from './file';
import type { Linker } from './link';

/** Has each project's compiler do all that these definitions need of it in a few runs, which is faster than one by one. */
export function compileAhead(linker: Linker, entries: readonly Entry[]): void {
  const compilers = new Set(linker.lenders.files.flatMap(({ compiler }) => compiler ?? []));
  const reached = compilers.size > 0 ? [...linker.reach(entries)!.values()] : [];
  for (const compiler of compilers)
    compiler.compileAll(
      reached.flatMap(({ file, definition }) =>
        file.compiler === compiler && !definition.error ? definition.code! : [],
      ),
    );
}
