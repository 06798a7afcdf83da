/**
 * Any tree can be applied, so whether one was meant to be is a guess. `judge` is the one place that makes it.
 *
 * It asks two things. The outline, which is the top few nodes, says whether the tree could be a compiled function.
 * The evidence says how sure that is: it adds up the idioms of bracket abstraction, such as `△ (△ (△ △ f)) g` for
 * `\x. f (g x)`, and takes off for what no compiler writes, such as a string where a function is due.
 */
import { IS, LEAF, TRUE, type Terms } from '../1-evaluate/terms';

/**
 * `data` has no function anywhere in it, and `container` is data with one inside. `ambiguous` has the outline of a
 * function, but ordinary data could have come out so: `[△ true, △ false]` is also an identity function.
 */
export type Verdict = 'data' | 'container' | 'ambiguous' | 'code';

/** A triage that is also a list of numbers is taken for the list when it has more nodes than `[1, 0, 0]`. */
const LARGEST_NUMBER_TEST = 11;
/** One that is a list of lists of anything else is taken for a function up to this size. */
const LARGEST_TABLE = 60;
/** A list with this many items is no triage, although it starts as one. */
const TELLING_LENGTH = 4;

/** With this much evidence, a tree that has the outline of a function is one. One idiom counts 2. */
const CONVINCING = 4;
const MOST_EVIDENCE = 16;
/** With more nodes, a list of numbers is text or a table rather than an accident of code. */
const LARGEST_ACCIDENT = 30;

/** Each judgement rests on those of a term's parts, which have lower numbers. So all are made in order, once. */
const judgements = new WeakMap<Terms, { verdicts: Verdict[]; evidence: number[] }>();

export function judge(terms: Terms, wanted: number): Verdict {
  let known = judgements.get(terms);
  if (!known) judgements.set(terms, (known = { verdicts: ['data'], evidence: [0] }));
  const { verdicts, evidence } = known;
  for (let term = verdicts.length; term <= wanted; term++) {
    const signs = outline(terms, term);
    const hasOutline = signs === true || signs.some((part) => mayBeCode(verdicts[part]!));
    const weight = Math.max(-MOST_EVIDENCE, Math.min(MOST_EVIDENCE, weigh(terms, term, evidence)));
    const holdsCode = (part: number) => verdicts[part] !== 'data' && !terms.is(part, IS.listsOnly);
    const children = terms.isNeutral(term) ? [] : terms.childrenOf(term);
    evidence.push(weight);
    if (hasOutline && weight >= 0) verdicts.push(weight >= CONVINCING ? 'code' : 'ambiguous');
    else verdicts.push(children.some(holdsCode) ? 'container' : 'data');
  }
  return verdicts[wanted]!;
}

export function mayBeCode(verdict: Verdict): boolean {
  return verdict === 'code' || verdict === 'ambiguous';
}

/** The evidence that a term is meant to be applied, from that of its parts. */
function weigh(terms: Terms, term: number, evidence: readonly number[]): number {
  if (terms.isNeutral(term)) return 0;
  if (isLiteral(terms, term)) return -3;
  const [left, right] = [terms.left(term), terms.right(term)];
  const asFunction = (part: number) => evidence[part]!;
  // A constant may be anything, so it counts only in favour.
  const asValue = (part: number) => Math.max(0, evidence[part]!);
  const ignores = (part: number, count: number) => (ignored(terms, part, count) === undefined ? 0 : count);
  if (terms.kind(term) === 'stem') return asValue(left);
  switch (terms.rule(term)) {
    case 'discard':
      return asValue(right);
    case 'distribute': {
      const first = terms.left(left);
      // `△ (△ true) g` is an identity function that throws g away. Compilers put the least they can there.
      if (first === TRUE) return right === LEAF || right === TRUE ? 2 : -MOST_EVIDENCE;
      // `\x. f x 5` ends in `△ △ 5`, which is also 10.
      if (terms.rule(first) !== 'discard' && asFunction(first) > 1 && ignores(right, 1))
        return asFunction(first) + 1 + asValue(right);
      if (terms.rule(first) !== 'discard' || terms.is(first, IS.number))
        return asFunction(first) + asFunction(right) + ignores(right, 1);
      // Nor do they apply one constant to another.
      if (terms.rule(right) === 'discard') return asFunction(terms.right(first)) + asFunction(right) - 2;
      // With an identity function for g, it is how a call is delayed.
      const isDelay = terms.rule(right) === 'distribute' && terms.left(terms.left(right)) === TRUE;
      return (isDelay ? 4 : 2) + asFunction(terms.right(first)) + asFunction(right);
    }
    case 'triage': {
      const onStem = terms.right(left);
      if (isLiteral(terms, left) && right !== LEAF && ignores(right, 2) === 0) return asFunction(right) - 3;
      return (
        asValue(terms.left(left)) + asFunction(onStem) + asFunction(right) + ignores(onStem, 1) + ignores(right, 2)
      );
    }
    default:
      return 0;
  }
}

