import type { Language, Part, Span } from '../language';
import type { Definition } from '../module';

interface Named {
  readonly name: string;
  readonly uses: Span[];
}

/** A definition, as its text shows it. */
export interface Declaration extends Named {
  readonly kind: 'definition';
  readonly definition: Definition;
  readonly declared: Span;
  /** From its start to the end of its last line of code. */
  readonly extent: Span;
  /** Where the next part of the text starts, if there is one. */
  readonly partEnd: number;
  /** Just after the `=`. */
  readonly bodyStart: number;
  /** All that it binds, in the order of the text. */
  readonly variables: readonly Variable[];
}

export interface Variable extends Named {
  readonly kind: 'variable';
  readonly declared: Span;
  /** Undefined in a stretch of text that has no name. */
  readonly owner: Declaration | undefined;
  readonly scopeEnd: number;
}

/** A name that the text uses and does not define. */
interface Foreign extends Named {
  readonly kind: 'foreign';
}

export type Binding = Declaration | Variable | Foreign;

export interface Occurrence extends Span {
  readonly binding: Binding;
}

/** What each name in a text refers to. */
export interface SourceMap {
  readonly language: Language;
  readonly text: string;
  readonly definitions: readonly Declaration[];
  readonly foreign: ReadonlyMap<string, Foreign>;
  /** Declarations and uses, in the order of the text. */
  readonly occurrences: readonly Occurrence[];
  declarationOf(definition: Definition): Declaration | undefined;
}

export interface PlacedPart extends Span {
  readonly part: Part;
  readonly codeEnd: number;
  readonly definitions: readonly Definition[];
  /** For each mention, the definition above that it means. */
  readonly targets: readonly (Definition | undefined)[];
}

export function mapParts(language: Language, text: string, parts: readonly PlacedPart[]): SourceMap {
  const declarations = new Map<Definition, Declaration & { variables: Variable[] }>();
  for (const { part, start, end, codeEnd, definitions } of parts) {
    for (const [i, { name, ...span }] of part.declared.entries()) {
      const definition = definitions[i]!;
      declarations.set(definition, {
        kind: 'definition',
        name,
        definition,
        uses: [],
        declared: { start: start + span.start, end: start + span.end },
        extent: { start: start + (part.declared.length > 1 ? 0 : span.start), end: codeEnd },
        partEnd: end < text.length ? end : Infinity,
        bodyStart: start + part.bodyStart,
        variables: [],
      });
    }
  }
  const definitions = [...declarations.values()];
  // A use of a later definition is an error, but it is clear what it means.
  const later = new Map(
    language.hasShadowing ? [] : definitions.map((found) => [found.name, found] as const).reverse(),
  );
  const foreign = new Map<string, Foreign>();
  const foreignNamed = (name: string) =>
    foreign.get(name) ?? foreign.set(name, { kind: 'foreign', name, uses: [] }).get(name)!;
  const occurrences: Occurrence[] = [];

  for (const { part, start, end, definitions: own, targets } of parts) {
    const owner = declarations.get(own[0]!);
    const found: Occurrence[] = [];
    const use = (span: Span, binding: Binding) => {
      const occurrence = { start: start + span.start, end: start + span.end, binding };
      found.push(occurrence);
      binding.uses.push(occurrence);
    };
    const declare = (binding: Declaration | Variable | undefined) => {
      const { start: from = 0, end: to = 0 } = binding?.declared ?? {};
      // A name that is only implied has no text of its own.
      if (binding && to > from) found.push({ start: from, end: to, binding });
    };
    for (const definition of own) declare(declarations.get(definition));
    for (const { name, uses, scopeEnd, ...span } of part.variables) {
      const declared = { start: start + span.start, end: start + span.end };
      const variable: Variable = {
        kind: 'variable',
        name,
        uses: [],
        declared,
        owner,
        scopeEnd: Math.min(start + scopeEnd, end),
      };
      owner?.variables.push(variable);
      declare(variable);
      for (const place of uses) use(place, variable);
    }
    for (const [i, mention] of part.mentions.entries()) {
      const { name } = mention;
      const self = !language.hasShadowing && owner?.name === name ? owner : undefined;
      const target = targets[i];
      if (mention.end > mention.start)
        use(mention, (target && declarations.get(target)) ?? self ?? later.get(name) ?? foreignNamed(name));
    }
    for (const occurrence of found.sort((a, b) => a.start - b.start)) occurrences.push(occurrence);
  }
  return {
    language,
    text,
    definitions,
    foreign,
    occurrences,
    declarationOf: (definition) => declarations.get(definition),
  };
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

/** The definitions above and the variables around, the innermost first, without those that are hidden. */
export function namesInScope({ definitions, occurrences }: SourceMap, offset: number): (Declaration | Variable)[] {
  const above = definitions.filter(({ partEnd }) => partEnd <= offset);
  const partStart = above.at(-1)?.partEnd ?? 0;
  const byName = new Map<string, Declaration | Variable>(above.map((found) => [found.name, found]));
  for (const { start, end, binding } of occurrences) {
    if (end >= offset) break;
    const isBinder = start >= partStart && binding.kind === 'variable' && binding.declared.start === start;
    if (isBinder && offset <= binding.scopeEnd) byName.set(binding.name, binding);
  }
  return [...byName.values()].sort((a, b) => b.declared.start - a.declared.start);
}

export function placesOf(binding: Binding): Span[] {
  return binding.kind === 'foreign' ? binding.uses : [binding.declared, ...binding.uses];
}

/** Private definitions that nothing but themselves mentions. */
export function unusedDefinitions({ definitions, language }: SourceMap): Declaration[] {
  return definitions.filter(
    ({ name, uses, extent }) =>
      language.isPrivate(name) && uses.every(({ start }) => start >= extent.start && start < extent.end),
  );
}
