import { DagBuilder } from '../../../shared/calculus/dag-builder';
import { normalize } from '../../../shared/calculus/normalize';
import { decompile } from '../../../shared/decompiler';
import { apply, treeTerm } from '../../../shared/calculus/term';
import { libraryOf, termOf } from '../../support/language';

export const libraryOfTree = ({ dag, root }) => ({ dag, exports: [{ name: 'root', node: root }] });

/** A library's reading, and the library that this packs to. */
export function readBack(library, options = {}) {
  const shown = [...library.exports.keys()];
  const { text, definitions } = decompile(library, { shown, ...options });
  return { definitions, text, packed: libraryOf(text) };
}

/** The definitions of a source's reading, each on one line. */
export function readingOf(source) {
  return readBack(libraryOf(source)).definitions.map(({ text }) => text.replace(/\s+/g, ' '));
}

export function treeOf({ dag, exports }, name) {
  return { dag, root: exports.find((found) => found.name === name).node };
}

export function areSame(first, second) {
  const [a, b] = new DagBuilder().addTrees([first, second]);
  return a === b;
}

/** Undefined when it takes more steps. */
export function resultOf(tree, args, maxSteps) {
  const call = args.reduce((fn, arg) => apply(fn, termOf(arg)), treeTerm(tree));
  const outcome = normalize(call, { maxSteps, maxMemoryMiB: 128, timeoutSeconds: 0 });
  return outcome.kind === 'value' ? outcome.tree : undefined;
}

/** Names, literals and keywords. */
export const wordsIn = (text) => text.replace(/--.*/g, '').match(/"(?:[^"\\]|\\.)*"|[\p{L}\d_][\w.']*|△|\[\]/gu).length;
