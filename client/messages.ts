import { CancellationError, ProgressLocation, window, type CancellationToken, type Progress } from 'vscode';
import { withoutIcons } from '../shared/bytes/text';

/** Notifications and prompts turn `[text](command:…)` into a link. Text from a file must stay text. */
export function plain(text: string): string {
  return withoutIcons(text).replaceAll('](', ']\u2060(');
}

export function showError(error: unknown): void {
  if (!(error instanceof CancellationError))
    void window.showErrorMessage(plain(error instanceof Error ? error.message : String(error)));
}

export async function confirm(question: string, detail: string, action: string): Promise<boolean> {
  return (await window.showWarningMessage(plain(question), { modal: true, detail: plain(detail) }, action)) === action;
}

export function withProgress<T>(
  title: string,
  work: (token: CancellationToken, progress: Progress<{ message?: string; increment?: number }>) => Promise<T>,
): Thenable<T> {
  return window.withProgress(
    { location: ProgressLocation.Notification, title: plain(title), cancellable: true },
    (progress, token) => work(token, progress),
  );
}
