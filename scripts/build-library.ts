import { build, type BuildOptions, type Metafile } from 'esbuild';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import ts from 'typescript';
import { DIST, ROOT } from './paths';

const ENTRY = 'shared/index.ts';
const PARTS = ['authoring', 'errors', 'program', 'tree', 'verify', 'watching'];
const LIBRARY = join(DIST, 'library');

/** The library as modules for a page, a way to `import` the one that Node requires, and the types of both. */
export async function buildLibrary(options: BuildOptions): Promise<Metafile> {
  rmSync(LIBRARY, { recursive: true, force: true });
  const { metafile } = await build({
    ...options,
    // With a file for each part, a bundler can leave out those that a page does not use, and all that they would load.
    entryPoints: [ENTRY, ...PARTS.map((part) => `shared/library/${part}.ts`)],
    entryNames: '[name]',
    outdir: join(LIBRARY, 'web'),
    format: 'esm',
    splitting: true,
    target: 'es2023',
    metafile: true,
  });
  writeFileSync(join(LIBRARY, 'web/package.json'), '{ "type": "module", "sideEffects": false }\n');
  const { exports } = Object.values(metafile.outputs).find(({ entryPoint }) => entryPoint === ENTRY)!;
  // One copy serves `import` and `require`, so that `instanceof` holds between them.
  writeFileSync(
    join(LIBRARY, 'index.mjs'),
    `import library from '../library.js';\nexport const { ${exports.join(', ')} } = library;\n`,
  );
  writeFileSync(join(LIBRARY, 'index.d.mts'), "export * from './types/index.js';\n");
  writeTypes();
  return metafile;
}

/** Each file's declarations are made from it alone, which is quick, and fails if they would show a type of the core. */
function writeTypes(): void {
  const files = new Set([ENTRY]);
  for (const file of files) {
    const { outputText } = ts.transpileDeclaration(readFileSync(join(ROOT, file), 'utf8'), {
      fileName: file,
      compilerOptions: { stripInternal: true },
    });
    for (const { fileName } of ts.preProcessFile(outputText).importedFiles) {
      const imported = `${posix.join(posix.dirname(file), fileName)}.ts`;
      if (!imported.startsWith('shared/library/')) throw new Error(`The types of ${file} would need ${imported}.`);
      files.add(imported);
    }
    const path = join(LIBRARY, 'types', file.replace(/^shared\/(.*)\.ts$/, '$1.d.ts'));
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, outputText);
  }
}
