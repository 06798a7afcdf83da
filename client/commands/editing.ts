import { commands, workspace, type Disposable } from 'vscode';
import { followRenames } from '../editor/renames';
import { command, viewCommand, type Services } from '../services';

/** Typing and pasting are a mode. The title bar shows one of two buttons for it. */
export function editingCommands(services: Services): Disposable[] {
  const { editors } = services;
  let shown: string | undefined;
  return [
    viewCommand(services, 'toggleEditing', ({ document }) => document.setEditing(!document.editState.isEditing)),
    viewCommand(services, 'stopEditing', ({ document }) => document.setEditing(false)),
    ...(['undo', 'redo'] as const).map((step) =>
      command(step, () => editors.active?.step(step) ?? commands.executeCommand(step)),
    ),
    editors.onDidChange(() => {
      const { editState: state, state: file } = editors.active?.document ?? {};
      const mode =
        !state || state.readOnly || file?.phase === 'unreadable' ? 'unavailable' : state.isEditing ? 'on' : 'off';
      if (mode !== shown) void commands.executeCommand('setContext', 'arboricx.editing', (shown = mode));
    }),
    workspace.onDidChangeConfiguration((event) => {
      if (!['files', 'arboricx.editing'].some((section) => event.affectsConfiguration(section))) return;
      for (const document of editors.all) void document.checkAccess();
    }),
    ...followRenames(editors),
  ];
}
