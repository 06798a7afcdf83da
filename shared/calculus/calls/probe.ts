// Learns about a function by applying it to unknown arguments, on a copy of the image.
//
// A recursive function holds no mention of itself. It holds a body, to which it hands a computation of its own tree:
// `factorial n` becomes `body self n`. To find the body is to find the tree that is applied to something equal to the
// whole function. A run can then mark that argument, and so sees the recursive calls.
import { APPLY, FORK, KIND, LEAF, NULL, STEM, unmarked } from './cells';
import type { Image } from './image';

const MAX_ARITY = 12;
const STEPS_TO_APPLY = 2000;
const STEPS_TO_COMPARE = 400;
const STEPS_FOR_ALL_COMPARISONS = 4000;
const MAX_DEPTH = 400;
/** A smaller tree may be a combinator as well as a body. */
const DISTINCTIVE_NODES = 30;
/** The kind of an unknown argument, and of whatever depends on one. */
const STUCK = -1;

export interface Recursion {
  /** In the image. */
  readonly body: number;
  /** For a small body, the function of the thunk that it must be given. Else NULL. */
  readonly fixedPoint: number;
}

export interface Signature {
  readonly arity: number;
  readonly recursion: Recursion | undefined;
}

interface Node {
  kind: number;
  /** A number is a cell of the image that has not been copied yet. */
  first: Node | number;
  second: Node | number;
  /** The cell of the image that it is, or is the value of. */
  origin: number;
  value?: Node;
}

const made = (kind: number, first: Node | number = NULL, second: Node | number = NULL, origin = NULL): Node => ({
  kind,
  first,
  second,
  origin,
  value: undefined,
});

/** `arity` is what is known already. */
export function probe(image: Image, fn: number, arity: number | undefined): Signature {
  return new Probe(image.words).signatureOf(image.definitions[fn]!, arity);
}

class Probe {
  private readonly copies = new Map<number, Node>();
  private steps = STEPS_TO_APPLY;
  private applications: (Recursion & { readonly argument: Node })[] | undefined;

  constructor(private readonly words: Int32Array) {}

  signatureOf(cell: number, known: number | undefined): Signature {
    const whole = this.node(cell);
    let value = this.evaluate(whole, 0);
    const applications = (this.applications = []);
    let arity = 0;
    while (value && arity < (known ?? MAX_ARITY) && (known !== undefined || this.takesMore(value))) {
      value = this.evaluate(made(APPLY, value, made(STUCK)), 0);
      arity++;
    }
    this.applications = undefined;
    return { arity: known ?? Math.max(arity, 1), recursion: this.recursionAmong(applications, whole) };
  }

  /** A fork that starts with an argument is data that holds it. */
  private takesMore(value: Node): boolean {
    if (value.kind !== FORK) return value.kind !== STUCK;
    return (this.evaluate(this.node(value.first), 0)?.kind ?? STUCK) !== STUCK;
  }

  private recursionAmong(applications: NonNullable<Probe['applications']>, whole: Node): Recursion | undefined {
    const seen = new Set<string>();
    let allowance = STEPS_FOR_ALL_COMPARISONS;
    for (const { body, fixedPoint, argument } of applications) {
      const isDistinctive = this.isDistinctive(body);
      const key = isDistinctive ? `${body}` : `${body} ${fixedPoint}`;
      if (seen.has(key) || (!isDistinctive && fixedPoint === NULL)) continue;
      seen.add(key);
      this.steps = STEPS_TO_COMPARE;
      if (this.areEqual(argument, whole)) return { body, fixedPoint: isDistinctive ? NULL : fixedPoint };
      if ((allowance -= STEPS_TO_COMPARE - this.steps) < 0) break;
    }
    return undefined;
  }

  private isDistinctive(cell: number): boolean {
    const cells = [cell];
    for (const marked of cells) {
      const next = unmarked(this.words, marked);
      const kind = this.words[next]! & KIND;
      if (cells.length > DISTINCTIVE_NODES) return true;
      if (kind !== LEAF) cells.push(this.words[next + 1]!);
      if (kind > STEM) cells.push(this.words[next + 2]!);
    }
    return false;
  }

  private areEqual(one: Node, other: Node): boolean {
    const pending = [one, other];
    while (pending.length > 0) {
      const [x, y] = [pending.pop()!, pending.pop()!];
      if (x === y) continue;
      const [a, b] = [this.evaluate(x, 0), this.evaluate(y, 0)];
      if (!a || !b || a.kind !== b.kind || a.kind === STUCK || this.steps-- <= 0) return false;
      if (a === b) continue;
      if (a.kind === FORK) pending.push(this.node(a.second), this.node(b.second));
      if (a.kind !== LEAF) pending.push(this.node(a.first), this.node(b.first));
    }
    return true;
  }

  /** To its outermost shape. Undefined when the steps run out. */
  private evaluate(node: Node, depth: number): Node | undefined {
    if (node.kind !== APPLY) return node;
    if (node.value) return node.value;
    const fn = depth < MAX_DEPTH ? this.evaluate(this.node(node.first), depth + 1) : undefined;
    const reduct = fn && this.applied(fn, this.node(node.second), depth + 1);
    node.value = reduct && this.evaluate(reduct, depth + 1);
    if (node.value) node.value.origin ||= node.origin;
    return node.value;
  }

  private applied(fn: Node, z: Node, depth: number): Node | undefined {
    if (fn.kind === STUCK) return fn;
    if (fn.kind !== FORK) return fn.kind === LEAF ? made(STEM, z) : made(FORK, fn.first, z);
    if (this.steps-- <= 0) return undefined;
    if (fn.origin !== NULL && z.kind !== STUCK) {
      const fixedPoint = z.kind === APPLY && !z.value ? this.node(z.first).origin : NULL;
      this.applications?.push({ body: fn.origin, fixedPoint, argument: z });
    }
    const test = this.evaluate(this.node(fn.first), depth);
    if (!test || test.kind === STUCK) return test;
    if (test.kind === LEAF) return this.node(fn.second);
    if (test.kind === STEM) return made(APPLY, made(APPLY, test.first, z), made(APPLY, fn.second, z));
    const subject = this.evaluate(z, depth);
    if (!subject || subject.kind === STUCK) return subject;
    if (subject.kind === LEAF) return this.node(test.first);
    if (subject.kind === STEM) return made(APPLY, test.second, subject.first);
    return made(APPLY, made(APPLY, fn.second, subject.first), subject.second);
  }

  private node(part: Node | number): Node {
    if (typeof part !== 'number') return part;
    const { words } = this;
    const cell = unmarked(words, part);
    let copy = this.copies.get(cell);
    if (!copy) this.copies.set(cell, (copy = made(words[cell]! & KIND, words[cell + 1], words[cell + 2], cell)));
    return copy;
  }
}
