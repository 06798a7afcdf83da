import { commands, extensions, Uri, type Disposable } from 'vscode';
import { contentUri } from '../../shared/protocol/uris';
import { BUNDLE_GLOB, findInWorkspace, nameOf, readIfPresent } from '../files';
import { command, pickFile, targetFile, type Services } from '../services';

/** The little that we use of the built-in Git extension's API. */
interface GitExtension {
  readonly enabled: boolean;
  getAPI(version: 1): { getRepository(uri: Uri): object | null; toGitUri(uri: Uri, ref: string): Uri };
}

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
      const uri = await chosen(target);
      if (!uri) return;
      const committed = await atHead(uri);
      // HEAD may have moved under a diff that is still open.
      services.server.notify('touched', { uri: committed.toString() });
      await showDiff(committed, uri, `${nameOf(uri)} (HEAD ↔ Working Tree)`);
    }),
  ];
}

async function atHead(uri: Uri): Promise<Uri> {
  const git = await extensions.getExtension<GitExtension>('vscode.git')?.activate();
  if (!git?.enabled)
    throw new Error('Git is not available. It needs to be installed and enabled, in a trusted workspace.');
  const api = git.getAPI(1);
  if (!api.getRepository(uri)) throw new Error(`${nameOf(uri)} is not in a Git repository that VS Code has open.`);
  const committed = api.toGitUri(uri, 'HEAD');
  if (!(await readIfPresent(committed))?.length) throw new Error(`${nameOf(uri)} is not in the last commit.`);
  return committed;
}

function showDiff(left: Uri, right: Uri, title: string): Thenable<unknown> {
  return commands.executeCommand(
    'vscode.diff',
    Uri.parse(contentUri(left.toString())),
    Uri.parse(contentUri(right.toString())),
    title,
  );
}
