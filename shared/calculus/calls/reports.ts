// The data that `--json` prints, which library/types.ts describes. It is released, so it is kept apart from the engine's own.
import type { LimitName } from '../limits';
import type { Call, CallNode, CallTree } from './call-tree';
import type { Outcome } from './drive';
import type { FunctionCost, Profile } from './profile';

interface RunData {
  readonly steps: number;
  readonly stopped?: LimitName | 'cancelled';
}

interface CallData {
  readonly name: string;
  readonly parameters: readonly string[];
  readonly arguments: readonly string[];
  readonly result: string;
  readonly unmatched?: string;
  readonly steps?: number;
  readonly callCount?: number;
  readonly calls?: readonly CallData[];
}

interface CallsData extends RunData {
  readonly calls: readonly CallData[];
}

interface ProfileData extends RunData {
  readonly functions: readonly FunctionCost[];
}

export function runData({ steps, ending }: Outcome): RunData {
  return ending === 'finished' ? { steps } : { steps, stopped: ending };
}

export function callData({ name, parameters, arguments: given, result, unmatched }: Call): CallData {
  return { name, parameters, arguments: given, result, ...(unmatched !== undefined && { unmatched }) };
}

export function treeData(tree: CallTree): CallsData {
  const nodeData = (call: CallNode): CallData => ({
    ...callData(call),
    steps: call.steps,
    callCount: call.callCount,
    calls: call.calls.map(nodeData),
  });
  return { ...runData(tree), calls: tree.calls.map(nodeData) };
}

export function profileData(profile: Profile): ProfileData {
  const functions = profile.functions.map(({ name, calls, self, total }) => ({ name, calls, self, total }));
  return { ...runData(profile), functions };
}
