// The five rules once more, by need, on a graph with holes.

import { APPLY, FORK, INDIRECT, LEAF, STEM } from '../../layout';
import { isTree, kindOf, leftOf, resolve, rightOf } from '../heap/cells';
import { HOLE, isGiven, isStatic, newNode, Node, nodeAt, Stuck } from './graph';

/** This also bounds the number of nodes, and with it the depth of every recursion over them. */
const MAX_STEPS = 1500;

let steps = 0;
/** A graph without holes has nothing to wait for, so its recursive calls are entered. */
let isClosed: bool = false;

export function resetSteps(hasHoles: bool): void {
  steps = 0;
  isClosed = !hasHoles;
}

export function stepsTaken(): i32 {
  return steps;
}

export function isBudgetSpent(): bool {
  return steps >= MAX_STEPS;
}

/** `fn arg`, reduced at once where `fn` is a constant or the identity, so that `x x` can be told by its addresses. */
function applied(fn: usize, arg: usize): usize {
  fn = resolve(fn);
  if (kindOf(fn) >= FORK && isTree(kindOf(fn))) {
    const test = resolve(leftOf(fn));
    if (kindOf(test) == LEAF) {
      steps += 1;
      return rightOf(fn);
    }
    if (kindOf(test) == STEM && isConstantMaker(resolve(leftOf(test)))) {
      steps += 2;
      return arg;
    }
  }
  return newNode(APPLY, fn, arg);
}

/** Whether this is `△ △`. */
function isConstantMaker(reference: usize): bool {
  return kindOf(reference) == STEM && kindOf(resolve(leftOf(reference))) == LEAF;
}

function distribute(node: Node): void {
  const fn = resolve(node.left);
  const z = node.right;
  node.become(APPLY, applied(leftOf(resolve(leftOf(fn))), z), applied(rightOf(fn), z));
  steps++;
}

function awaitTree(node: Node, awaited: usize): void {
  node.stuck = Stuck.OnUnknownTree;
  node.awaited = awaited;
}

function triage(node: Node, test: usize, y: usize): void {
  const z = evaluate(node.right);
  if (!isTree(kindOf(z))) {
    // A frame keeps only the address of a tree that was given. It must not forget that this one is a fork.
    if (!isStatic(test) && isGiven(test)) node.left = newNode(FORK, newNode(FORK, leftOf(test), rightOf(test)), y);
    awaitTree(node, z);
    return;
  }
  if (kindOf(z) == LEAF) node.become(INDIRECT, leftOf(test), 0);
  else if (kindOf(z) == STEM) node.become(APPLY, rightOf(test), leftOf(z));
  else node.become(APPLY, newNode(APPLY, y, leftOf(z)), rightOf(z));
  steps++;
}

/** Applies one rule to an application of a fork, or says why not. */
function applyFork(node: Node, fn: usize): void {
  const test = evaluate(leftOf(fn));
  if (!isTree(kindOf(test))) awaitTree(node, test);
  else if (kindOf(test) == LEAF) {
    node.become(INDIRECT, rightOf(fn), 0);
    steps++;
  } else if (kindOf(test) != STEM) triage(node, test, rightOf(fn));
  else if (!isClosed && fn == resolve(node.right)) node.stuck = Stuck.OnRecursion;
  else distribute(node);
}

/** Reduces in place to a tree, a hole, or an application that is stuck. */
export function evaluate(reference: usize): usize {
  reference = resolve(reference);
  while (kindOf(reference) == APPLY && nodeAt(reference).stuck == Stuck.NotTried) {
    const node = nodeAt(reference);
    const fn = evaluate(node.left);
    const kind = kindOf(fn);
    if (kind == APPLY) {
      node.stuck = nodeAt(fn).stuck;
      node.awaited = nodeAt(fn).awaited;
    } else if (kind == HOLE) node.stuck = Stuck.OnUnknownFunction;
    else if (kind == LEAF) node.become(STEM, node.right, 0);
    else if (kind == STEM) node.become(FORK, leftOf(fn), node.right);
    else if (isBudgetSpent()) node.stuck = Stuck.OnBudget;
    else applyFork(node, fn);
    reference = resolve(reference);
  }
  return reference;
}

/** Whether this is the `f a` of a stuck `f a b c`. In a recursive call that is the `x x`. */
export function isInnermost(reference: usize): bool {
  return kindOf(resolve(leftOf(reference))) != APPLY;
}

/**
 * Enters a recursive call, provided that nothing is known about its arguments. Every call of the function then unfolds
 * to the same graph, so there are only so many shapes.
 */
export function unfold(call: usize): void {
  if (kindOf(call) != APPLY || nodeAt(call).stuck != Stuck.OnRecursion) return;
  let head = call;
  for (; !isInnermost(head); head = resolve(leftOf(head))) {
    const argument = resolve(rightOf(head));
    if (isStatic(argument) || !isGiven(argument)) return;
  }
  for (let part = call; part != head; part = resolve(leftOf(part))) nodeAt(part).stuck = Stuck.NotTried;
  nodeAt(head).stuck = Stuck.NotTried;
  distribute(nodeAt(head));
}

/**
 * Reduces the parts of a graph ahead of need, so that what is left to allocate is small and holds no dead references.
 * The branches of a triage wait: only one will be taken, and its frame's template will see to it.
 */
export function reduceParts(reference: usize): void {
  reference = evaluate(reference);
  if (isGiven(reference) || nodeAt(reference).hasReducedParts) return;
  const node = nodeAt(reference);
  node.hasReducedParts = true;
  const hasBranches = node.stuck == Stuck.OnUnknownTree && isInnermost(reference);
  if (!hasBranches) reduceParts(node.left);
  if (node.kind != STEM) reduceParts(node.right);
}
