/** In place of a child that a node does not have: both of a leaf's, and a stem's right. */
export const NONE = -1;
/** In place of a child that a damaged file does not give. A node whose own shape is in doubt has it on both sides. */
export const UNKNOWN = -2;

/** Trees that share subtrees. A node is an index into both arrays. There are no cycles, and no order is promised. */
export interface Dag {
  readonly left: Int32Array;
  readonly right: Int32Array;
}

export interface Tree {
  readonly dag: Dag;
  readonly root: number;
}
