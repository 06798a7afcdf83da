// Most definitions in a module are applications that take a few steps to become a function. The specialiser sees only
// into static trees, so these are reduced ahead of need.

import { APPLY, CELL_BYTES, INDIRECT } from '../../layout';
import { leftOf, makeHeader, resolve, rightOf, writePair } from '../heap/cells';
import { isCodeSpaceFull } from './code-space';
import { machine } from '../heap/memory';
import { isStatic, newNode, resetNodes } from './graph';
import { sortTopologically } from './partition';
import { reduceParts, isBudgetSpent, resetSteps, stepsTaken } from './symbolic';

/** For all the applications together. It keeps a term with very many from delaying the checks of the limits. */
const MAX_STEPS = 1 << 20;

/** The static normal form of an application of one static tree to another, or 0 if that is far to go. */
function folded(fn: usize, arg: usize): usize {
  resetNodes();
  resetSteps(false);
  const root = newNode(APPLY, fn, arg);
  reduceParts(root);
  if (isBudgetSpent()) return 0;
  const tree = sortTopologically(root);
  return isStatic(tree) ? tree : 0;
}

/** Folds what it can of the applications that the host wrote, which lie children first in the old space. */
export function foldApplications(): void {
  let steps = 0;
  for (
    let cell = machine.youngEnd;
    cell < machine.oldEnd && steps < MAX_STEPS && !isCodeSpaceFull();
    cell += CELL_BYTES
  ) {
    const fn = resolve(leftOf(cell));
    const arg = resolve(rightOf(cell));
    if (max(fn, arg) >= machine.staticEnd) continue;
    const tree = folded(fn, arg);
    steps += stepsTaken() + 1;
    if (tree != 0) writePair(cell, makeHeader(INDIRECT, 1, 0), tree);
  }
}
