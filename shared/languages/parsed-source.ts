import { grouped } from '../bytes/quantity';
import { parametersOf } from './analysis/describe';
import { namesInScope, SourceMap, type PlacedPart } from './analysis/source-map';
import { type ExpectTest } from './expect-tests';
import { codeEndOf, type Language, type Mention, type Part } from './language';
import type { Definition, Module, Reference } from './module';
import { mentionName, suggestion } from './tree/syntax/names';
import { catchFault, SyntaxFault, type SourceError } from './tree/syntax/source-error';

/** In a whole text. Past this many, each definition is read only up to its first error. */
export const MAX_FAULTS_READ_PAST = 2000;
/** A text with more is not read to its end. It is hardly a source at all, and each error takes time. */
export const MAX_FAULTY_PARTS = 10_000;

interface ReadPart {
  readonly part: Part;
  readonly codeEnd: number;
  /** What the parser asked about the text above, and was told. The part is good while the answers stay. */
  readonly assumptions: readonly (readonly [name: string, isDefined: boolean])[];
  readonly faults: number;
}

/** One version of a text with names: its module for the linker, and its map for an editor. */
export class ParsedSource implements Module {
  readonly definitions: Definition[] = [];
  readonly errors: SourceError[] = [];
  readonly warnings: SourceError[] = [];
  readonly tests: ExpectTest[] = [];
  private readonly placed: PlacedPart[] = [];
  private readonly partsByText = new Map<string, ReadPart>();
  private mapped: SourceMap | undefined;

  /** Of the `earlier` version, every part that has not changed is taken over unread. */
  constructor(
    readonly language: Language,
    readonly text: string,
    /** Goes before the names of its exports. */
    readonly namespace = '',
    earlier?: ParsedSource,
  ) {
    this.link(this.read(earlier?.language === language ? earlier.partsByText : undefined));
  }

  get map(): SourceMap {
    return (this.mapped ??= new SourceMap(this.language, this.text, this.placed));
  }

  /** The text of each part, without the comments between them. Two sources with the same code run the same. */
  get code(): string {
    return this.placed.map(({ part }) => part.code).join('\n');
  }

  whyUnknown({ name, offset }: Reference, lent: Iterable<string> | undefined): string {
    const known = lent && [
      ...namesInScope(this.map, offset).map((binding) => binding.name),
      ...lent,
      ...(this.language.hasShadowing ? [] : ['true', 'false']),
    ];
    return `Unknown name ${mentionName(name)}.${
      known
        ? suggestion(
            name,
            known.filter((other) => other !== name),
          )
        : ''
    }`;
  }

  parametersOf(definition: Definition): string[] {
    const declaration = this.map.declarationOf(definition);
    return declaration ? parametersOf(this.map, declaration) : [];
  }

  private read(known: ReadonlyMap<string, ReadPart> | undefined): Omit<PlacedPart, 'definitions' | 'targets'>[] {
    const { language, text } = this;
    const starts = language.partStarts(text);
    const defined = new Set<string>();
    const parts = [];
    let faults = 0;
    let faultyParts = 0;
    for (const [i, start] of starts.entries()) {
      const end = starts[i + 1] ?? text.length;
      let own = text.slice(start, end);
      let read = known?.get(own);
      if (!read?.assumptions.every(([name, isDefined]) => defined.has(name) === isDefined)) {
        // A slice would keep this whole version of the text alive for as long as the part is.
        if (known) own = ` ${own}`.slice(1);
        read = readPart(language, own, defined, MAX_FAULTS_READ_PAST - faults);
      }
      faults += read.faults;
      if (faults <= MAX_FAULTS_READ_PAST || read.faults === 0) this.partsByText.set(own, read);
      parts.push({ part: read.part, start, end, codeEnd: start + read.codeEnd });
      for (const { name } of read.part.declared) defined.add(name);
      if (read.part.errors.length === 0 || ++faultyParts < MAX_FAULTY_PARTS) continue;
      const message = `The rest is not read, since ${grouped(MAX_FAULTY_PARTS)} definitions have errors.`;
      this.errors.push({ offset: end, length: 0, message });
      break;
    }
    return parts;
  }

  /** Settles what each name means within the file. */
  private link(parts: ReturnType<ParsedSource['read']>): void {
    const { language, namespace } = this;
    const declared = parts.flatMap(({ part }) => part.declared.map(({ name }) => name));
    const counted = [...declared.entries()];
    const exporting = new Map((language.hasShadowing ? counted : counted.reverse()).map(([i, name]) => [name, i]));
    const above = new Map<string, Definition>();
    let ordinal = 0;
    for (const { part, start, end, codeEnd } of parts) {
      const moved = (error: SourceError) => ({ ...error, offset: start + error.offset });
      const errorAt = (span: Omit<Mention, 'isPastError'>, why: string) =>
        moved({ offset: span.start, length: span.end - span.start, message: `${mentionName(span.name)} ${why}` });
      const errors = part.errors.map(moved);
      const self = language.hasShadowing ? undefined : part.declared[0];
      if (self && above.has(self.name)) errors.push(errorAt(self, 'is already defined above.'));
      const targets = part.mentions.map(({ name }) => (name === self?.name ? undefined : above.get(name)));
      const references: Reference[] = [];
      for (const [i, mention] of part.mentions.entries()) {
        const { name } = mention;
        if (mention.isPastError || name === self?.name) continue;
        if (!targets[i] && !language.hasShadowing && exporting.has(name))
          errors.push(errorAt(mention, 'is defined further down. A definition can use only those above it.'));
        else
          references.push({
            name,
            offset: start + mention.start,
            length: mention.end - mention.start,
            target: targets[i],
          });
      }
      errors.sort((a, b) => a.offset - b.offset);
      const definitions = (part.declared.length > 0 ? part.declared : [undefined]).map((span, i): Definition => {
        const isExported =
          span !== undefined && exporting.get(span.name) === ordinal++ && !language.isPrivate(span.name);
        return {
          name: isExported ? namespace + span.name : span?.name,
          isExported,
          place: start + (span?.start ?? 0),
          references,
          code: part.code,
          error: errors[0],
          termWith(meaningOf) {
            const term = catchFault(() => part.termOf(i));
            if (!('error' in term)) return part.holes.fill(term, references, meaningOf);
            const { offset, length, message } = moved(term.error);
            throw new SyntaxFault({ start: offset, end: offset + length }, message);
          },
        };
      });
      part.declared.forEach(({ name }, i) =>
        above.set(name, definitions[i]!).set(definitions[i]!.name!, definitions[i]!),
      );
      for (const definition of definitions) this.definitions.push(definition);
      for (const error of errors) this.errors.push(error);
      for (const warning of part.warnings) this.warnings.push(moved(warning));
      if (part.isTest) {
        const renderer = language.renderer === undefined ? undefined : above.get(language.renderer);
        this.tests.push({
          definition: definitions[0]!,
          renderer,
          span: { start, end: codeEnd },
          extent: { start, end },
        });
      }
      this.placed.push({ part, start, end, codeEnd, definitions, targets });
    }
  }
}

function readPart(language: Language, text: string, defined: ReadonlySet<string>, recoveries: number): ReadPart {
  const assumptions = new Map<string, boolean>();
  let faults = 0;
  const part = language.readPart(text, {
    isDefined: (name) => assumptions.set(name, defined.has(name)).get(name)!,
    mayRecover: () => ++faults <= recoveries,
  });
  return {
    part,
    codeEnd: codeEndOf(text.slice(0, language.lastLineEnd(text)), language.commentMark),
    assumptions: [...assumptions],
    faults,
  };
}
