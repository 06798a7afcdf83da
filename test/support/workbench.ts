import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { once } from 'node:events';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { startEmbeddedVsCode } from '../../scripts/embedded-vscode';
import { VSIX } from '../../scripts/paths';
import { launchBrowser } from './browser';

const SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.colorTheme': 'Default Dark Modern',
  'workbench.tips.enabled': false,
  'files.autoSave': 'off',
  'chat.commandCenter.enabled': false,
  'extensions.ignoreRecommendations': true,
};

/** A real VS Code with the packaged extension in a clean profile, driven by mouse and keyboard. */
export class Workbench {
  /** `files` maps names in the workspace to bytes, or to the path of something to copy. */
  static async start(
    files,
    { viewport = { width: 1400, height: 900 }, isTrusted = true, prepare = undefined, scale = 1 } = {},
  ) {
    const bench = new Workbench();
    bench.home = realpathSync(mkdtempSync(join(tmpdir(), 'arboricx-')));
    bench.folder = join(bench.home, 'wörk space');
    mkdirSync(bench.folder);
    for (const [name, content] of Object.entries(files)) bench.write(name, content);
    prepare?.(bench.folder);
    const profile = join(bench.home, 'profile');
    mkdirSync(join(profile, 'data/data/Machine'), { recursive: true });
    writeFileSync(join(profile, 'data/data/Machine/settings.json'), JSON.stringify(SETTINGS));
    bench.server = await startEmbeddedVsCode(profile, VSIX, isTrusted ? ['--disable-workspace-trust'] : []);
    bench.browser = await launchBrowser();
    const context = await bench.browser.newContext({
      viewport,
      deviceScaleFactor: scale,
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    bench.page = await context.newPage();
    bench.page.setDefaultTimeout(30_000);
    await bench.page.goto(bench.server.urlFor(bench.folder));
    await bench.loaded();
    return bench;
  }

  async stop() {
    await this.browser.close();
    this.server.process.kill();
    await once(this.server.process, 'exit');
    rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  path(name) {
    return join(this.folder, name);
  }

  write(name, content) {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    if (typeof content === 'string') cpSync(content, this.path(name), { recursive: true });
    else writeFileSync(this.path(name), content);
  }

  loaded() {
    return this.page.locator('.explorer-folders-view .monaco-list-row').first().waitFor({ timeout: 120_000 });
  }

  get quickInput() {
    return this.page.locator('.quick-input-widget:visible');
  }

  /** Types into the quick input and takes the row with this text. */
  async pick(text, row = text) {
    await this.quickInput.locator('input[type=text]').fill(text);
    await this.quickInput
      .locator('.monaco-list-row')
      .filter({ has: this.page.getByText(row, { exact: true }) })
      .first()
      .click();
  }

  async command(title) {
    await this.page.locator('.command-center-center').click();
    await this.pick(`>${title}`, title);
  }

  /** Clicks the file in the Explorer and returns its editor, once that shows bytes. */
  async open(name) {
    await this.explorerEntry(name).dblclick();
    return this.editor();
  }

  explorerEntry(name) {
    return this.page
      .locator('.explorer-folders-view .monaco-list-row')
      .filter({ has: this.page.getByText(name, { exact: true }) })
      .first();
  }

  /** The webviews that can be seen, from left to right. */
  async editors() {
    const found = [];
    for (const outer of await this.page.locator('iframe.webview').elementHandles()) {
      const frame = (await outer.isVisible()) && (await outer.contentFrame())?.childFrames().at(-1);
      if (
        frame &&
        (await frame
          .locator('main')
          .count()
          .catch(() => 0))
      )
        found.push({ frame, left: (await outer.boundingBox())?.x });
    }
    return found.sort((a, b) => a.left - b.left).map(({ frame }) => frame);
  }

  async editor(index = 0) {
    for (const deadline = Date.now() + 60_000; Date.now() < deadline; await this.page.waitForTimeout(50)) {
      const frame = (await this.editors()).at(index);
      if (
        frame &&
        (await frame
          .locator('.summary, .placeholder')
          .count()
          .catch(() => 0))
      )
        return frame;
    }
    throw new Error('No Arboricx editor appeared.');
  }

  async closeAll() {
    await this.page.keyboard.press('Escape');
    await this.command('View: Close All Editors');
    await this.page.locator('.tabs-container .tab').first().waitFor({ state: 'detached' });
  }

  async useTheme(theme) {
    await this.command('Preferences: Color Theme');
    await this.quickInput.getByPlaceholder(/Color Theme/).waitFor();
    await this.pick(theme);
  }

  /** Answers the dialog that asks for a file or folder. */
  async choosePath(name) {
    const input = this.quickInput.locator('input[type=text]');
    await this.quickInput.locator('.monaco-list-row').first().waitFor();
    await input.fill(this.path(name));
    await this.page.waitForTimeout(500);
    await this.quickInput.getByRole('button', { name: /^(OK|Extract)$/ }).click();
  }

  get dialog() {
    return this.page.locator('.monaco-dialog-box');
  }

  notification(text) {
    return this.page.locator('.notification-list-item', { hasText: text }).first();
  }

  status() {
    return this.page
      .locator('[id="arboricx.arboricx.arboricx.selection"]')
      .innerText()
      .then((text) => text.trim());
  }

  clipboard() {
    return this.page.evaluate(() => navigator.clipboard.readText());
  }
}
