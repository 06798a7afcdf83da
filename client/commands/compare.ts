import { commands, ProgressLocation, Range, Uri, window, workspace, type Disposable } from 'vscode';
import { contentUri } from '../../shared/protocol/uris';
import { BUNDLE_GLOB, findInWorkspace, nameOf, readIfPresent } from '../files';
import { gitApi, inWorkingTree } from '../git';
import { command, pickFile, targetFile, type Services } from '../services';

export function compareCommands(services: Services): Disposable[] {
  const chosen = (target: unknown) => targetFile(services, target, BUNDLE_GLOB, 'Select a bundle to compare');
  return [
    command('compare', async (target, selected) => {
      const pair = Array.isArray(selected) && selected.length === 2 ? (selected as Uri[]) : undefined;
      const left = pair?.[0] ?? (await chosen(target));
      if (!left) return;
      const others = async () =>
        (await findInWorkspace(BUNDLE_GLOB)).filter((uri) => uri.toString() !== left.toString());
      const right = pair?.[1] ?? (await pickFile(await others(), `Compare ${nameOf(left)} with`));
      if (right) await showDiff(left, right, `${nameOf(left)} ↔ ${nameOf(right)}`);
    }),
    command('compareWithHead', async (target) => {
      const shown = await chosen(target);
      if (!shown) return;
      const uri = inWorkingTree(shown);
      const committed = await atHead(uri);
      // Git may not have noticed yet that HEAD has moved under a diff that is still open.
      services.server.notify('touched', { uri: committed.toString() });
      await showDiff(committed, uri, `${nameOf(uri)} (HEAD ↔ Working Tree)`);
    }),
  ];
}

async function atHead(uri: Uri): Promise<Uri> {
  const api = await gitApi();
  if (!api) throw new Error('Git is not available. It needs to be installed and enabled, in a trusted workspace.');
  if (!api.getRepository(uri)) throw new Error(`${nameOf(uri)} is not in a Git repository that VS Code has open.`);
  const committed = api.toGitUri(uri, 'HEAD');
  if (!(await readIfPresent(committed))?.length) throw new Error(`${nameOf(uri)} is not in the last commit.`);
  return committed;
}

async function showDiff(left: Uri, right: Uri, title: string): Promise<void> {
  const sides = [left, right].map((uri) => Uri.parse(contentUri(uri.toString())));
  const [before, after] = await window.withProgress({ location: ProgressLocation.Window, title: 'Decompiling' }, () =>
    Promise.all(sides.map(async (uri) => (await workspace.openTextDocument(uri)).getText())),
  );
  const line = firstChangedLine(before!, after!);
  const selection = line === undefined ? undefined : new Range(line, 0, line, 0);
  await commands.executeCommand('vscode.diff', ...sides, title, { selection });
}

/** In a definition. The first change of all is often the hash of an export that only uses the changed one. */
function firstChangedLine(before: string, after: string): number | undefined {
  const definitionsOf = (text: string) => text.split('\n\n').map((block) => block.split('\n'));
  const headOf = (lines: string[]) => lines.find((line) => !line.startsWith('--'))?.split(' ', 1)[0];
  const old = new Map(definitionsOf(before).map((lines) => [headOf(lines), lines]));
  let start = 0;
  for (const lines of definitionsOf(after)) {
    const changed = lines.findIndex((line, i) => !line.startsWith('--') && line !== old.get(headOf(lines))?.[i]);
    if (changed >= 0 && lines[changed] !== '') return start + changed;
    start += lines.length + 1;
  }
  return undefined;
}
