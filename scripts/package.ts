import { createVSIX } from '@vscode/vsce';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, VSIX } from './paths';
import { standaloneReadme } from './standalone-readme';

const readmePath = 'dist/extension-readme.md';
writeFileSync(join(ROOT, readmePath), standaloneReadme(readFileSync(join(ROOT, 'README.md'), 'utf8')));

// Everything is bundled. Packaging fails on a picture or link that would be broken.
void createVSIX({
  cwd: ROOT,
  packagePath: VSIX,
  dependencies: false,
  allowMissingRepository: true,
  readmePath,
});
