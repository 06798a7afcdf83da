// Decides which nodes of a reduced graph become cells or frames of their own. The others go into their owner's shape.

import { APPLY, FORK, INDIRECT, LEAF, STEM } from '../../layout';
import { isTree, kindOf, leftOf, resolve, rightOf } from '../heap/cells';
import { isGiven, isStatic, newHole, Node, nodeAt, Role, Stuck } from './graph';
import { internConstant } from '../heap/static-index';
import { isInnermost } from './symbolic';
import { operand } from './templates';

// Owners that are not nodes.
const NOBODY: usize = 0;
const TEMPLATE: usize = 1;
const SEVERAL: usize = 2;

/** The head of the list that `sortTopologically` is making. */
let listed: usize = 0;

/** Links the nodes that have to be built, so that each comes before its children. Trees without holes become static. */
export function sortTopologically(reference: usize): usize {
  reference = resolve(reference);
  if (isGiven(reference) || nodeAt(reference).isListed) return reference;
  const node = nodeAt(reference);
  node.left = sortTopologically(node.left);
  if (node.kind != STEM) node.right = sortTopologically(node.right);
  if (node.kind != APPLY && isStatic(node.left) && isStatic(node.right)) {
    const constant = internConstant(node.left, node.right);
    if (constant != 0) {
      node.become(INDIRECT, constant, 0);
      return constant;
    }
  }
  node.isListed = true;
  node.nextListed = listed;
  listed = reference;
  return reference;
}

function claim(child: usize, owner: usize): void {
  if (isGiven(child)) return;
  const node = nodeAt(child);
  // A closure may be applied many times, so work inside it would be repeated.
  const isRepeatable = node.kind == APPLY && owner > SEVERAL && nodeAt(owner).role == Role.Closure;
  node.owner = !isRepeatable && (node.owner == NOBODY || node.owner == owner) ? owner : SEVERAL;
}

/** Whether this looks like `△ (△ f) g` for some function f. Data rarely does, and is only slower if it does. */
function isFunction(node: Node): bool {
  if (node.kind != FORK || kindOf(node.left) != STEM) return false;
  const inner = kindOf(resolve(leftOf(node.left)));
  return inner != LEAF && isTree(inner);
}

/** Keeps the arguments of a recursive call out of its shape, so that it can be unfolded. */
function separateArguments(call: usize): void {
  for (; !isInnermost(call); call = leftOf(call)) {
    if (isStatic(rightOf(call))) nodeAt(call).right = newHole(operand(0, rightOf(call)));
    claim(rightOf(call), SEVERAL);
  }
}

function controlRole(node: Node): Role {
  if (node.stuck == Stuck.OnUnknownTree) return Role.Frame;
  return node.stuck == Stuck.OnUnknownFunction ? Role.Push : Role.Call;
}

/** What the machine evaluates after it has pushed this frame or argument. */
export function controlAfter(node: Node): usize {
  return node.role == Role.Frame ? node.awaited : node.left;
}

/** Gives each node its role and owner. Returns the root, which heads the list unless it is given. */
export function partition(root: usize): usize {
  listed = 0;
  root = sortTopologically(root);
  // The chain of nodes that are needed at once. As long as nothing else refers to them, they need no cell to update.
  let control = root;
  let controlOwner = TEMPLATE;
  claim(root, TEMPLATE);

  for (let reference = listed; reference != 0; reference = nodeAt(reference).nextListed) {
    const node = nodeAt(reference);
    if (reference == control && node.kind == APPLY && node.owner == controlOwner) {
      node.role = controlRole(node);
      control = node.role == Role.Call ? 0 : controlAfter(node);
      controlOwner = reference;
    } else if (reference == control || node.owner == SEVERAL) {
      node.role = isFunction(node) ? Role.Closure : Role.Cell;
    }

    if (node.role != Role.Inside) node.owner = reference;
    if (node.role != Role.Inside && node.kind == APPLY && node.stuck == Stuck.OnRecursion) separateArguments(reference);
    const isPlain = node.role == Role.Cell && node.kind != APPLY;
    claim(node.left, isPlain ? SEVERAL : node.owner);
    if (node.kind != STEM) claim(node.right, isPlain || node.role == Role.Push ? SEVERAL : node.owner);
  }
  return root;
}
