import { equalBytes } from '../../../bytes/compare';
import { toHex } from '../../../bytes/hex';
import type { Sha256 } from '../../../bytes/sha256';
import { encodeUtf8, quote } from '../../../bytes/text';
import { MANIFEST_TEXTS, NODE_KINDS } from '../constants';
import { HASH_DOMAINS } from '../dialects';
import { payloadSize } from '../node-hash';
import { ByteWriter } from '../writer/byte-writer';
import { RecipeHasher, type Template } from './hasher';
import type { Telling } from './mistakes';
import type { Sample } from './nodes';

/** How a writer makes a node's hash. Section 7 of the specification has `SPECIFIED`. */
interface Recipe {
  /** Undefined for the bundle's own. */
  readonly domain?: (own: string, sha256: Sha256) => Uint8Array;
  readonly separator: string;
  readonly isDomainLast: boolean;
  readonly type: 'byte' | 'none' | 'hex' | 'digit' | 'name' | 'after length';
  readonly children: Template['children'];
  readonly order: Template['order'];
  readonly finish: Template['finish'];
}

export interface RecipeMistake extends Telling {
  readonly change: Partial<Recipe>;
}

export interface FoundRecipe {
  readonly template: Template;
  /** It gives the hashes that the specification's gives. */
  readonly isSpecified: boolean;
  /** Each with the first node on which it shows. */
  readonly mistakes: readonly { mistake: RecipeMistake; sample: Sample }[];
}

const SPECIFIED: Recipe = {
  separator: '\0',
  isDomainLast: false,
  type: 'byte',
  children: 'raw',
  order: 'stored',
  finish: 'once',
};
const WHOLE_RECIPE = 'the domain, a zero byte and the payload';
const NOTHING = new Uint8Array();

function mistake(does: string, wanted: string, change: Partial<Recipe>): RecipeMistake {
  return { code: 'node-hash-recipe', does, wanted, change };
}

function underDomain(name: string): RecipeMistake {
  const does = `hashes nodes under the domain ${quote(name)}`;
  return mistake(does, "the manifest's treeHashDomain", { domain: () => encodeUtf8(name) });
}

const OTHER_DOMAINS = [
  ...HASH_DOMAINS,
  ...new Set(Object.values(MANIFEST_TEXTS).filter((text) => !HASH_DOMAINS.includes(text))),
  ...['arboricx.merkle.node', 'arboricx.merkle.node.v0', 'arboricx.merkle.node.v2', 'arboricx.merkle.v1'],
  ...['arboricx.node.v1', 'merkle.node.v1', 'arboricx', 'ARBORICX'],
];
const OTHER_SEPARATORS = ['0', '00', '0x00', '\\0', '\\x00', '\n', ' ', ':', '|', '||', '.', '/', ',', '-'];
const OTHER_SEPARATOR_BYTES = ['\x01', '\0\0', '\0\0\0\0'];
const ZERO_BYTE = 'one zero byte there';

const RECIPE_MISTAKES: readonly RecipeMistake[] = [
  mistake('hashes only the payload of a node, without the domain and the zero byte', WHOLE_RECIPE, {
    domain: () => NOTHING,
    separator: '',
  }),
  mistake('hashes a node without the separator, the zero byte after the domain', WHOLE_RECIPE, { separator: '' }),
  mistake('hashes a node without the domain, though with its zero byte', WHOLE_RECIPE, { domain: () => NOTHING }),
  mistake("hashes a fork's right child before its left", 'the left child first', { order: 'swapped' }),
  mistake("hashes a fork's children sorted by their hashes", 'the left child first', { order: 'sorted' }),
  mistake("hashes the children's hashes as hex digits", 'their raw bytes', { children: 'hex' }),
  mistake("hashes the children's hashes as upper-case hex digits", 'their raw bytes', { children: 'HEX' }),
  mistake('hashes the whole payload as hex digits', 'its raw bytes', { type: 'hex', children: 'hex' }),
  ...OTHER_DOMAINS.map(underDomain),
  mistake('hashes the domain with a u32 length before it', 'its bytes alone', {
    domain: (own) => new ByteWriter().u32(own.length).bytes(encodeUtf8(own)).finish(),
  }),
  mistake('hashes the domain with a u32 length before it, and no zero byte after it', WHOLE_RECIPE, {
    domain: (own) => new ByteWriter().u32(own.length).bytes(encodeUtf8(own)).finish(),
    separator: '',
  }),
  mistake('hashes the SHA-256 of the domain', 'the domain itself', {
    domain: (own, sha256) => sha256.digest(encodeUtf8(own)),
  }),
  mistake('hashes the payload before the domain', `${WHOLE_RECIPE}, in that order`, { isDomainLast: true }),
  ...OTHER_SEPARATORS.map((separator) =>
    mistake(`hashes the text ${quote(separator)} as the separator after the domain`, ZERO_BYTE, { separator }),
  ),
  ...OTHER_SEPARATOR_BYTES.map((separator) =>
    mistake(`hashes ${toHex(encodeUtf8(separator), ' ')} as the separator after the domain`, ZERO_BYTE, { separator }),
  ),
  mistake('hashes a payload without its type byte', 'the whole payload', { type: 'none' }),
  mistake("hashes a node's type as a digit", 'the byte 00, 01 or 02', { type: 'digit' }),
  mistake("hashes a node's type as a word", 'the byte 00, 01 or 02', { type: 'name' }),
  mistake('hashes the payload with its u32 length before it', 'the payload alone', { type: 'after length' }),
  mistake('hashes each node twice over', 'one round of SHA-256', { finish: 'twice' }),
  mistake('reverses the bytes of each node hash', 'them as SHA-256 gives them', { finish: 'reversed' }),
];

