// The graph that the specialiser reduces. A reference is the address of a node or of a static cell: a node starts like
// a cell, so both are read with the same functions.

import { ANSWER } from '../../layout';
import { NODES, NODES_END } from '../heap/memory';
import { Operand } from './templates';

/** The kind of a node that stands for a cell of which nothing is known until the template runs. */
export const HOLE = ANSWER + 1;

/** Why an application cannot be reduced further. */
export enum Stuck {
  NotTried,
  /** It applies a hole. */
  OnUnknownFunction,
  /** A rule has to look inside the node `awaited`. */
  OnUnknownTree,
  /** It applies a function to itself, which is how recursion comes about. Unfolding that would not end. */
  OnRecursion,
  OnBudget,
}

/** What a node turns into. */
export enum Role {
  /** Part of its owner's shape. */
  Inside,
  /** A plain stem or fork, or a thunk. */
  Cell,
  Closure,
  Call,
  /** A frame that waits for the node `awaited`. */
  Frame,
  /** Its argument goes on the stack, and its function is evaluated next. */
  Push,
}

@unmanaged
export class Node {
  kind: i32 = 0;
  left: usize = 0;
  right: usize = 0;
  /** Not 0 once the node has a cell, as holes have from the start. */
  cell: Operand = 0;

  stuck: Stuck = Stuck.NotTried;
  awaited: usize = 0;
  hasReducedParts: bool = false;

  isListed: bool = false;
  nextListed: usize = 0;
  role: Role = Role.Inside;
  /** The node whose cell or frame holds this one. */
  owner: usize = 0;
  /** The last node whose shape took this one in, and what it is called there. */
  capturedBy: usize = 0;
  captured: Operand = 0;

  become(kind: i32, left: usize, right: usize): void {
    this.kind = kind;
    this.left = left;
    this.right = right;
  }
}

export const NODE_BYTES = offsetof<Node>();

let nodesFree: usize = NODES;

export function resetNodes(): void {
  nodesFree = NODES;
}

export function nodeAt(reference: usize): Node {
  return changetype<Node>(reference);
}

export function isStatic(reference: usize): bool {
  return reference < NODES || reference >= NODES_END;
}

/** Whether this exists before the template runs, so that the template only refers to it. */
export function isGiven(reference: usize): bool {
  return isStatic(reference) || nodeAt(reference).cell != 0;
}

export function newNode(kind: i32, left: usize, right: usize): usize {
  const reference = nodesFree;
  nodesFree += NODE_BYTES;
  for (let at = reference; at < nodesFree; at += sizeof<u64>()) store<u64>(at, 0);
  nodeAt(reference).become(kind, left, right);
  return reference;
}

export function newHole(cell: Operand): usize {
  const hole = newNode(HOLE, 0, 0);
  nodeAt(hole).cell = cell;
  return hole;
}
