import { libraryOf, ternaryOf } from '../../support/language';
import { readBack, resultOf, treeOf } from './support';

/** Picks from a list by a seed, so that a rate over many programs is the same in each run. */
function picker(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (options) => {
    state = Math.imul(state ^ (state >>> 15), 0x85ebca6b) + 0x6d2b79f5;
    return options[(state >>> 8) % options.length];
  };
}

const CONSTANTS = ['true', 'false', '0', '1', '2', '4', '7', '12', '"a"', '"ok"', '[]', '△ △ △'];
const ARGUMENTS = ['0', 'true', '1', '5', '"hi"', '[1, 2]', '△ true', '△ (△ 3)', '[false, true]', '△ 2 true'];

/** A function of `a` and perhaps `b` that builds options, unary numbers, pairs and lists. */
export function dataBuilder(seed) {
  const pick = picker(seed);
  const parameters = pick([['a'], ['a'], ['a', 'b']]);
  const value = (variables, depth) => {
    if (depth === 0) return `(${pick([...CONSTANTS, 'true', 'false', ...variables, ...variables, ...variables])})`;
    const inner = (more = []) => value([...variables, ...more], depth - pick([1, 1, depth]));
    return `(${pick([
      () => `_some ${inner()}`,
      () => `_some ${inner()}`,
      () => `△ (△ (△ ${inner()}))`,
      () => `△ ${inner()} ${inner()}`,
      () => `△ ${inner()} ${inner()}`,
      () => `△ false ${inner()}`,
      () => `[${inner()}]`,
      () => `[${inner()}, ${inner()}]`,
      () => `[_some ${inner()}, ${inner()}, ${inner()}]`,
      () => `if ${pick(variables)} then ${inner()} else ${inner()}`,
      () =>
        `case ${pick(variables)} of | [] -> ${inner()} | △ h${depth} r${depth} -> ${inner([`h${depth}`, `r${depth}`])}`,
      () => `case ${pick(variables)} of | △ u${depth} -> ${inner([`u${depth}`])} | _ -> ${inner()}`,
    ])()})`;
  };
  const source = `_some = \\x. △ x\nf = \\${parameters.join(' ')}. ${value(parameters, pick([1, 2, 3, 3, 4]))}`;
  return { source, rows: Array.from({ length: 10 }, () => parameters.map(() => pick(ARGUMENTS))) };
}

/** A recursive function on lists of booleans, and wrappers that call it with constants that it also uses itself. */
export function recursiveProgram(seed) {
  const pick = picker(seed);
  const name = pick(['go', 'go', '_go']);
  const isListFirst = pick([true, true, false]);
  const call = (list, state) => (isListFirst ? `${name} ${list} ${state}` : `${name} ${state} ${list}`);
  const constant = () => pick(['false', 'true', '0', '1', '[]', '5']);
  const again = () => `(${call('r', pick([constant, constant, () => 's', () => 'x', () => '(△ x s)'])())})`;
  const step = (depth) =>
    pick([
      again,
      () => `(△ ${pick(['x', 's', 'true'])} ${depth > 0 ? step(depth - 1) : again()})`,
      () => (depth > 0 ? `(if x then ${step(depth - 1)} else ${step(depth - 1)})` : again()),
      () => (depth > 0 ? `(if x then ${pick(['s', 'r', '1'])} else ${step(depth - 1)})` : again()),
    ])();
  const source = [
    `${name} = \\${isListFirst ? 'xs s' : 's xs'}. case xs of | [] -> ${pick(['s', 's', '[s]', '0'])} | △ x r -> ${step(2)}`,
    `f = \\xs. ${call('xs', constant())}`,
    ...pick([[], [`g = \\xs. ${call('xs', constant())}`], [`g = \\xs. ${call('(f xs)', constant())}`]]),
  ].join('\n');
  return { source, rows: ['0', '1', '6', '11', '44'].map((list) => [list]) };
}

/** The source of a generated program once it is decompiled, and whether its `f` then gives other results. */
export function roundTrip({ source, rows }) {
  const library = libraryOf(source);
  const { packed, text } = readBack(library);
  const results = (program) => rows.map((row) => ternaryOf(resultOf(treeOf(program, 'f'), row, 1_000_000))).join();
  return { text, differs: results(library) !== results(packed) };
}
