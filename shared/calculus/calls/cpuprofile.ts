import type { StackCost } from './profile';

/** Lines and columns count from 0. */
export interface SourcePlace {
  readonly url: string;
  readonly line: number;
  readonly column: number;
}

/** The `Profile` of the Chrome DevTools Protocol, in which a step stands for a microsecond. */
export function cpuProfile(stacks: readonly StackCost[], placeOf: (definition: number) => SourcePlace | undefined) {
  const children = stacks.map((): number[] => []);
  // Ids count from 1, and viewers hide the root, so the expression is the second node.
  const idOf = (stack: number) => stack + 2;
  stacks.forEach(({ parent }, stack) => children[parent]?.push(idOf(stack)));
  const frame = (functionName: string, place?: SourcePlace) => ({
    functionName,
    scriptId: '0',
    url: place?.url ?? '',
    lineNumber: place?.line ?? -1,
    columnNumber: place?.column ?? -1,
  });
  const nodes = [
    { id: 1, callFrame: frame('(root)'), hitCount: 0, children: [idOf(0)] },
    ...stacks.map(({ name, definition, self }, stack) => ({
      id: idOf(stack),
      callFrame: frame(name, definition < 0 ? undefined : placeOf(definition)),
      hitCount: self > 0 ? 1 : 0,
      children: children[stack]!,
    })),
  ];

  // A sample lasts until the next. In depth-first order, the samples of a stack and of those above it are adjacent.
  const samples: number[] = [];
  const timeDeltas = [0];
  for (const pending = [idOf(0)]; pending.length > 0;) {
    const id = pending.pop()!;
    const { self } = stacks[id - 2]!;
    for (const child of children[id - 2]!.toReversed()) pending.push(child);
    if (self === 0) continue;
    samples.push(id);
    timeDeltas.push(self);
  }
  samples.push(samples.at(-1) ?? idOf(0));
  return { nodes, startTime: 0, endTime: stacks[0]!.total, samples, timeDeltas };
}
