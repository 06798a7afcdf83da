import fc from 'fast-check';
import { NONE } from '../../shared/calculus/dag';
import { DagBuilder } from '../../shared/calculus/dag-builder';
import { compileExpression } from '../../shared/languages/tree/syntax';
import { DEFAULT_LIMITS } from '../../shared/calculus/limits';
import { normalize } from '../../shared/calculus/normalize';
import { ParsedSource } from '../../shared/languages/parsed-source';
import { TREE } from '../../shared/languages/tree';
import { errorsOf } from '../../shared/program/faults';
import { exportsOf } from '../../shared/program/file';
import { Lenders } from '../../shared/program/lenders';
import { Linker } from '../../shared/program/link';
import { print } from '../../shared/calculus/values';

export function normalForm(term) {
  const outcome = normalize(term, { ...DEFAULT_LIMITS, maxSteps: 50_000_000 });
  if (outcome.kind !== 'value') throw new Error(`reached ${outcome.limit}`);
  return outcome.tree;
}

function linked(source) {
  const module = new ParsedSource(TREE, source);
  const file = { name: 'a.tree', text: source, module, exports: exportsOf(module) };
  return { file, linker: new Linker(new Lenders([file])) };
}

export const mapSource = (source) => new ParsedSource(TREE, source).map;

/** Every error of a .tree source on its own. */
export function checkTreeSource(source) {
  const { file, linker } = linked(source);
  return errorsOf(file, linker);
}

/** The exports of a .tree source. It has no hashes. */
export function libraryOf(source) {
  const { file, linker } = linked(source);
  const [error] = errorsOf(file, linker);
  if (error) throw new Error(error.message);
  const trees = file.exports.map(({ definition }) => {
    const tree = normalForm(linker.termOf({ file, definition }).term);
    linker.settle({ file, definition }, tree);
    return tree;
  });
  const builder = new DagBuilder();
  const exports = builder.addTrees(trees).map((node, i) => ({ name: file.exports[i].name, node }));
  return { dag: builder.finish(), exports, nodesWithPrefix: () => [] };
}

const NO_LIBRARY = libraryOf('');

export function termOf(expression, library = NO_LIBRARY) {
  const compiled = compileExpression(expression, library);
  if ('error' in compiled) throw new Error(compiled.error.message);
  return compiled.term;
}

export const valueOf = (expression, library = NO_LIBRARY) => normalForm(termOf(expression, library));

export const ternaryOf = (tree) => print(tree, 'ternary').text;

/** A leaf under `depth` nodes, each made from the one below by `children`. */
export function chain(depth, children = (below) => [below, below]) {
  const dag = { left: new Int32Array(depth + 1).fill(NONE), right: new Int32Array(depth + 1).fill(NONE) };
  for (let node = 1; node <= depth; node++) [dag.left[node], dag.right[node]] = children(node - 1);
  return { dag, root: depth };
}

export const anyTernary = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 7, depthSize: 'large' },
    fc.constant('0'),
    tie('tree').map((child) => `1${child}`),
    fc.tuple(tie('tree'), tie('tree')).map(([left, right]) => `2${left}${right}`),
  ),
})).tree;

/** Text made of the language's own pieces, so that much of it gets past the lexer. */
export const anySourceText = fc
  .array(
    fc.oneof(
      { weight: 1, arbitrary: fc.string({ unit: 'binary', maxLength: 3 }) },
      { weight: 4, arbitrary: fc.constantFrom(' ', '\n', '\r\n', '\n  ', '\t', '\na = ', '\n_b = ', '\\x y. ') },
      { weight: 8, arbitrary: fc.constantFrom(...'△t()[],.\\="`#axy012:?!λ', '--', '0t', '_b', 'true', '\\u', 'a.b') },
    ),
    { maxLength: 30, size: 'max' },
  )
  .map((pieces) => pieces.join(''));
