// The data that `--json` prints and the library gives. It is released, so it is kept apart from the engine's own.
import type { LimitName } from '../limits';
import type { Call, CallNode, CallTree } from './call-tree';
import type { Outcome } from './drive';
import type { FunctionCost, Profile } from './profile';

export interface RunData {
  /** By the plain rules. */
  readonly steps: number;
  /** Why the run is incomplete, if it is. */
  readonly stopped?: LimitName | 'cancelled';
}

export interface CallData {
  readonly name: string;
  /** Empty where they have no names. */
  readonly parameters: readonly string[];
  readonly arguments: readonly string[];
  readonly result: string;
  /** The first value for which a case in its own code had no arm. */
  readonly unmatched?: string;
  /** This and the next two are in a tree only. It includes the calls within it. */
  readonly steps?: number;
  /** How many calls it made itself, of which `calls` has those within the depth. */
  readonly callCount?: number;
  readonly calls?: readonly CallData[];
}

export interface CallsData extends RunData {
  readonly calls: readonly CallData[];
}

export interface ProfileData extends RunData {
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
