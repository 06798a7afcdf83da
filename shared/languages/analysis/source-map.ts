import type { Language, Part, Span } from '../language';
import type { Definition } from '../module';

interface Named {
  readonly name: string;
  readonly uses: readonly Span[];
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

export interface PlacedPart extends Span {
  readonly part: Part;
  readonly codeEnd: number;
  readonly definitions: readonly Definition[];
  /** For each mention, the definition above that it means. */
  readonly targets: readonly (Definition | undefined)[];
}

/** A definition, as its text shows it. */
export class Declaration implements Named {
  readonly kind = 'definition';
  readonly name: string;
  readonly definition: Definition;

  constructor(
    private readonly map: SourceMap,
    readonly placed: PlacedPart,
    private readonly index: number,
  ) {
    this.name = placed.part.declared[index]!.name;
    this.definition = placed.definitions[index]!;
  }

  get declared(): Span {
    return within(this.placed, this.placed.part.declared[this.index]!);
  }

  /** From the first name that its part defines to the end of its last line of code. */
  get extent(): Span {
    return { start: this.placed.definitions[0]!.place, end: this.placed.codeEnd };
  }

  /** Just after the `=`. */
  get bodyStart(): number {
    return this.placed.start + this.placed.part.bodyStart;
  }

  /** All that it binds, in the order of the text. */
  get variables(): readonly Variable[] {
    return this.map.variablesOf(this.placed);
  }

  get uses(): readonly Span[] {
    return this.map.usesOf(this);
  }
}

/** What each name in a text refers to. Each edit makes a new map, so nothing is worked out until it is asked for. */
export class SourceMap {
  readonly definitions: Declaration[] = [];
  private readonly declarations = new Map<Definition, Declaration>();
  private readonly variables = new Map<PlacedPart, Variable[]>();
  private readonly foreigners = new Map<string, Foreign>();
  private firsts: Map<string, Declaration> | undefined;
  private allUses: Map<Binding, Span[]> | undefined;

  constructor(
    readonly language: Language,
    readonly text: string,
    private readonly parts: readonly PlacedPart[],
  ) {
    for (const placed of parts) {
      for (let i = 0; i < placed.part.declared.length; i++) {
        const declaration = new Declaration(this, placed, i);
        this.definitions.push(declaration);
        this.declarations.set(declaration.definition, declaration);
      }
    }
  }

  get foreign(): ReadonlyMap<string, Foreign> {
    const used = [...this.uses.keys()].filter((binding) => binding.kind === 'foreign');
    return new Map(used.map((binding) => [binding.name, binding]));
  }

  /** Declarations and uses, in the order of the text. */
  get occurrences(): Occurrence[] {
    return this.parts.flatMap((placed) => this.occurrencesIn(placed));
  }

  declarationOf(definition: Definition): Declaration | undefined {
    return this.declarations.get(definition);
  }

  /** The names that are defined along with this one and made from it, as `Some_Dispatch` is with `Some`. */
  namedAfter({ placed, declared }: Declaration): Declaration[] {
    return placed.definitions
      .map((definition) => this.declarations.get(definition)!)
      .filter((other) => other.declared.start === declared.start && !hasText(other.declared));
  }

  usesOf(binding: Declaration | Foreign): readonly Span[] {
    return this.uses.get(binding) ?? [];
  }

  variablesOf(placed: PlacedPart): readonly Variable[] {
    if (!this.variables.has(placed)) {
      const owner = this.declarations.get(placed.definitions[0]!);
      const variables = placed.part.variables.map((bound): Variable => ({
        kind: 'variable',
        name: bound.name,
        owner,
        declared: within(placed, bound),
        uses: bound.uses.map((use) => within(placed, use)),
        scopeEnd: Math.min(placed.start + bound.scopeEnd, placed.end),
      }));
      this.variables.set(placed, variables);
    }
    return this.variables.get(placed)!;
  }

  partAt(offset: number): PlacedPart | undefined {
    return this.parts.findLast(({ start }) => start <= offset);
  }

  occurrencesIn(placed: PlacedPart): Occurrence[] {
    const declared = placed.definitions.flatMap((definition) => this.declarations.get(definition) ?? []);
    return [
      ...declared.map((binding) => ({ ...binding.declared, binding })),
      ...this.variablesOf(placed).flatMap((binding) => placesOf(binding).map((span) => ({ ...span, binding }))),
      ...placed.part.mentions.map((mention, i) => ({ ...within(placed, mention), binding: this.meaningOf(placed, i) })),
    ]
      .filter(hasText)
      .sort((a, b) => a.start - b.start);
  }

  private get uses(): Map<Binding, Span[]> {
    if (this.allUses) return this.allUses;
    const uses = (this.allUses = new Map<Binding, Span[]>());
    for (const placed of this.parts) {
      for (const [i, mention] of placed.part.mentions.entries()) {
        const binding = this.meaningOf(placed, i);
        if (hasText(mention)) (uses.get(binding) ?? uses.set(binding, []).get(binding)!).push(within(placed, mention));
      }
    }
    return uses;
  }

  private meaningOf({ part, targets, definitions }: PlacedPart, mention: number): Declaration | Foreign {
    const { name } = part.mentions[mention]!;
    const isSelf = !this.language.hasShadowing && part.declared[0]?.name === name;
    const target = isSelf ? definitions[0] : targets[mention];
    if (target) return this.declarations.get(target)!;
    // A use of a later definition is an error, but it is clear what it means.
    this.firsts ??= new Map(
      this.language.hasShadowing ? [] : this.definitions.map((found) => [found.name, found] as const).reverse(),
    );
    const known = this.firsts.get(name) ?? this.foreigners.get(name);
    if (known) return known;
    const usesOf = () => this.usesOf(foreign);
    const foreign: Foreign = {
      kind: 'foreign',
      name,
      get uses() {
        return usesOf();
      },
    };
    this.foreigners.set(name, foreign);
    return foreign;
  }
}

function within({ start }: PlacedPart, span: Span): Span {
  return { start: start + span.start, end: start + span.end };
}

/** A name that is only implied has none. */
function hasText({ start, end }: Span): boolean {
  return end > start;
}

/** The name under a cursor, or else the one that ends there. */
export function occurrenceAt(map: SourceMap, offset: number): Occurrence | undefined {
  const placed = map.partAt(offset);
  const found = placed && map.occurrencesIn(placed).findLast(({ start }) => start <= offset);
  return found && offset <= found.end ? found : undefined;
}

/** The variables around and the definitions above, the innermost first, without those that are hidden. */
export function namesInScope(map: SourceMap, offset: number): (Declaration | Variable)[] {
  const placed = map.partAt(offset);
  if (!placed) return [];
  const above = map.definitions.filter((found) => found.placed.start < placed.start);
  const around = map
    .variablesOf(placed)
    .filter(({ declared, scopeEnd }) => declared.end < offset && offset <= scopeEnd);
  const seen = new Set<string>();
  return [...above, ...around].reverse().filter(({ name }) => seen.size < seen.add(name).size);
}

export function placesOf(binding: Binding): readonly Span[] {
  return binding.kind === 'foreign' ? binding.uses : [binding.declared, ...binding.uses];
}

/** Private definitions that nothing but themselves mentions. */
export function unusedDefinitions({ definitions, language }: SourceMap): Declaration[] {
  return definitions
    .filter(({ name }) => language.isPrivate(name) && name !== language.renderer)
    .filter(({ uses, extent }) => uses.every(({ start }) => start >= extent.start && start < extent.end));
}