/** Whether it is a number or a string, and too large to be a piece of code by accident, as 1 and 2 often are. */
function isLiteral(terms: Terms, term: number): boolean {
  const size = terms.sizes[term]!;
  return terms.is(term, IS.number)
    ? size > 6
    : terms.is(term, IS.numbers) && size > LARGEST_ACCIDENT && terms.rule(term) === 'triage';
}

/** True for the outline of a function. Otherwise the parts that would give it one by being code. */
function outline(terms: Terms, term: number): true | number[] {
  if (terms.isNeutral(term)) return [];
  if (terms.is(term, IS.listsOnly)) return isSmallTriage(terms, term) || [];
  const [left, right] = [terms.left(term), terms.right(term)];
  if (terms.kind(term) === 'stem') {
    // `△ (△ f)` distributes as soon as it has its second function.
    if (terms.kind(left) !== 'stem') return [];
    return holdsFunction(terms, terms.left(left)) || [terms.left(left)];
  }
  const rule = terms.rule(term);
  if (rule !== 'triage') {
    if (rule !== 'distribute' || terms.left(left) === LEAF) return rule ? [right] : [];
    const first = terms.left(left);
    // `\x. f x y`, which as data would be a stem, false and y in a row.
    if (terms.isNeutral(first) && terms.rule(right) === 'discard' && !terms.is(right, IS.tree)) return true;
    const isGlue = terms.kind(first) === 'stem' && !terms.isNeutral(terms.left(first));
    return (isGlue || holdsFunction(terms, first)) && !isLongList(terms, term) ? true : [first, right];
  }
  const [onLeaf, onStem] = [terms.left(left), terms.right(left)];
  // A pair that starts with a function has the shape of a triage.
  const startsWithFunction =
    terms.kind(onLeaf) === 'stem' && !terms.isNeutral(terms.left(onLeaf)) && !terms.is(terms.left(onLeaf), IS.number);
  if (startsWithFunction || isLongList(terms, term)) return [];
  // So does one that starts with a number or a string, whose tail would make no sense as a handler.
  const isLiteralTail = terms.is(onStem, IS.bits) || terms.is(onStem, IS.numbers);
  if (isLiteralTail && onStem !== LEAF && terms.rule(onStem) !== 'discard' && !isSmallTriage(terms, onStem)) return [];
  const ignoresFork = ignored(terms, right, 2) !== undefined;
  const ignoresStem = ignored(terms, onStem, 1) !== undefined;
  const takesOne = onStem === LEAF && (right === TRUE || (onLeaf === LEAF && terms.rule(right) === 'discard'));
  return ignoresFork || takesOne || (ignoresStem && right === LEAF) || [onStem, right];
}

/** Whether it is `△ △ f` for an f that is meant to be applied, rather than an even number or a list that starts with 0. */
function holdsFunction(terms: Terms, term: number): boolean {
  if (terms.rule(term) !== 'discard') return false;
  const held = terms.right(term);
  return (
    !terms.is(term, IS.listsOnly) ||
    (terms.sizes[held]! <= 5 && !terms.is(term, IS.number)) ||
    isSmallTriage(terms, held)
  );
}

/** What a function gives that ignores `count` arguments, if it is one. */
function ignored(terms: Terms, fn: number, count: number): number | undefined {
  if (count === 0) return fn;
  return terms.rule(fn) === 'discard' ? ignored(terms, terms.right(fn), count - 1) : undefined;
}

/** Several items that all have the shape of the first, and hold no code at their top. */
function isLongList(terms: Terms, term: number): boolean {
  const rule = terms.rule(term);
  let rest = term;
  for (let length = 0; length < TELLING_LENGTH; length++, rest = terms.right(rest)) {
    if (terms.rule(rest) !== rule) return false;
    if (rule === 'distribute' && !terms.is(terms.left(terms.left(rest)), IS.listsOnly)) return false;
    if (rule === 'triage' && !terms.is(terms.left(terms.left(rest)), IS.numbers)) return false;
  }
  return terms.is(term, IS.list);
}

/** Such as `not`, which is also `[[true, false]]`: each handler is missing, or gives a constant or the first child. */
function isSmallTriage(terms: Terms, term: number): boolean {
  if (terms.rule(term) !== 'triage') return false;
  const [branches, onFork] = [terms.left(term), terms.right(term)];
  const onStem = terms.right(branches);
  const size = terms.sizes[term]!;
  if (onFork === TRUE) return onStem === LEAF && size <= LARGEST_NUMBER_TEST;
  if (terms.is(term, IS.numbers)) return size <= LARGEST_NUMBER_TEST && ignored(terms, onFork, 2) !== undefined;
  const isHandler = (handler: number, count: number) =>
    handler === LEAF || ignored(terms, handler, count) !== undefined;
  if (!isHandler(onStem, 1) || !isHandler(onFork, 2) || (onStem === LEAF && onFork === LEAF)) return false;
  return size <= LARGEST_TABLE || !terms.is(branches, IS.numbers);
}
