// A depth-first search for the writer's mistakes, guided by where reading fails, and deepened one mistake at a time.
//
// The container, the manifest and the nodes are read in turn. When reading fails, the only mistakes worth adding are
// those about a field that it came to, and they are added in the order of those fields, so that no set is tried twice.
// A little-endian file fails at its major version. "Every integer is little-endian" is about that field, and with it
// all three parts can be read. "The header is little-endian" gets as far as the directory, and needs more.
//
// The search is a filter that looks at few nodes. What it finds is proven by `proof.ts`.
import { slice, type ByteRange } from '../../../bytes/range';
import type { Sha256 } from '../../../bytes/sha256';
import { HASH_DOMAIN, SECTION_MANIFEST, SECTION_NODES } from '../constants';
import { newFindings } from '../codes';
import { identifyDialect, textInForce } from '../dialects';
import { MAX_MANIFEST_BYTES, MAX_MISTAKES, MAX_SEARCHED_FIELDS } from '../limits';
import { encodingAt, readManifest as readAnyManifest } from '../manifest';
import { setField } from '../writer/style';
import { readContainer, type FoundContainer } from './container';
import { DIGEST_MISTAKES, type Digester, type DigestMistake } from './digests';
import { attempt, FieldReader } from './field-reader';
import { ALL_FIELDS, HASH_LENGTHS, NODES, SPECIFIED, type Field, type Layout, type Part } from './fields';
import { readManifest, type FoundManifest } from './manifest';
import { contradict, MISTAKES, withMistake, type Mistake } from './mistakes';
import { readHashedNodes, readIndexedNodes, type FoundNodes } from './nodes';
import { findRecipe, type FoundRecipe, type StoredPayload } from './recipes';

interface Guess {
  readonly mistakes: readonly Mistake[];
  readonly layout: Layout;
  readonly oddities: number;
  readonly surprises: number;
}

/** A way to read the whole file. */
export interface Explanation extends Guess {
  readonly container: FoundContainer;
  readonly digestMistake: DigestMistake | undefined;
  readonly manifest: FoundManifest;
  /** That which the manifest asks for. */
  readonly domain: string;
  readonly nodes: FoundNodes;
  /** Undefined for an indexed bundle. */
  readonly recipe: FoundRecipe | undefined;
}

/** Setting up a reading costs about as much as this many fields. */
const FIELDS_PER_TRIAL = 60;
/** A reading may go on for a few fields past a mistake by luck. A mistake that loses more than that is none. */
const LUCK = 12;
const STAGES: Record<Part, number> = { header: 0, directory: 0, manifest: 1, nodes: 2 };
const NO_MISTAKE: Guess = { mistakes: [], layout: SPECIFIED, oddities: 0, surprises: 0 };
const POSITIONS = new Map(MISTAKES.map((mistake, position) => [mistake, position]));

/** By field, the mistakes about it. */
const CANDIDATES = ALL_FIELDS.map((): Mistake[] => []);
for (const mistake of MISTAKES) for (const field of mistake.fields) CANDIDATES[field.id]!.push(mistake);

/** How far the reading that a mistake was added to had come, and where in that the mistake starts. */
interface Branch {
  readonly fieldsRead: number;
  readonly rank: number;
  readonly candidate: number;
}

/** Whether a reading with the mistake would be as this one up to that field, and differ there. */
function startsAt(field: Field, { fields, aspect, value }: Mistake, layout: Layout, ranks: Uint8Array): boolean {
  if (layout[field.id]![aspect] === value) return false;
  return fields.every((other) => {
    const isEarlier =
      ranks[other.id] === 0 ? STAGES[other.part] < STAGES[field.part] : ranks[other.id]! < ranks[field.id]!;
    return !isEarlier || layout[other.id]![aspect] === value || other === HASH_LENGTHS[other.part];
  });
}

export function sectionOf({ sections }: FoundContainer, type: number): ByteRange {
  return sections.find((section) => section.type === type)!.data;
}

function sizeOf({ mistakes, digestMistake, recipe }: Explanation): number {
  return mistakes.length + Number(digestMistake !== undefined) + (recipe?.mistakes.length ?? 0);
}

export class Search {
  private fieldsLeft = MAX_SEARCHED_FIELDS;
  private readonly recipes = new Map<string, FoundRecipe | undefined>();

  constructor(
    private readonly bytes: Uint8Array,
    private readonly sha256: Sha256,
    private readonly digester: Digester,
    private readonly settled: FoundContainer | undefined,
  ) {}

  /** Those that fit best: with the fewest oddities, and then the fewest mistakes. The likeliest comes first. */
  run(): Explanation[] {
    let best: Explanation[] = [];
    for (let most = 0; most <= MAX_MISTAKES && best[0]?.oddities !== 0; most++) {
      for (const found of this.explanations(most)) {
        // No mistake of these kinds is needed to read it, so its fault is another.
        if (sizeOf(found) === 0) return [];
        const lead = best[0] ? best[0].oddities - found.oddities || sizeOf(best[0]) - sizeOf(found) : 1;
        if (lead > 0) best = [found];
        else if (lead === 0) best.push(found);
      }
    }
    const rank = ({ mistakes }: Guess) => mistakes.reduce((sum, mistake) => sum + POSITIONS.get(mistake)!, 0);
    return best.sort((a, b) => a.surprises - b.surprises || rank(a) - rank(b));
  }

