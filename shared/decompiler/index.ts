/**
 * The decompiler turns trees back into .tree source, whichever compiler made them.
 *
 * Its method is normalisation by evaluation. A compiler removes variables by bracket abstraction, and applying the
 * result to a fresh variable puts them back. The rest is choosing among the many texts that mean the same, and making
 * sure that the one chosen does. A tree passes seven stages, each a folder:
 *
 * 1. Evaluate. Terms are trees that may hold variables. The reducer applies the five rules as far as they go without
 *    knowing the variables, and holds back calls of functions that have a name. Equal terms are one, so what the
 *    program shared stays shared.
 * 2. Classify. Says what a tree is: code or data, a combinator, a known function with some arguments built in, a
 *    lookup table, a variant. A function that is handed itself is a knot, which is what every fixed-point combinator
 *    comes down to. The catalogue keeps what is known.
 * 3. Lift. Makes an expression of a term: a lambda of a function, a case of a triage that waits, a call of what was
 *    held back, a literal of data.
 * 4. Extract. Lifts the whole program, and chooses the helpers that get a definition of their own.
 * 5. Name. Places a `let` for what is shared, guesses types, and names variables and helpers.
 * 6. Print. Chooses the words, and fits them to the width.
 * 7. Check. Packs each definition with the real parser and evaluator, and compares it with its tree, or tries both on
 *    sample arguments. One that fails is lifted again with more of it as data, and at last as bare triangles.
 *
 * source.ts runs the stages over a program, and writer.ts takes each definition through the last three. expression.ts
 * does a single tree, for a hover, and leaves out 4 and 7.
 *
 * An example. With S for `△ (△ f) g` and K for `△ △ y`, say that a bundle exports `not`, and this tree as `flip`:
 *
 *     △ (△ △ △) (S (K △) not)
 *
 * - Classify: its outline is a triage whose handler for a fork is compiled code, so it may be a function.
 * - Evaluate: applied to a variable p, it cannot go on, since a triage needs the shape of p.
 * - Lift: so it is `\p. case p of …`. The handler for a fork is applied to two more variables, u and v:
 *   `S (K △) not u v` gives `K △ u (not u) v`, and that gives `△ (not u) v`. `not` has a name, so its call is held back.
 *   The other two handlers are the leaf, which gives the subject back, so they need no arm.
 * - Extract: nothing is shared or long, so there is no helper.
 * - Name: p is taken apart as a fork and its tail is not, so it is a pair. u goes to `not`, so it is a boolean.
 * - Print: `flip = \p. case p of | △ b u -> △ (not b) u`.
 * - Check: that text packs to the very same tree, so it is marked exact.
 *
 * Three rules hold throughout:
 *
 * - Data is never wrong, since it packs to the same tree. A function may pack to another, so a tree that could be
 *   either is shown as a function only if that changes nothing.
 * - Budgets count steps and depth, so a file reads the same on every machine, and the stack stays small.
 * - A helper's name comes from its own shape, so a change in one definition changes few lines.
 */
export type { LibraryFunction } from './2-classify/known-trees';
export { decompile, DEFAULT_WIDTH, helpersOf, stringsOf, TooLargeToDecompile } from './source';
export type { Decompiled, Helper, ProgramString } from './source';
