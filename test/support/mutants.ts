import fc from 'fast-check';
import { NONE } from '../../shared/calculus/dag';
import { DagBuilder } from '../../shared/calculus/dag-builder';
import { childrenFirst } from '../../shared/calculus/walk';

const graft = fc.record({ at: fc.noBias(fc.nat()), from: fc.noBias(fc.nat()), isLeft: fc.boolean() });

/** Each graft gives a node another child, from earlier in the same program. */
function mutate({ dag, exports }, place, grafts) {
  const { name, node: root } = exports[place % exports.length];
  const order = childrenFirst(dag, [root]);
  const [left, right] = [dag.left.slice(), dag.right.slice()];
  for (const { at, from, isLeft } of grafts) {
    const index = at % order.length;
    const side = isLeft || right[order[index]] === NONE ? left : right;
    if (index > 0) side[order[index]] = order[from % index];
  }
  const builder = new DagBuilder();
  const others = exports.filter((other) => other.name !== name && order.includes(other.node));
  const [mutant, ...nodes] = builder.addTrees([
    { dag: { left, right }, root },
    ...others.map(({ node }) => ({ dag, root: node })),
  ]);
  return {
    dag: builder.finish(),
    exports: [{ name, node: mutant }, ...others.map((other, i) => ({ name: other.name, node: nodes[i] }))],
  };
}

/**
 * An arbitrary: a library whose first export is a working program with one to three parts swapped, beside the exports
 * that it used. Random trees almost never get as far into a reading or a run as these do.
 */
export function mutants(...libraries) {
  return fc
    .tuple(fc.nat(libraries.length - 1), fc.noBias(fc.nat()), fc.array(graft, { minLength: 1, maxLength: 3 }))
    .map(([library, place, grafts]) => mutate(libraries[library], place, grafts));
}
