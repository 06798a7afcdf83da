// Turns a finished run's cells into the nodes of a dag, in which equal trees are one node. It is here and not in the host
// because a short run is over before the engine has made such a loop in JavaScript fast.

import { LEAF_CELL, MOVED, STEM, WORD } from '../../layout';
import { kindOf, leftOf, resolve, rightOf, writePair } from './cells';
import { growTo } from './collector';
import { machine } from './memory';

const NONE = -1;
/** Added to the address of the parent, which takes the place of a cell's header while its children are numbered. */
const IS_STEM = 1;

/**
 * A node is filed under the later of its children, so most are found to be new without any search. Those under one child
 * form a digital search tree, by the bits of their other child.
 */
@unmanaged
class Node {
  left: i32 = 0;
  right: i32 = 0;
  parents: i32 = 0;
  onZero: i32 = 0;
  onOne: i32 = 0;
}

const NODE_BYTES = offsetof<Node>();

const ADDRESS_SPACE: u64 = u64(1) << 32;

/** The nodes are written above the heap. They do not count towards the memory limit, which is the run's. */
let start: usize = 0;
let count = 0;

function nodeAt(node: i32): Node {
  return changetype<Node>(start + node * NODE_BYTES);
}

/** NONE if the memory cannot grow. */
function add(left: i32, right: i32): i32 {
  if (!growTo(u64(start) + u64(count + 1) * NODE_BYTES, ADDRESS_SPACE)) return NONE;
  const node = nodeAt(count);
  node.left = left;
  node.right = right;
  node.parents = node.onZero = node.onOne = 0;
  return count++;
}

function nodeWith(left: i32, right: i32): i32 {
  let link = changetype<usize>(nodeAt(max(left, right))) + offsetof<Node>('parents');
  for (let key = (min(left, right) << 1) | i32(left < right); load<i32>(link) != 0; key >>>= 1) {
    const node = nodeAt(load<i32>(link));
    if (node.left == left && node.right == right) return load<i32>(link);
    link = changetype<usize>(node) + offsetof<Node>('onZero') + (key & 1) * WORD;
  }
  store<i32>(link, add(left, right));
  return load<i32>(link);
}

function enter(cell: usize, parent: usize): usize {
  store<usize>(cell, parent + (kindOf(cell) == STEM ? IS_STEM : 0));
  return cell;
}

/** Overwrites each cell with its node, children first and left before right. False if the memory cannot grow. */
function numberCells(root: usize): bool {
  for (let cell = kindOf(root) == MOVED ? 0 : enter(root, 0); cell != 0;) {
    const isStem = (load<usize>(cell) & IS_STEM) != 0;
    const left = resolve(leftOf(cell));
    const right = isStem ? left : resolve(rightOf(cell));
    if (kindOf(left) != MOVED) cell = enter(left, cell);
    else if (kindOf(right) != MOVED) cell = enter(right, cell);
    else {
      const node = nodeWith(i32(leftOf(left)), isStem ? NONE : i32(leftOf(right)));
      if (node == NONE) return false;
      const parent = load<usize>(cell) & ~IS_STEM;
      writePair(cell, MOVED, node);
      cell = parent;
    }
  }
  return true;
}

/**
 * Spoils the heap. Returns the number of nodes, of which the last is the root, or 0 if the memory cannot grow. The left
 * children of all then lie at `resultStart`, followed by the right ones.
 */
export function writeResult(): i32 {
  start = machine.oldEnd;
  count = 0;
  if (add(NONE, NONE) == NONE) return 0;
  writePair(LEAF_CELL, MOVED, 0);
  if (!numberCells(resolve(machine.cell))) return 0;
  // First to pairs, which makes room for the two lists.
  for (let node = 0; node < count; node++) writePair(start + node * 2 * WORD, nodeAt(node).left, nodeAt(node).right);
  for (let node = 0; node < count; node++) {
    store<usize>(resultStart() + node * WORD, load<usize>(start + node * 2 * WORD));
    store<usize>(resultStart() + (count + node) * WORD, load<usize>(start + node * 2 * WORD, WORD));
  }
  return count;
}

export function resultStart(): usize {
  return start + count * 2 * WORD;
}
