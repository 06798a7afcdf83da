import { expect, onTestFinished, test } from 'vitest';
import { URI } from 'vscode-uri';
import { buildSuite, WORKSPACE_FILES } from '../host/prepare';
import { ROOT } from '../support/files';
import { Workbench } from '../support/workbench';

test('the extension-host suite passes', { timeout: 600_000 }, async () => {
  // Without this, the current VS Code ignores the payload.
  const bench = await Workbench.launch(WORKSPACE_FILES, { args: ['--enable-smoke-test-driver'] });
  onTestFinished(() => bench.stop());
  const remote = (path) =>
    URI.file(path)
      .with({ scheme: 'vscode-remote', authority: `127.0.0.1:${bench.server.port}` })
      .toString();
  const payload = JSON.stringify([
    ['extensionDevelopmentPath', remote(ROOT)],
    ['extensionTestsPath', remote(buildSuite())],
  ]);

  // VS Code in a browser reports on its tests by calling these.
  const log = [];
  await bench.page.exposeFunction('codeAutomationLog', (_, parts) => log.push(parts.join(' ')));
  let exit;
  const exited = new Promise((resolve) => (exit = resolve));
  await bench.page.exposeFunction('codeAutomationExit', exit);
  await bench.page.goto(`${bench.server.urlFor(bench.folder)}&payload=${encodeURIComponent(payload)}`);
  expect(
    await exited,
    log.findLast((line) => line.includes('host-suite')),
  ).toBe(0);
  expect(log.filter((line) => line.includes('passed: '))).toHaveLength(6);
});
