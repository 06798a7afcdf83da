import { Range, Uri, window, workspace, WorkspaceEdit, type TestItem } from 'vscode';
import { fromBase64 } from '../../shared/bytes/base64';
import type { TestResult } from '../../shared/protocol/tests';
import { confirm } from '../messages';
import type { Server } from '../server';

/** Records what these tests last gave, as one edit that can be undone. */
export async function accept(server: Server, failed: readonly (readonly [TestItem, TestResult])[]): Promise<boolean> {
  if (failed.length === 0) throw new Error('There is no result to accept. Run a test that fails first.');
  const isOverTheirs = failed.some(
    ([, { isOurTranslation, expected, actual }]) => isOurTranslation && expected !== undefined && expected !== actual,
  );
  const detail =
    "The project has no compiler here, so this result comes from our own translation. The recorded one may come from the project's compiler.";
  if (isOverTheirs && !(await confirm('Replace the recorded result?', detail, 'Replace'))) return false;
  const edit = new WorkspaceEdit();
  for (const [test, { uri, id, actual, expected, output }] of failed) {
    // The server must count in the text that the edit will meet.
    await workspace.openTextDocument(test.uri!);
    const edits = actual === expected ? [] : await server.request('recordResult', { uri, id, actual: actual! });
    for (const {
      range: { start, end },
      newText,
    } of edits)
      edit.replace(test.uri!, new Range(start.line, start.character, end.line, end.character), newText);
    if (output) edit.createFile(Uri.parse(output.uri), { overwrite: true, contents: fromBase64(output.base64) });
  }
  if (!(await workspace.applyEdit(edit))) throw new Error('The result could not be recorded.');
  const [[first]] = failed as [readonly [TestItem, TestResult]];
  await window.showTextDocument(first.uri!, { selection: new Range(first.range!.start, first.range!.start) });
  return true;
}
