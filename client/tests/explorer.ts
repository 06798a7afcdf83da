import {
  CancellationTokenSource,
  Disposable,
  EventEmitter,
  TestRunProfileKind,
  TestRunRequest,
  tests,
  workspace,
  type CancellationToken,
  type TestItem,
  type TextDocument,
  type Uri,
} from 'vscode';
import { isDerived } from '../../shared/protocol/sources';
import { showError } from '../messages';
import { SOURCE_LANGUAGES } from '../server';
import { command, type Services } from '../services';
import { accept } from './accept';
import { TestItems } from './items';
import { TestRuns } from './runs';

/** Lets a burst of keystrokes or of file events end. */
const DELAY_MS = 150;

const isSource = ({ languageId, uri }: TextDocument) =>
  SOURCE_LANGUAGES.includes(languageId) && !isDerived(uri.toString());

/** Expect tests in the Test Explorer and the gutter. Nothing is watched until a source or the Testing view is opened. */
export function testExplorer({ server }: Services): Disposable {
  const controller = tests.createTestController('arboricx', 'Tree Calculus');
  const items = new TestItems(controller, server);
  const runs = new TestRuns(controller, server, items);
  const changes = new EventEmitter<'begun' | 'listed'>();
  let watching: Disposable | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let hasMoved = false;

  function syncSoon(mayHaveMoved: boolean): void {
    watching ??= watch();
    hasMoved ||= mayHaveMoved;
    changes.fire('begun');
    clearTimeout(timer);
    timer = setTimeout(() => {
      // A run says what is wrong with the server.
      items.sync(hasMoved).then(
        () => changes.fire('listed'),
        () => undefined,
      );
      hasMoved = false;
    }, DELAY_MS);
  }

  /** When a folder is moved or deleted, only the folder is reported, so every name counts. */
  function watch(): Disposable {
    const watcher = workspace.createFileSystemWatcher('**/*');
    const moved = ({ path }: Uri) => {
      if (!/\/(\.git|node_modules)\//.test(path)) syncSoon(true);
    };
    return Disposable.from(
      watcher,
      watcher.onDidCreate(moved),
      watcher.onDidDelete(moved),
      watcher.onDidChange((uri) => /\.(tree|lamb|dag|arboricx)$/i.test(uri.path) && moved(uri)),
      workspace.onDidRenameFiles(() => syncSoon(true)),
      workspace.onDidChangeWorkspaceFolders(() => syncSoon(true)),
      workspace.onDidChangeTextDocument(({ document }) => isSource(document) && syncSoon(false)),
      workspace.onDidCloseTextDocument((document) => isSource(document) && syncSoon(false)),
      workspace.onDidChangeConfiguration((event) => event.affectsConfiguration('arboricx.lamb') && syncSoon(true)),
    );
  }

  /** A new change ends the run that the last one started. What that had not finished is then still changed. */
  function runContinuously({ include, exclude, profile: chosen }: TestRunRequest, stopped: CancellationToken): void {
    let latest = new CancellationTokenSource();
    const listener = changes.event((stage) => {
      latest.cancel();
      if (stage === 'begun') return;
      const { token } = (latest = new CancellationTokenSource());
      runs
        .run(new TestRunRequest(include, exclude, chosen, true), items.leavesOf(include, exclude), token)
        .catch(showError);
    });
    stopped.onCancellationRequested(() => {
      listener.dispose();
      latest.cancel();
    });
    syncSoon(true);
  }

  controller.resolveHandler = controller.refreshHandler = () => {
    watching ??= watch();
    return items.sync(true);
  };
  const profile = controller.createRunProfile('Run', TestRunProfileKind.Run, async (request, token) => {
    if (request.continuous) runContinuously(request, token);
    else {
      await items.sync(request.include === undefined);
      await runs.run(request, items.leavesOf(request.include, request.exclude), token);
    }
  });
  profile.supportsContinuousRun = true;

  const opened = (document: TextDocument) => {
    if (isSource(document)) syncSoon(false);
  };
  workspace.textDocuments.forEach(opened);
  return Disposable.from(
    controller,
    changes,
    workspace.onDidOpenTextDocument(opened),
    // From a message the argument is `{test, message}`, and from the tree or the gutter the item itself.
    command('acceptResult', async (argument) => {
      const item =
        argument === undefined ? undefined : ((argument as { test?: TestItem }).test ?? (argument as TestItem));
      const failed = items.leavesOf(item && [item]).flatMap((test) => {
        const result = runs.results.get(test);
        return result?.actual === undefined ? [] : [[test, result] as const];
      });
      if (!(await accept(server, failed))) return;
      await items.sync(false);
      const accepted = failed.map(([test]) => test);
      await runs.run(
        new TestRunRequest(accepted, undefined, profile, false, true),
        items.leavesOf(accepted),
        new CancellationTokenSource().token,
      );
    }),
    {
      dispose() {
        clearTimeout(timer);
        watching?.dispose();
      },
    },
  );
}
