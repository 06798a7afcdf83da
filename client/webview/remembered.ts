import { effect, signal, type Signal } from '@preact/signals';
import { vscode } from './host';

/** A signal that VS Code keeps for this editor across a window reload. */
export function remembered<T>(key: string, initial: T): Signal<T> {
  const value = signal((vscode.getState()?.[key] as T | undefined) ?? initial);
  effect(() => void vscode.setState({ ...vscode.getState(), [key]: value.value }));
  return value;
}
