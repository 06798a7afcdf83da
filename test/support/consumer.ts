import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from '../../scripts/paths';

/** Makes `folder` a project that has the built package installed, and nothing else. */
export function installInto(folder, files = {}) {
  const home = join(folder, 'node_modules', 'arboricx');
  mkdirSync(home, { recursive: true });
  const built = process.env.ARBORICX_CLI ? dirname(dirname(process.env.ARBORICX_CLI)) : ROOT;
  cpSync(join(built, 'package.json'), join(home, 'package.json'));
  cpSync(join(built, 'dist'), join(home, 'dist'), {
    recursive: true,
    filter: (path) => !/(browser|webview)$/.test(path),
  });
  cpSync(join(ROOT, 'examples'), join(folder, 'examples'), { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}
