import { APPLY, FORK, LEAF, NULL, STEM } from './cells';

const MAX_DEPTH = 400;
/** The kind of an unknown argument, and of whatever depends on one. */
export const STUCK = -1;

export interface Node {
  readonly kind: number;
  /** A number stands for a part of the original that has not been copied yet. */
  readonly first: Node | number;
  readonly second: Node | number;
  /** The part of the original that it is, or is the value of. */
  origin: number;
  value: Node | undefined;
}

export function nodeOf(kind: number, first: Node | number = NULL, second: Node | number = NULL, origin = NULL): Node {
  return { kind, first, second, origin, value: undefined };
}

/** Evaluates a few steps with unknown arguments, on a copy that is made only as far as it is reached. */
export class SymbolicEvaluator {
  /** Hears of each fork that is applied. */
  onApply: ((fn: Node, argument: Node) => void) | undefined;

  constructor(
    private readonly copyOf: (part: number) => Node,
    public steps: number,
  ) {}

  node(part: Node | number): Node {
    return typeof part === 'number' ? this.copyOf(part) : part;
  }

  /** To its outermost shape. Undefined when the steps run out. */
  evaluate(part: Node | number, depth = 0): Node | undefined {
    const node = this.node(part);
    if (node.kind !== APPLY) return node;
    if (node.value) return node.value;
    const fn = depth < MAX_DEPTH ? this.evaluate(node.first, depth + 1) : undefined;
    const reduct = fn && this.applied(fn, this.node(node.second), depth + 1);
    node.value = reduct && this.evaluate(reduct, depth + 1);
    if (node.value) node.value.origin ||= node.origin;
    return node.value;
  }

  applyToUnknown(fn: Node): Node | undefined {
    return this.evaluate(nodeOf(APPLY, fn, nodeOf(STUCK)));
  }

  /** The kind of a fork's left child, which chooses the rule. Undefined for anything else. */
  ruleOf(value: Node | undefined): number | undefined {
    return value?.kind === FORK ? this.evaluate(value.first)?.kind : undefined;
  }

  private applied(fn: Node, z: Node, depth: number): Node | undefined {
    if (fn.kind === STUCK) return fn;
    if (fn.kind !== FORK) return fn.kind === LEAF ? nodeOf(STEM, z) : nodeOf(FORK, fn.first, z);
    if (this.steps-- <= 0) return undefined;
    this.onApply?.(fn, z);
    const test = this.evaluate(fn.first, depth);
    if (!test || test.kind === STUCK) return test;
    if (test.kind === LEAF) return this.node(fn.second);
    if (test.kind === STEM) return nodeOf(APPLY, nodeOf(APPLY, test.first, z), nodeOf(APPLY, fn.second, z));
    const subject = this.evaluate(z, depth);
    if (!subject || subject.kind === STUCK) return subject;
    if (subject.kind === LEAF) return this.node(test.first);
    if (subject.kind === STEM) return nodeOf(APPLY, test.second, subject.first);
    return nodeOf(APPLY, nodeOf(APPLY, fn.second, subject.first), subject.second);
  }
}
