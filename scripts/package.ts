import { createVSIX } from '@vscode/vsce';
import { ROOT, VSIX } from './paths';

// Everything is bundled, and the README's links are relative because the project names no repository.
void createVSIX({
  cwd: ROOT,
  packagePath: VSIX,
  dependencies: false,
  allowMissingRepository: true,
  rewriteRelativeLinks: false,
});
