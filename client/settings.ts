import { ConfigurationTarget, workspace, type Uri } from 'vscode';
import { MAX_MEMORY_MIB, type LimitName, type Limits } from '../shared/calculus/limits';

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

export function configuredKeyFile(): string | undefined {
  return workspace.getConfiguration('arboricx.escx').get<string>('publicKeyFile') || undefined;
}
