// Runs inside the extension host: of the embedded VS Code in `npm test`, and of the desktop in `npm run test:desktop`.
import assert from 'node:assert/strict';
import { setTimeout as delay } from 'node:timers/promises';
import * as vscode from 'vscode';

const { commands, languages, Uri, window, workspace } = vscode;
const inWorkspace = (name) => Uri.joinPath(workspace.workspaceFolders[0].uri, name);
const codes = (uri) => languages.getDiagnostics(uri).map(({ code }) => code);

async function eventually(read, expected) {
  for (let tries = 0; tries < 600 && JSON.stringify(await read()) !== JSON.stringify(expected); tries++)
    await delay(50);
  assert.deepEqual(await read(), expected);
}

const TESTS = {
  async 'a bundle opens in our editor by default, and has diagnostics until it is closed'() {
    const uri = inWorkspace('partial.arboricx');
    await commands.executeCommand('vscode.open', uri);
    await eventually(() => window.tabGroups.activeTabGroup.activeTab?.input.viewType, 'arboricx.editor');
    await eventually(() => codes(uri), ['closure-not-complete']);
    await commands.executeCommand('workbench.action.closeAllEditors');
    await eventually(() => codes(uri), []);
  },

  async 'every command in the manifest is registered'() {
    const { contributes } = vscode.extensions.getExtension('arboricx.arboricx').packageJSON;
    const registered = await commands.getCommands();
    assert.deepEqual(
      contributes.commands.filter(({ command }) => !registered.includes(command)),
      [],
    );
  },

  async 'the listing has hover, definitions, symbols and folding'() {
    await commands.executeCommand('arboricx.openListing', inWorkspace('id.arboricx'));
    const { document } = window.activeTextEditor;
    assert.equal(document.languageId, 'arboricx-listing');
    const ask = (provider, ...args) =>
      commands.executeCommand(`vscode.execute${provider}Provider`, document.uri, ...args);
    const reference = document.positionAt(document.getText().indexOf('#25545c04') + 1);
    assert.match((await ask('Hover', reference))[0].contents[0].value, /25545c04c30c8e1d/);
    assert.match(document.lineAt((await ask('Definition', reference))[0].range.start).text, /#25545c04 fork/);
    assert.deepEqual(
      (await ask('DocumentSymbol')).map(({ name }) => name),
      ['header', 'directory', 'manifest', 'nodes'],
    );
    assert.ok((await ask('FoldingRange')).length > 4);
  },

  async 'a file of a virtual file system is verified, and followed when it changes'() {
    const uri = Uri.parse('memory:/folder/a.arboricx');
    const changes = new vscode.EventEmitter();
    let content = await workspace.fs.readFile(inWorkspace('partial.arboricx'));
    const provider = {
      onDidChangeFile: changes.event,
      watch: () => new vscode.Disposable(() => undefined),
      stat: () => ({ type: vscode.FileType.File, ctime: 0, mtime: Date.now(), size: content.length }),
      readFile: () => content,
      ...Object.fromEntries(
        ['readDirectory', 'createDirectory', 'writeFile', 'delete', 'rename'].map((name) => [name, () => []]),
      ),
    };
    const registration = workspace.registerFileSystemProvider('memory', provider, { isReadonly: true });
    await commands.executeCommand('vscode.open', uri);
    await eventually(() => codes(uri), ['closure-not-complete']);
    content = content.subarray(0, 20);
    changes.fire([{ type: vscode.FileChangeType.Changed, uri }]);
    await eventually(() => codes(uri), ['header-truncated']);
    await commands.executeCommand('workbench.action.closeAllEditors');
    registration.dispose();
  },

  async 'the server is restarted while it starts, and again while it stops'() {
    const restart = () => commands.executeCommand('arboricx.restartServer');
    const uri = inWorkspace('partial.arboricx');
    await commands.executeCommand('vscode.open', uri);
    await Promise.all([restart(), restart().then(restart), restart()]);
    await eventually(() => codes(uri), ['closure-not-complete']);
  },

  // The protocol tests hold the server to this with 200 bundles.
  async 'opening and closing bundles in quick succession leaves no diagnostics or tabs behind'() {
    const content = await workspace.fs.readFile(inWorkspace('partial.arboricx'));
    for (let index = 0; index < 12; index++) {
      const uri = inWorkspace(`many/${index}.arboricx`);
      await workspace.fs.writeFile(uri, content);
      await commands.executeCommand('vscode.open', uri);
      if (index % 4 === 0) await eventually(() => codes(uri), ['closure-not-complete']);
      await commands.executeCommand('workbench.action.closeActiveEditor');
    }
    await eventually(() => languages.getDiagnostics().flatMap(([, diagnostics]) => diagnostics), []);
    await eventually(() => window.tabGroups.activeTabGroup.tabs.length, 0);
  },
};

export async function run() {
  for (const [name, test] of Object.entries(TESTS)) {
    await test().catch((error) => Promise.reject(new Error(`${name}: ${error.stack}`)));
    await commands.executeCommand('workbench.action.closeAllEditors');
    console.log(`passed: ${name}`);
  }
}
