// The data that `--json` prints and the library gives. It is released, so it is kept apart from the engine's own.
import type { Call, CallNode, CallTree } from '../calculus/calls/call-tree';
import type { Outcome } from '../calculus/calls/drive';
import type { Profile } from '../calculus/calls/profile';
import type {
  Call as CallData,
  Calls as CallsData,
  Profile as ProfileData,
  WatchedRun as RunData,
} from '../library/types';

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