  private *explanations(most: number): Generator<Explanation> {
    for (const [start, container] of this.containers(most)) {
      const { sections, isIndexed } = container;
      const digestMistake = this.digester.holds(sections)
        ? undefined
        : start.mistakes.length < most && DIGEST_MISTAKES.find((mistake) => this.digester.holds(sections, mistake));
      if (digestMistake === false || !this.digester.holds(sections, digestMistake)) continue;
      const left = most - Number(digestMistake !== undefined);
      for (const [next, manifest, domain] of this.manifests(start, container, left)) {
        const read = (reader: FieldReader) =>
          isIndexed ? readIndexedNodes(reader, manifest.nodesNeeded) : readHashedNodes(reader);
        for (const [guess, nodes] of this.readings(next, sectionOf(container, SECTION_NODES), left, read)) {
          const recipe = isIndexed ? undefined : this.recipeFor(guess, nodes, domain, left - guess.mistakes.length);
          if (isIndexed || recipe) yield { ...guess, container, digestMistake, manifest, domain, nodes, recipe };
        }
      }
    }
  }

  private *containers(most: number): Generator<readonly [Guess, FoundContainer]> {
    if (this.settled) {
      yield [NO_MISTAKE, this.settled];
      return;
    }
    const whole = { offset: 0, length: this.bytes.length };
    let isHashed = false;
    for (const reading of this.readings(NO_MISTAKE, whole, most, (reader) => readContainer(reader, false))) {
      isHashed ||= reading[1].sections.some(({ digest }) => digest);
      yield reading;
    }
    if (!isHashed) yield* this.readings(NO_MISTAKE, whole, most, (reader) => readContainer(reader, true));
  }

  private *manifests(
    start: Guess,
    container: FoundContainer,
    most: number,
  ): Generator<readonly [Guess, FoundManifest, string]> {
    const { bytes } = this;
    const range = sectionOf(container, SECTION_MANIFEST);
    if (range.length > MAX_MANIFEST_BYTES) return;
    if (container.isIndexed || encodingAt(bytes, range) === 'binary') {
      const readings = this.readings(start, range, most, (reader) => readManifest(reader, container.isIndexed));
      for (const [guess, manifest] of readings) yield [guess, manifest, HASH_DOMAIN];
    } else if ((this.fieldsLeft -= range.length) > 0) {
      // CBOR and JSON have no layout to get wrong, and their faults are told well enough as they are.
      const manifest = readAnyManifest(bytes, range, newFindings(bytes));
      const domain = textInForce(identifyDialect('digested', undefined, manifest), manifest, 'treeHashDomain');
      yield [start, { nodesNeeded: 0, write: () => slice(bytes, range) }, domain];
    }
  }

  /** Each way to read one part with no more than `most` mistakes in all. */
  private *readings<Found>(
    guess: Guess,
    range: ByteRange,
    most: number,
    read: (reader: FieldReader) => Found,
    branch: Branch = { fieldsRead: 0, rank: 0, candidate: -1 },
  ): Generator<readonly [Guess, Found]> {
    if (this.fieldsLeft <= 0) return;
    const { mistakes, layout, oddities, surprises } = guess;
    const reader = new FieldReader(this.bytes, range, layout);
    const found = attempt(() => read(reader));
    this.fieldsLeft -= FIELDS_PER_TRIAL + reader.fieldsRead;
    if (found)
      yield [{ ...guess, oddities: oddities + reader.oddities, surprises: surprises + reader.surprises }, found];
    if (mistakes.length >= most || reader.fieldsRead + LUCK < branch.fieldsRead) return;

    const { fieldsRead, visited, ranks } = reader;
    for (let rank = branch.rank; rank < visited.length; rank++) {
      const field = visited[rank]!;
      // Only the nodes can show that an index in the manifest was misread.
      const isInDoubt = !found || reader.oddities > 0 || (field.sort === 'index' && field.part === 'manifest');
      if (!isInDoubt) continue;
      const candidates = CANDIDATES[field.id]!;
      for (
        let candidate = rank === branch.rank ? branch.candidate + 1 : 0;
        candidate < candidates.length;
        candidate++
      ) {
        const mistake = candidates[candidate]!;
        if (!startsAt(field, mistake, layout, ranks) || mistakes.some((made) => contradict(made, mistake))) continue;
        const next = { oddities, surprises, mistakes: [...mistakes, mistake], layout: withMistake(layout, mistake) };
        yield* this.readings(next, range, most, read, { fieldsRead, rank, candidate });
      }
    }
  }

  private recipeFor({ layout }: Guess, { samples }: FoundNodes, domain: string, most: number): FoundRecipe | undefined {
    const stored = storedPayload(layout);
    for (let count = 0; count <= most; count++) {
      const key = JSON.stringify([count, samples.map(({ place, payload }) => [place, payload.length]), stored]);
      if (!this.recipes.has(key)) this.recipes.set(key, findRecipe(samples, count, domain, this.sha256, stored));
      const recipe = this.recipes.get(key);
      if (recipe) return recipe;
    }
    return undefined;
  }
}

function storedPayload(layout: Layout): StoredPayload | undefined {
  const { width, order, isLeftOut } = layout[NODES.type.id]!;
  const isHex = layout[NODES.childHash.id]!.form !== 'raw';
  if (width === NODES.type.width && !isLeftOut && !isHex) return undefined;
  const types = [0, 1, 2].map((type) => {
    const stored = new Uint8Array(isLeftOut ? 0 : width);
    setField(stored, { offset: 0, length: stored.length }, type);
    return order === 'little' ? stored.reverse() : stored;
  });
  return { types, isHex };
}
