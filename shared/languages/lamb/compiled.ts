// What LambAda's own compiler makes of a part: lines of a .dag file, in which the part's names are bound last.
import { quote } from '../../bytes/text';
import { DagBuilder } from '../../calculus/dag-builder';
import type { Term } from '../../calculus/term';
import { TermBuilder, type Closed } from '../../calculus/term-builder';
import type { Part } from '../language';
import { SyntaxFault } from '../tree/syntax/source-error';

const LEAF_NAMES = ['△', '__ENV△'];

/** The term of the name at `index` of the part's `declared`, or of its bare expression. Throws a `SyntaxFault`. */
export function termCompiled(part: Part, index: number, compiled: string): Term {
  const refuse = (why: string) =>
    new SyntaxFault(part.declared[index] ?? { start: 0, end: 0 }, `The project's compiler ${why}.`);
  const builder = new TermBuilder();
  const bound = new Map<string, Closed>(LEAF_NAMES.map((name) => [name, DagBuilder.LEAF]));
  const mentioned = new Set(part.mentions.map(({ name }) => name));
  const lookUp = (word: string): Closed => {
    const found = bound.get(word) ?? (mentioned.has(word) ? part.holes.named(word) : undefined);
    if (found === undefined) throw refuse(`makes this use ${quote(word, 60)}, which it does not mention`);
    return found;
  };
  const identity = builder.node(builder.stem(builder.stem(DagBuilder.LEAF)), DagBuilder.LEAF);
  let value: Closed | undefined;
  for (const line of compiled.split('\n')) {
    const [name, first, second] = line.trim().split(/\s+/);
    if (!name || LEAF_NAMES.includes(name)) {
      if (name && first === undefined) value = DagBuilder.LEAF;
    } else if (first === undefined) value = lookUp(name);
    else if (second === undefined) bound.set(name, lookUp(first));
    // Literals start from the identity applied to a leaf. Taking that step here keeps them values.
    else bound.set(name, lookUp(first) === identity ? lookUp(second) : builder.apply(lookUp(first), lookUp(second)));
  }
  const result = part.isTest ? value : bound.get(part.declared[index]!.name);
  if (result === undefined) throw refuse('does not accept this');
  builder.finish();
  return builder.toTerm(result);
}
