import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

const ENDINGS = ['.ts', '.tsx', '/index.ts'];
const known = new Map();

/** The project's own files that a text imports, for values or for types, at once or lazily. */
function importsIn(file, text) {
  return ts.preProcessFile(text).importedFiles.flatMap(({ fileName, pos }) => {
    const candidates = fileName.startsWith('.') ? ENDINGS.map((end) => resolve(dirname(file), fileName + end)) : [];
    const target = candidates.find(existsSync);
    return target ? [{ target, pos }] : [];
  });
}

function importsOf(file) {
  const { mtimeMs } = statSync(file);
  if (known.get(file)?.mtimeMs !== mtimeMs)
    known.set(file, { mtimeMs, imports: importsIn(file, readFileSync(file, 'utf8')) });
  return known.get(file).imports;
}

function shortestRoute(from, to) {
  const routes = new Map([[from, [from]]]);
  for (const [file, route] of routes) {
    if (file === to) return route;
    for (const { target } of importsOf(file)) if (!routes.has(target)) routes.set(target, [...route, target]);
  }
  return undefined;
}

/** An ESLint rule. The usual ones pass over imports of types, which tie two files together just as well. */
export const noCircles = {
  create: ({ filename, sourceCode, cwd, report }) => ({
    Program() {
      for (const { target, pos } of importsIn(filename, sourceCode.text)) {
        const route = shortestRoute(target, filename)?.map((file) => relative(cwd, file));
        if (route)
          report({ loc: sourceCode.getLocFromIndex(pos), message: `A circle of imports: ${route.join(' → ')}` });
      }
    },
  }),
};
