import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { vi } from 'vitest';
import which from 'which';
import { startEmbeddedVsCode } from '../../scripts/embedded-vscode';
import { EXAMPLES } from '../../scripts/examples';
import { npm } from '../../scripts/npm';
import { CACHE, VSIX } from '../../scripts/paths';

const SETTINGS = { 'workbench.startupEditor': 'none', 'files.autoSave': 'off', 'workbench.reduceMotion': 'on' };
const PATIENCE = { timeout: 60_000, interval: 100 };

/** Playwright cannot drive an ordinary Firefox. Only these tests need Puppeteer, so it is fetched on first use. */
function providePuppeteer() {
  const home = join(CACHE, 'puppeteer');
  if (!existsSync(join(home, 'node_modules', 'puppeteer-core'))) {
    mkdirSync(home, { recursive: true });
    npm(['install', '--prefix', home, '--ignore-scripts', '--loglevel=error', 'puppeteer-core@24.43.1'], home);
  }
  return createRequire(join(home, 'package.json'))('puppeteer-core');
}

function launchFirefox() {
  const executablePath =
    process.env.FIREFOX_PATH ??
    ['firefox-esr', 'firefox'].map((name) => which.sync(name, { nothrow: true })).find(Boolean);
  if (!executablePath) throw new Error('No Firefox was found. Install one, or set FIREFOX_PATH.');
  // No name resolves, so a step that needed the network would fail.
  const extraPrefsFirefox = { 'network.dns.disabled': true };
  const defaultViewport = { width: 1400, height: 900 };
  return providePuppeteer().launch({ browser: 'firefox', executablePath, extraPrefsFirefox, defaultViewport });
}

/** Runs in a frame. Gives the last element in sight that has this text. */
function lastWith(selector, source) {
  const matches = (element) =>
    new RegExp(source).test((element.ariaLabel ?? '') + element.textContent.replace(/\s/g, ' '));
  return [...document.querySelectorAll(selector)].findLast((element) => element.checkVisibility() && matches(element));
}

/** VS Code in Firefox, with the packaged extension, on a Git repository that holds the examples. */
export class Firefox {
  async start(isInBrowser) {
    this.home = realpathSync(mkdtempSync(join(tmpdir(), 'arboricx-')));
    const cwd = this.path('');
    cpSync(EXAMPLES, cwd, { recursive: true });
    for (const args of [['init'], ['add', '.'], ['commit', '-m', 'Start']])
      execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], {
        cwd,
        stdio: 'pipe',
      });
    const options = { settings: SETTINGS, isTrusted: true, isInBrowser };
    this.server = await startEmbeddedVsCode(join(this.home, 'profile'), VSIX, options);
    this.browser = await launchFirefox();
    this.page = await this.browser.newPage();
    await this.page.goto(this.server.urlFor(cwd));
    await this.find('.explorer-folders-view .monaco-list-row');
    await this.command('Arboricx: Verify All Bundles');
    await this.find('.notification-list-item', /Verified/);
    await this.command('Notifications: Clear All Notifications');
  }

  async stop() {
    await this.browser?.close();
    if (this.server?.process.kill()) await once(this.server.process, 'exit');
    rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  path(name) {
    return join(this.home, 'examples', name);
  }

  /** Waits for an element in the window or in any of its webviews. */
  find(selector, text = /./) {
    return vi.waitFor(async () => {
      for (const frame of this.page.frames()) {
        const found = await frame.evaluateHandle(lastWith, selector, text.source).catch(() => undefined);
        if (found?.asElement()) return found;
      }
      throw new Error(`No ${selector} shows ${text}.`);
    }, PATIENCE);
  }

  async click(selector, text = undefined, options = {}) {
    await (await this.find(selector, text)).click(options);
  }

  async press(modifier, key) {
    await this.page.keyboard.down(modifier);
    await this.page.keyboard.press(key);
    await this.page.keyboard.up(modifier);
  }

  /** The palette is opened again until it has the command, which it lacks while extensions are being found. */
  command(title) {
    const isChosen = () =>
      this.page.evaluate(
        (label) => document.querySelector('.quick-input-list .focused .label-name')?.textContent === label,
        title,
      );
    return vi.waitFor(async () => {
      await this.page.keyboard.press('Escape');
      await this.click('.command-center-center');
      await this.find('.quick-input-box input:focus', /^/);
      await this.page.evaluate((text) => document.execCommand('insertText', false, text), `>${title}`);
      await vi.waitUntil(isChosen, { timeout: 5000 });
      await this.page.keyboard.press('Enter');
    }, PATIENCE);
  }

  async open(name) {
    await this.click('.explorer-folders-view .label-name', new RegExp(name), { count: 2 });
    await this.find('.tab.active', new RegExp(name));
  }

  async closeAll() {
    await this.command('File: Save All Files');
    await this.command('View: Close All Editors');
    await vi.waitUntil(async () => !(await this.page.$('.tabs-container .tab, iframe.webview')), PATIENCE);
  }
}
