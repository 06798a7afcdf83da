import { IS, LEAF, TRUE, type Terms } from '../1-evaluate/terms';

/** A triage that is also a list of numbers is taken for the list when it has more nodes than `[1, 0, 0]`. */
const LARGEST_NUMBER_TEST = 11;
/** One that is a list of lists of anything else is taken for a function up to this size. */
const LARGEST_TABLE = 60;
/** A list with this many items is no triage, although it starts as one. */
const TELLING_LENGTH = 4;

const IS_CODE = 1;
const HOLDS_CODE = 2;
/** Each verdict rests on those of a term's parts, which have lower numbers. So all are made in order, once. */
const verdictsByTerms = new WeakMap<Terms, number[]>();

/** Any tree can be applied. This judges by its shape whether one was meant to be. */
export function looksLikeCode(terms: Terms, term: number): boolean {
  return (verdictOn(terms, term) & IS_CODE) !== 0;
}

/** Whether any part of a tree looks like code, apart from what is plain data too. */
export function holdsCode(terms: Terms, tree: number): boolean {
  return (verdictOn(terms, tree) & HOLDS_CODE) !== 0;
}

function verdictOn(terms: Terms, wanted: number): number {
  let verdicts = verdictsByTerms.get(terms);
  if (!verdicts) verdictsByTerms.set(terms, (verdicts = [0]));
  for (let term = verdicts.length; term <= wanted; term++) {
    const signs = judge(terms, term);
    const isCode = signs === true || signs.some((part) => verdicts[part]! & IS_CODE);
    const isPlain = !terms.is(term, IS.tree) || terms.is(term, IS.listsOnly);
    const inherited = isPlain ? 0 : (verdicts[terms.left(term)]! | (verdicts[terms.right(term)] ?? 0)) & HOLDS_CODE;
    verdicts.push(isCode ? IS_CODE | (isPlain ? 0 : HOLDS_CODE) : inherited);
  }
  return verdicts[wanted]!;
}

/** True for code. Otherwise the parts that would make it code by being code. */
function judge(terms: Terms, term: number): true | number[] {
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
