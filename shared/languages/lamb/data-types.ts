// `Shape = Dot | Line length` defines each constructor in Scott's encoding, and for each a function that tests for it:
//
//   Line          = \length \onDot \onLine onLine length
//   Line_Dispatch = \onLine \otherwise \shape shape otherwise onLine
import type { Term } from '../../calculus/term';
import type { NameSpan } from '../language';
import { Abstraction, type Code } from '../tree/syntax/abstraction';
import { SyntaxFault } from '../tree/syntax/source-error';
import type { Token } from './lexer';

const DISPATCH = '_Dispatch';
/** Of constructors and fields together. The code of a type grows with the square of this. */
const MAX_TYPE_WORDS = 500;

export interface Constructor extends NameSpan {
  readonly fields: number;
}

/** Reads from just after the `=` into `constructors`. Throws a `SyntaxFault`. */
export function readConstructors(next: () => Token, constructors: Constructor[]): undefined {
  for (let words = 0; ;) {
    const { kind, value: name, start, end } = next();
    if (kind !== 'constructor') {
      throw new SyntaxFault(
        { start, end },
        'Expected a constructor, which starts with a capital. A name that starts with one defines a type.',
      );
    }
    let fields = 0;
    let token = next();
    for (; token.kind === 'name'; token = next()) fields++;
    constructors.push({ name, start, end, fields });
    if ((words += 1 + fields) > MAX_TYPE_WORDS)
      throw new SyntaxFault({ start, end }, `A type may have ${MAX_TYPE_WORDS} constructors and fields.`);
    if (token.kind === 'end') return undefined;
    if (token.kind !== '|')
      throw new SyntaxFault(token, 'Expected the name of a field, or "|" and another constructor.');
  }
}

/** Each constructor, and after it its test, which has no text of its own. */
export function namesOf(constructors: readonly Constructor[]): NameSpan[] {
  return constructors.flatMap(({ name, start, end }) => [
    { name, start, end },
    { name: name + DISPATCH, start, end: start },
  ]);
}

/** For the name at this index of `namesOf`. */
export function termOfName(constructors: readonly Constructor[], index: number): Term {
  const abstraction = new Abstraction();
  const variable = (depth: number) => abstraction.variable(depth);
  const applied = (fn: Code, args: Code[]) => args.reduce((code, arg) => abstraction.application(code, arg), fn);
  /** Binds the depths after `outer`, up to `inner`. */
  const bound = (outer: number, inner: number, body: Code) => {
    for (let depth = inner; depth > outer; depth--) body = abstraction.lambda(depth, body);
    return body;
  };
  const own = index >> 1;
  const { fields } = constructors[own]!;
  const arms = () =>
    constructors.map((other, i) => (i === own ? variable(1) : bound(3, 3 + other.fields, variable(2))));
  const { closed } =
    index % 2 === 0
      ? bound(
          0,
          fields + constructors.length,
          applied(
            variable(fields + own + 1),
            Array.from({ length: fields }, (_, i) => variable(i + 1)),
          ),
        )
      : bound(0, 3, applied(variable(3), arms()));
  abstraction.builder.finish();
  return abstraction.builder.toTerm(closed);
}
