// What the commands, the jobs and the library use to watch a run.
import { mentionName, suggestion } from '../languages/tree/syntax/names';
import { positionOf } from '../languages/tree/syntax/source-error';
import type { Watched } from './watched';

export {
  callTree,
  eachCallOf,
  expressionOf,
  type Call,
  type CallNode,
  type CallTree,
} from '../calculus/calls/call-tree';
export { cpuProfile } from '../calculus/calls/cpuprofile';
export type { Outcome, Watch } from '../calculus/calls/drive';
export { profile, profileOf, type Profile } from '../calculus/calls/profile';
export { describeLimit } from '../calculus/limit-text';
export { callData, profileData, runData, treeData } from './call-reports';
export { mentionOf, watch, type Watched } from './watched';

/** Lines and columns count from 0. A bundle has none, but its helpers have nodes. */
export function placeOf(
  { program, origins }: Watched,
  definition: number,
): { file: string; input: number; name: string; line?: number; column?: number; node?: number } {
  const { input, name, offset, node } = origins[definition]!;
  const { name: file, text } = program.inputs()[input]!;
  if (text === undefined || offset === undefined) return { file, input, name, node };
  const { line, column } = positionOf(text, offset);
  return { file, input, name, line: line - 1, column: column - 1 };
}

/** Undefined if the program has a function of this name, even one that the run cannot reach. */
export function whyNoFunction({ program, subject }: Watched, name: string): string | undefined {
  const defined = program
    .inputs()
    .flatMap(({ module }) => module?.definitions.flatMap((found) => found.name ?? []) ?? []);
  const names = [...subject.functions.map((named) => named.name), ...defined];
  return names.includes(name) ? undefined : `no function ${mentionName(name)}.${suggestion(name, names)}`;
}
