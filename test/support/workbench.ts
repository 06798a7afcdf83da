import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { once } from 'node:events';
import { readdir, readFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { startEmbeddedVsCode } from '../../scripts/embedded-vscode';
import { VSIX } from '../../scripts/paths';
import { launchBrowser } from './browser';
import { FileGuard } from './file-guard';
import { clickInList } from './list-rows';

const SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.colorTheme': 'Default Dark Modern',
  'workbench.tips.enabled': false,
  'workbench.reduceMotion': 'on',
  'files.autoSave': 'off',
  'editor.cursorBlinking': 'solid',
  // Chat would take the command centre, and a third of the window.
  'chat.commandCenter.enabled': false,
  'chat.disableAIFeatures': true,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'extensions.ignoreRecommendations': true,
};
const IS_CURRENT = process.env.ARBORICX_VSCODE === 'current';
/** The current VS Code has gaps between its parts. This leaves the editor the same room in both. */
const VIEWPORT = { width: IS_CURRENT ? 1420 : 1400, height: 900 };

/** What saves a sixth of a test's work. A window is not open for long enough to gain from optimising its scripts. */
const LEAN = {
  builtIn: [
    'git',
    'git-base',
    'json',
    'markdown-basics',
    'media-preview',
    'references-view',
    'theme-defaults',
    'theme-seti',
  ],
  browserArgs: ['--js-flags=--no-turbofan --no-maglev --single-threaded-gc --min-semi-space-size=32'],
};

const literal = (text) => text.replace(/\W/g, '\\$&');

/** Gives the first value of `read` that is truthy. */
async function until(read, failure, timeoutMs = 60_000) {
  for (const deadline = Date.now() + timeoutMs; Date.now() < deadline; await setTimeout(25)) {
    const value = await read();
    if (value) return value;
  }
  throw new Error(failure);
}

/** A real VS Code with the packaged extension in a clean profile, driven by mouse and keyboard. */
export class Workbench {
  /** `files` maps names in the workspace to bytes, or to the path of something to copy. */
  static async start(files, options = {}) {
    const bench = await Workbench.launch(files, options);
    try {
      await bench.page.goto(bench.server.urlFor(bench.folder));
      // The current VS Code starts in Restricted Mode without asking.
      if (options.isTrusted === false && !IS_CURRENT)
        await bench.dialog.getByRole('button', { name: /^No, I don/ }).click({ timeout: 120_000 });
      await bench.loaded();
      await bench.extensionIsKnown();
      return bench;
    } catch (error) {
      await bench.stop();
      throw error;
    }
  }

