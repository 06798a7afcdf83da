import { ConfigurationTarget, workspace, type Uri } from 'vscode';
import { MAX_MEMORY_MIB, type LimitName, type Limits } from '../shared/calculus/limits';
import type { ServerNotifications } from '../shared/protocol/server';

const evaluation = () => workspace.getConfiguration('arboricx.evaluation');

export function configuredLimits(): Limits {
  const limit = (name: LimitName) => {
    const value = evaluation().get(name);
    return typeof value === 'number' && value >= 0 ? value : evaluation().inspect<number>(name)!.defaultValue!;
  };
  return {
    maxSteps: limit('maxSteps'),
    maxMemoryMiB: Math.min(limit('maxMemoryMiB'), MAX_MEMORY_MIB),
    timeoutSeconds: limit('timeoutSeconds'),
  };
}

/** Changes the setting where it takes effect. */
export function configureLimit(name: LimitName, value: number): Thenable<void> {
  const isInWorkspace = evaluation().inspect(name)?.workspaceValue !== undefined;
  return evaluation().update(name, value, isInWorkspace ? ConfigurationTarget.Workspace : ConfigurationTarget.Global);
}

export function isEditingAlwaysOn(uri: Uri): boolean {
  return workspace.getConfiguration('arboricx.editing', uri).get('alwaysOn') === true;
}

export function settingsForServer(): ServerNotifications['configure'] {
  const text = (name: string) => workspace.getConfiguration('arboricx').get<string>(name) || undefined;
  return {
    publicKeyFile: text('escx.publicKeyFile'),
    lambRoot: text('lamb.root'),
    lambCompiler: text('lamb.compiler'),
  };
}