/** What a writer that stores payloads in another form may also hash, with no further mistake. */
export interface StoredPayload {
  readonly types: readonly Uint8Array[];
  readonly isHex: boolean;
}

function templateOf(recipe: Recipe, own: string, sha256: Sha256, stored?: StoredPayload): Template {
  const domain = recipe.domain?.(own, sha256) ?? encodeUtf8(own);
  const separator = encodeUtf8(recipe.separator);
  const joined = (...parts: Uint8Array[]) => parts.reduce((all, part) => all.bytes(part), new ByteWriter()).finish();
  const typeBytes = (type: number): Uint8Array => {
    const byte = stored?.types[type] ?? Uint8Array.of(type);
    if (recipe.type === 'byte') return byte;
    if (recipe.type === 'after length') return new ByteWriter().u32(payloadSize(type)).bytes(byte).finish();
    return encodeUtf8({ none: '', hex: toHex(byte), digit: String(type), name: NODE_KINDS[type]! }[recipe.type]);
  };
  const { isDomainLast, children, order, finish } = recipe;
  return {
    heads: [0, 1, 2].map((type) => (isDomainLast ? typeBytes(type) : joined(domain, separator, typeBytes(type)))),
    tail: isDomainLast ? joined(separator, domain) : NOTHING,
    children: children === 'raw' && stored?.isHex ? 'hex' : children,
    order,
    finish,
  };
}

/** The recipe with exactly `count` mistakes that gives every sample its hash. */
export function findRecipe(
  samples: readonly Sample[],
  count: number,
  domain: string,
  sha256: Sha256,
  stored: StoredPayload | undefined,
): FoundRecipe | undefined {
  for (const mistakes of combinations(count)) {
    for (const form of stored ? [undefined, stored] : [undefined]) {
      const templateWith = (chosen: readonly RecipeMistake[]) =>
        templateOf(Object.assign({}, SPECIFIED, ...chosen.map(({ change }) => change)) as Recipe, domain, sha256, form);
      const firstMisfit = (template: Template) => {
        const hasher = new RecipeHasher(template, sha256);
        return samples.find(({ payload, hash }) => !equalBytes(hasher.hash(payload), hash));
      };
      const template = templateWith(mistakes);
      if (firstMisfit(template)) continue;
      const shown = mistakes.map((mistake) => ({
        mistake,
        sample: firstMisfit(templateWith(mistakes.filter((other) => other !== mistake)))!,
      }));
      return { template, isSpecified: count === 0 && !form, mistakes: shown };
    }
  }
  return undefined;
}

/** Those in which no two mistakes are about the same ingredient. */
function* combinations(
  count: number,
  from = 0,
  chosen: readonly RecipeMistake[] = [],
): Generator<readonly RecipeMistake[]> {
  if (chosen.length === count) {
    yield chosen;
    return;
  }
  for (let next = from; next < RECIPE_MISTAKES.length; next++) {
    const candidate = RECIPE_MISTAKES[next]!;
    if (!chosen.some(({ change }) => Object.keys(change).some((key) => key in candidate.change)))
      yield* combinations(count, next + 1, [...chosen, candidate]);
  }
}
