import { CancellationError, commands, window, type Disposable } from 'vscode';
import { counted } from '../../shared/bytes/quantity';
import { firstError, isValid, verdict } from '../../shared/inspection/finding';
import { ANY_FORMAT_GLOB, findInWorkspace, nameOf } from '../files';
import { plain, withProgress } from '../messages';
import { command, targetFile, type Services } from '../services';

const SHOW_PROBLEMS = 'Show Problems';

export function verifyCommands(services: Services): Disposable[] {
  return [
    command('verify', (target) => verify(services, target)),
    command('verifyAll', () => verifyAll(services)),
    command('restartServer', () => services.server.restart()),
  ];
}

async function verify(services: Services, target: unknown): Promise<void> {
  const uri = await targetFile(services, target, ANY_FORMAT_GLOB, 'Select a file to verify');
  if (!uri) return;
  const { formatTitle, dialect, findings } = await withProgress(`Verifying ${nameOf(uri)}`, (token) =>
    services.server.request('verify', { uri: uri.toString() }, { token }),
  );
  const fault = firstError(findings);
  report(
    `${nameOf(uri)}: ${verdict(formatTitle, findings)}${dialect ? `, ${dialect.title}` : ''}. ${fault?.message ?? ''}`,
    fault === undefined,
    findings.length > 0,
  );
}

async function verifyAll({ server }: Services): Promise<void> {
  const invalid: string[] = [];
  const unreadable: string[] = [];
  const count = await withProgress('Verifying', async (token, progress) => {
    const uris = await findInWorkspace(ANY_FORMAT_GLOB);
    for (const [index, uri] of uris.entries()) {
      if (token.isCancellationRequested) throw new CancellationError();
      progress.report({
        message: plain(`${nameOf(uri)} (${index + 1} of ${uris.length})`),
        increment: 100 / uris.length,
      });
      try {
        if (!isValid((await server.request('verify', { uri: uri.toString() }, { token })).findings))
          invalid.push(nameOf(uri));
      } catch (error) {
        if (error instanceof CancellationError) throw error;
        unreadable.push((error as Error).message);
      }
    }
    return uris.length;
  });
  const valid = count - invalid.length - unreadable.length;
  const outcome = valid === count ? 'all are valid' : `${valid} valid, ${invalid.length} invalid`;
  const skipped = unreadable.length > 0 ? `, ${unreadable.length} unreadable. ${unreadable[0]!}` : '.';
  report(
    count === 0 ? 'The workspace has no bundles.' : `Verified ${counted(count, 'file')}: ${outcome}${skipped}`,
    valid === count,
    invalid.length > 0,
  );
}

function report(message: string, isGood: boolean, hasProblems: boolean): void {
  const actions = hasProblems ? [SHOW_PROBLEMS] : [];
  const shown = isGood
    ? window.showInformationMessage(plain(message), ...actions)
    : window.showErrorMessage(plain(message), ...actions);
  void shown.then((action) => action && commands.executeCommand('workbench.actions.view.problems'));
}
