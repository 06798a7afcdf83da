import { runTests } from '@vscode/test-electron';
import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../../scripts/paths';
import { buildSuite, WORKSPACE_FILES } from './prepare';

const folder = mkdtempSync(join(tmpdir(), 'arboricx-'));
for (const [name, path] of Object.entries(WORKSPACE_FILES)) copyFileSync(path, join(folder, name));

void runTests({
  extensionDevelopmentPath: ROOT,
  extensionTestsPath: buildSuite(),
  launchArgs: [folder, '--disable-extensions'],
}).finally(() => rmSync(folder, { recursive: true, force: true }));
