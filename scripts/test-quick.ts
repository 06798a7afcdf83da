import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './paths';
import { runVitest } from './run-vitest';

// The test files share their modules, which saves a third of the time. So those that mock one are left out.
const folder = join(ROOT, 'test/unit');
const mocking = readdirSync(folder, { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.test.ts') && readFileSync(join(folder, name), 'utf8').includes('vi.mock('))
  .map((name) => `test/unit/${name.replaceAll('\\', '/')}`);
const excluded = ['**/*.fuzz.test.ts', ...mocking].map((pattern) => `--exclude=${pattern}`);

process.exitCode = runVitest([
  '--project=unit',
  '--no-isolate',
  '--tags-filter=!slow',
  ...excluded,
  ...process.argv.slice(2),
]);
