// Learns about a function by applying it to unknown arguments, on a copy of the image.
//
// A recursive function holds no mention of itself. It holds a body, to which it hands a computation of its own tree:
// `factorial n` becomes `body self n`. To find the body is to find the tree that is applied to something equal to the
// whole function. A run can then mark that argument, and so sees the recursive calls.
import { APPLY, FORK, KIND, LEAF, NULL, STEM, unmarked } from './cells';
import type { Image } from './image';
import { nodeOf, STUCK, SymbolicEvaluator, type Node } from './symbolic';

const MAX_ARITY = 12;
const STEPS_TO_APPLY = 2000;
const STEPS_TO_COMPARE = 400;
const STEPS_FOR_ALL_COMPARISONS = 4000;
/** A smaller tree may be a combinator as well as a body. */
const DISTINCTIVE_NODES = 30;

interface Recursion {
  /** In the image. */
  readonly body: number;
  /** For a small body, the function of the thunk that it must be given. Else NULL. */
  readonly fixedPoint: number;
}

export interface Signature {
  readonly arity: number;
  readonly recursion: Recursion | undefined;
}

type Application = Recursion & { readonly argument: Node };

export function probe({ words, definitions }: Image, fn: number, knownArity: number | undefined): Signature {
  const copies = new Map<number, Node>();
  const evaluator = new SymbolicEvaluator((part) => {
    const cell = unmarked(words, part);
    let copy = copies.get(cell);
    if (!copy) copies.set(cell, (copy = nodeOf(words[cell]! & KIND, words[cell + 1], words[cell + 2], cell)));
    return copy;
  }, STEPS_TO_APPLY);
  const whole = evaluator.node(definitions[fn]!);
  let value = evaluator.evaluate(whole);

  const applications: Application[] = [];
  evaluator.onApply = ({ origin }, argument) => {
    if (origin === NULL || argument.kind === STUCK) return;
    const isThunk = argument.kind === APPLY && !argument.value;
    applications.push({ body: origin, fixedPoint: isThunk ? evaluator.node(argument.first).origin : NULL, argument });
  };
  // A fork that starts with an argument is data that holds it.
  const takesMore = (node: Node) => (node.kind === FORK ? (evaluator.ruleOf(node) ?? STUCK) : node.kind) !== STUCK;
  let arity = 0;
  for (; value && (knownArity === undefined ? arity < MAX_ARITY && takesMore(value) : arity < knownArity); arity++) {
    value = evaluator.applyToUnknown(value);
  }
  evaluator.onApply = undefined;
  return { arity: knownArity ?? Math.max(arity, 1), recursion: recursionAmong(applications, whole, evaluator, words) };
}

function recursionAmong(
  applications: Application[],
  whole: Node,
  evaluator: SymbolicEvaluator,
  words: Int32Array,
): Recursion | undefined {
  const seen = new Set<string>();
  let allowance = STEPS_FOR_ALL_COMPARISONS;
  for (const { body, fixedPoint, argument } of applications) {
    const isSmall = !isDistinctive(words, body);
    const key = isSmall ? `${body} ${fixedPoint}` : `${body}`;
    if (seen.has(key) || (isSmall && fixedPoint === NULL)) continue;
    seen.add(key);
    evaluator.steps = STEPS_TO_COMPARE;
    if (areEqual(argument, whole, evaluator)) return { body, fixedPoint: isSmall ? fixedPoint : NULL };
    if ((allowance -= STEPS_TO_COMPARE - evaluator.steps) < 0) break;
  }
  return undefined;
}

function isDistinctive(words: Int32Array, root: number): boolean {
  const cells = [root];
  for (const marked of cells) {
    const cell = unmarked(words, marked);
    const kind = words[cell]! & KIND;
    if (cells.length > DISTINCTIVE_NODES) return true;
    if (kind !== LEAF) cells.push(words[cell + 1]!);
    if (kind > STEM) cells.push(words[cell + 2]!);
  }
  return false;
}

function areEqual(one: Node, other: Node, evaluator: SymbolicEvaluator): boolean {
  const pending: (Node | number)[] = [one, other];
  while (pending.length > 0) {
    const [x, y] = [evaluator.node(pending.pop()!), evaluator.node(pending.pop()!)];
    if (x === y) continue;
    const [a, b] = [evaluator.evaluate(x), evaluator.evaluate(y)];
    if (!a || a.kind !== b?.kind || a.kind === STUCK || evaluator.steps-- <= 0) return false;
    if (a === b) continue;
    if (a.kind === FORK) pending.push(a.second, b.second);
    if (a.kind !== LEAF) pending.push(a.first, b.first);
  }
  return true;
}