  /** Stops short of loading the window. */
  static async launch(
    files,
    {
      viewport = VIEWPORT,
      isTrusted = true,
      prepare = undefined,
      scale = 1,
      settings = {},
      keybindings = [],
      isInBrowser = false,
      args = [],
      extensions = [],
      isLean = false,
    } = {},
  ) {
    const bench = new Workbench();
    bench.home = realpathSync(mkdtempSync(join(tmpdir(), 'arboricx-')));
    bench.folder = join(bench.home, 'wörk space');
    mkdirSync(bench.folder);
    for (const [name, content] of Object.entries(files)) bench.write(name, content);
    prepare?.(bench.folder);
    bench.guard = new FileGuard(bench.folder);
    const profile = join(bench.home, 'profile');
    [bench.server, bench.browser] = await Promise.all([
      startEmbeddedVsCode(profile, VSIX, {
        settings: { ...SETTINGS, ...settings },
        keybindings,
        isTrusted,
        isInBrowser,
        args,
        extensions,
        builtIn: isLean ? LEAN.builtIn : undefined,
      }),
      launchBrowser(isLean ? LEAN.browserArgs : []),
    ]);
    const context = await bench.browser.newContext({
      viewport,
      deviceScaleFactor: scale,
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    bench.page = await context.newPage();
    bench.page.setDefaultTimeout(30_000);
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
    this.guard?.accept(name);
  }

  /** Declares that this test edits, saves, removes or otherwise changes these files, other than by `write`. */
  mayChange(...names) {
    this.guard.allow(names);
  }

  loaded() {
    return this.page.locator('.explorer-folders-view .monaco-list-row').first().waitFor({ timeout: 120_000 });
  }

  /** In a new profile the Explorer comes first, and a file opened before this gets the text editor. */
  async extensionIsKnown() {
    const entry = this.quickInput.getByRole('option', { name: /^Arboricx: Restart/ });
    for (const deadline = Date.now() + 120_000; Date.now() < deadline;) {
      await this.openPalette();
      await this.quickInput.locator('input[type=text]').fill('>Arboricx: Restart');
      const isListed = await entry.waitFor({ timeout: 1000 }).then(
        () => true,
        () => false,
      );
      await this.page.keyboard.press('Escape');
      // VS Code sets up custom editors when it is first idle, and such callbacks run in order.
      if (isListed) return this.page.evaluate(() => new Promise((resolve) => requestIdleCallback(() => resolve())));
    }
    throw new Error('VS Code did not find the extension.');
  }

  get quickInput() {
    return this.page.locator('.quick-input-widget:visible');
  }

  /** Types into the quick input and takes the row with this text. */
  async pick(text, row = text, options = {}) {
    await this.quickInput.locator('input[type=text]').fill(text, options);
    const whole = new RegExp(`^\\s*${literal(row)}$`);
    await clickInList(this.quickInput.locator('.label-name', { hasText: whole }).first(), options);
  }

  /** An editor that is still opening takes the keyboard, so a bare Escape may never reach the quick input. */
  async dismissQuickInput() {
    for (let tries = 0; tries < 5 && (await this.quickInput.count()); tries++) {
      const input = this.quickInput.locator('input[type=text]');
      await input.press('Escape', { timeout: 2000 }).catch(() => undefined);
      await this.quickInput.waitFor({ state: 'hidden', timeout: 2000 }).catch(() => undefined);
    }
  }

  /** Opens the quick input, for `pick`. */
  async openPalette() {
    await this.page.locator('.command-center-center').click();
  }

  /** An editor that is still opening takes the focus, which closes the palette. It is then opened again. */
  async command(title) {
    await this.openPalette();
    try {
      await this.pick(`>${title}`, title, { timeout: 10_000 });
    } catch {
      if (!(await this.quickInput.count())) await this.openPalette();
      await this.pick(`>${title}`, title);
    }
  }

  openFromExplorer(name) {
    return clickInList(this.explorerEntry(name), { clickCount: 2 });
  }

  /** Opens a binary file and returns its editor, with the keyboard in it. A new one is on Structure, whatever was last chosen. */
  async open(name) {
    const isNew = (await this.tab(name).count()) === 0;
    await this.openFromExplorer(name);
    await this.tab(name).and(this.page.locator('.active')).waitFor();
    const editor = await this.editor();
    const structure = editor.getByRole('tab', { name: 'Structure', selected: false });
    if (isNew && (await structure.count())) await structure.click();
    await editor.getByRole('grid').or(editor.locator('.placeholder')).waitFor();
    await editor.evaluate(() => document.querySelector('[role=grid]')?.focus());
    return editor;
  }

  textHasKeyboard() {
    return this.page.waitForFunction(() => document.activeElement.closest('.editor-instance .monaco-editor'));
  }

  tab(name) {
    // The current VS Code draws a name and its extension apart. A folder's name may follow, with no space.
    return this.page.locator('.tabs-container .tab', { hasText: new RegExp(`^\\s*${literal(name)}(?![. ])`) });
  }

  /** Waits until VS Code has noted the backup of this file's unsaved edits, so that they outlast a reload. */
  backedUp(name) {
    const folder = join(this.home, 'profile/data/data/User/Backups');
    const isNoted = async () => {
      const entries = await readdir(folder, { recursive: true });
      const notes = await Promise.all(entries.map((entry) => readFile(join(folder, entry), 'utf8').catch(() => '')));
      return notes.some((note) => note.includes(`/${name}"`));
    };
    return until(() => isNoted().catch(() => false), `VS Code made no backup of ${name}.`);
  }

  async reload() {
    await Promise.all([this.page.waitForEvent('load'), this.command('Developer: Reload Window')]);
    await this.loaded();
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

  /** Leaves no editor, dialog, panel or notification open, and discards unsaved edits. */
  async closeAll() {
    await this.dismissQuickInput();
    const { page } = this;
    if (await this.dialog.count()) await this.dialog.press('Escape');
    await page.keyboard.press('Escape');
    const tabs = page.locator('.tabs-container .tab');
    for (const label of await tabs.and(page.locator('.dirty')).allTextContents()) this.guard.noteUnsaved(label);
    if (await tabs.count()) await this.command('View: Close All Editors');
    while (await tabs.count()) {
      if (await this.dialog.count()) {
        // An edit may have been on its way when the tabs were looked at.
        this.guard.noteUnsaved(await this.dialog.innerText());
        await this.dialog.getByRole('button', { name: "Don't Save" }).click();
      }
      await page.waitForTimeout(50);
    }
    if (await page.locator('.notification-toast:visible').count())
      await this.command('Notifications: Clear All Notifications');
    if (await page.locator('.part.panel:visible').count()) await this.command('View: Toggle Panel Visibility');
  }

  async useTheme(theme) {
    await this.command('Preferences: Color Theme');
    await this.quickInput.getByPlaceholder(/Color Theme/).waitFor();
    await this.pick(theme);
  }

  /** Answers the dialog that asks for a file or folder. */
  async choosePath(name) {
    const input = this.quickInput.locator('input[type=text]');
    const rows = this.quickInput.locator('.monaco-list-row');
    const listed = async () => String(await rows.allTextContents());
    const folderOf = (path) => path.replace(/[^\\/]*$/, '');
    await rows.first().waitFor();
    const [suggested, before] = [await input.inputValue(), await listed()];
    await input.fill(this.path(name));
    // Until the dialog has listed another folder, its button only does that. Two folders may list the same, though.
    if (folderOf(suggested) !== folderOf(this.path(name)))
      await until(async () => (await listed()) !== before, '', 10_000).catch(() => undefined);
    await this.quickInput.getByRole('button', { name: /^(OK|Extract|Add|Save)$/ }).click();
  }

  get dialog() {
    return this.page.locator('.monaco-dialog-box');
  }

  notification(text) {
    return this.page.locator('.notification-list-item', { hasText: text }).first();
  }

  status() {
    return this.page
      .locator('[id$="arboricx.selection"]')
      .innerText()
      .then((text) => text.trim());
  }

  clipboard() {
    return this.page.evaluate(() => navigator.clipboard.readText());
  }
}
