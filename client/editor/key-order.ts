import { commands } from 'vscode';
import { oneAtATime } from './turns';

/**
 * Keeps the edits, saves and undos of one file in the order in which they were asked for. By itself, VS Code drops an
 * undo that comes while the last one is on its way to us, and lets it overtake an edit that is on its way from us.
 */
export class KeyOrder {
  private readonly inTurn = oneAtATime();
  private isVsCodeBehind = false;

  change(work: () => Promise<void>): Promise<void> {
    return this.inTurn(() => {
      this.isVsCodeBehind = true;
      return work();
    });
  }

  /** VS Code's command acts on whatever has the keyboard, so `isMeant` is asked at the last moment. */
  step(command: 'undo' | 'redo', isMeant: () => boolean): Promise<void> {
    return this.inTurn(async () => {
      if (this.isVsCodeBehind) await commands.executeCommand('noop');
      this.isVsCodeBehind = false;
      if (isMeant()) await commands.executeCommand(command);
    });
  }
}
