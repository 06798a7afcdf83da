import { Lexer, type Token } from '../tree/syntax/lexer';
import { isKeyword } from '../tree/syntax/names';
import type { Observer } from '../tree/syntax/observer';
import { parseExpression, type Scope } from '../tree/syntax/parser';
import { catchFault } from '../tree/syntax/source-error';
import { definitionStarts } from '../tree/tree-source';
import { LEAF } from '../../calculus/term';

/** In a whole text. Past this many, each definition is read only up to its first fault. */
export const MAX_FAULTS_READ_PAST = 2000;

/** Offsets count UTF-16 code units. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

interface Named {
  readonly name: string;
  readonly uses: Span[];
}

export interface Definition extends Named {
  readonly kind: 'definition';
  readonly declared: Span;
  /** From its name to the end of its last line of code. */
  readonly extent: Span;
  /** Just after the `=`. */
  readonly bodyStart: number;
  /** All that it binds, in the order of the text. */
  readonly variables: Variable[];
}

export interface Variable extends Named {
  readonly kind: 'variable';
  readonly declared: Span;
  /** Undefined in a stretch of text that has no name. */
  readonly owner: Definition | undefined;
  scopeEnd: number;
}

/** A name that the text uses and does not define. */
interface Foreign extends Named {
  readonly kind: 'foreign';
}

export type Binding = Definition | Variable | Foreign;

export interface Occurrence extends Span {
  readonly binding: Binding;
}

/** What each name in a .tree text refers to. */
export interface SourceMap {
  readonly text: string;
  readonly definitions: readonly Definition[];
  readonly foreign: ReadonlyMap<string, Foreign>;
  /** Declarations and uses, in the order of the text. */
  readonly occurrences: readonly Occurrence[];
}

/** Listens to the real parser, which reads on past faults here. Evaluates nothing. */
export function mapSource(text: string): SourceMap {
  const starts = definitionStarts(text);
  const parts = starts.map((start, i) => readPart(text, { start, end: starts[i + 1] ?? text.length }));
  const definitions = parts.flatMap(({ definition }) => definition ?? []);
  const foreign = new Map<string, Foreign>();
  const occurrences: Occurrence[] = [];
  const above = new Map<string, Definition>();
  // A use of a later definition is an error, but it is clear what it means.
  const anywhere = new Map(definitions.map((found) => [found.name, found] as const).reverse());
  let faults = 0;

  function use({ start, end }: Span, binding: Binding): void {
    const occurrence = { start, end, binding };
    occurrences.push(occurrence);
    binding.uses.push(occurrence);
  }

  function foreignNamed(name: string): Foreign {
    if (!foreign.has(name)) foreign.set(name, { kind: 'foreign', name, uses: [] });
    return foreign.get(name)!;
  }

  const scope: Scope = {
    has: (name) => above.has(name),
    named(token) {
      use(token, above.get(token.value) ?? anywhere.get(token.value) ?? foreignNamed(token.value));
      return LEAF;
    },
    hashed: () => LEAF,
  };

  for (const { definition: owner, body, end } of parts) {
    const variables = new Map<Token, Variable>();
    const observer: Observer = {
      bind(binder) {
        const { start, end: nameEnd, value: name } = binder;
        const declared = { start, end: nameEnd };
        const variable: Variable = { kind: 'variable', name, uses: [], declared, owner, scopeEnd: end };
        variables.set(binder, variable);
        owner?.variables.push(variable);
        if (nameEnd > start) occurrences.push({ ...declared, binding: variable });
      },
      unbind: (binder, at) => void (variables.get(binder)!.scopeEnd = Math.min(at, end)),
      use: (token, binder) => use(token, variables.get(binder)!),
      recover: () => ++faults <= MAX_FAULTS_READ_PAST,
    };
    if (owner) occurrences.push({ ...owner.declared, binding: owner });
    catchFault(() => parseExpression(new Lexer(text.slice(0, end), body), scope, observer));
    if (owner) above.set(owner.name, owner);
  }
  return { text, definitions, foreign, occurrences: occurrences.sort((a, b) => a.start - b.start) };
}

/** Without a head such as `name =` or the mistaken `name x y =`, the whole part is read as an expression. */
function readPart(text: string, { start, end }: Span): { definition?: Definition; body: number; end: number } {
  const lexer = new Lexer(text.slice(0, end), start);
  const head = catchFault(() => {
    const name = lexer.next();
    let sign = lexer.next();
    while (sign.kind === 'name') sign = lexer.next();
    return { name, sign };
  });
  if ('error' in head || head.sign.kind !== '=') return { body: start, end };
  const { name, sign } = head;
  const isName = name.kind === 'quoted-name' || (name.kind === 'name' && !isKeyword(name.value));
  if (!isName) return { body: sign.end, end };
  const definition: Definition = {
    kind: 'definition',
    name: name.value,
    uses: [],
    declared: { start: name.start, end: name.end },
    extent: { start: name.start, end: codeEnd(text, sign.end, end) },
    bodyStart: sign.end,
    variables: [],
  };
  return { definition, body: sign.end, end };
}

/** Leaves out the blank lines and comments at the end, which belong to what follows. */
function codeEnd(text: string, start: number, end: number): number {
  let last = start;
  for (const { 0: line, index } of text.slice(start, end).matchAll(/[^\r\n]+/g)) {
    if (!/^\s*(--|$)/.test(line)) last = start + index + line.trimEnd().length;
  }
  return last;
}

/** The name under a cursor, or else the one that ends there. */
export function occurrenceAt({ occurrences }: SourceMap, offset: number): Occurrence | undefined {
  let [low, high] = [0, occurrences.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (occurrences[middle]!.start <= offset) low = middle + 1;
    else high = middle;
  }
  const found = occurrences[low - 1];
  return found && offset <= found.end ? found : undefined;
}

export function placesOf(binding: Binding): Span[] {
  return binding.kind === 'foreign' ? binding.uses : [binding.declared, ...binding.uses];
}

export function isPrivate(name: string): boolean {
  return name.startsWith('_');
}

/** Private definitions that nothing but themselves mentions. */
export function unusedDefinitions({ definitions }: SourceMap): Definition[] {
  return definitions.filter(
    ({ name, uses, extent }) =>
      isPrivate(name) && uses.every(({ start }) => start >= extent.start && start < extent.end),
  );
}
