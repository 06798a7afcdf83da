import { NONE, type Dag } from '../dag';

/** Room for a code point's 21 bits and for some leading zeros. */
const CHARACTER_BITS = 32;
const MAX_CODE_POINT = 0x10ffff;
/** A list and its characters take up to this many visits an item. */
const VISITS_PER_ITEM = 48;

// As literals, these would cost every command a millisecond when it is loaded.
const UNLIKELY_IN_TEXT = String.raw`[^\P{C}\n\r\t\u200d]`;
const COMMON_IN_TEXT = String.raw`[\s!-~\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Devanagari}\p{sc=Thai}\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}]`;
let unlikelyInText: RegExp | undefined;
let commonInText: RegExp | undefined;

/** What was read of a list. It is not `complete` when the list goes on beyond the reader's reach. */
export interface Prefix<T> {
  readonly value: T;
  readonly complete: boolean;
}

/** Whether a list of numbers is more likely meant as this text. */
export function looksLikeText(text: string): boolean {
  if (text === '') return false;
  if (!/[^ -~\n\r\t]/.test(text)) return text[0]! >= ' ' || /[ -~]{2}/.test(text);
  if (/[^ -\uffff\n\r\t]/.test(text)) return false;
  if ((unlikelyInText ??= new RegExp(UNLIKELY_IN_TEXT, 'u')).test(text)) return false;
  const sample = Array.from(text.slice(0, 200));
  const isMostly = (kind: RegExp) => 2 * sample.filter((character) => kind.test(character)).length >= sample.length;
  return isMostly(/[\s!-~]/) || isMostly((commonInText ??= new RegExp(COMMON_IN_TEXT, 'u')));
}

/**
 * Reads nodes by the value conventions. Each method gives undefined where a node has no such reading, as when part
 * of it is UNKNOWN. `reach` is how many items of one list are looked at; it bounds the reader's whole work too.
 *
 * A number with leading zeros is another tree than its digits would parse to, so it is read only when `lenient`.
 */
export class DataReader {
  private visitsLeft: number;

  constructor(
    readonly dag: Dag,
    private readonly reach: number,
    private readonly lenient = false,
  ) {
    this.visitsLeft = VISITS_PER_ITEM * reach;
  }

  get exhausted(): boolean {
    return this.visitsLeft < 0;
  }

  boolean(node: number): boolean | undefined {
    if (this.isLeaf(node)) return false;
    return node >= 0 && this.dag.right[node] === NONE && this.isLeaf(this.dag.left[node]!) ? true : undefined;
  }

  natural(node: number): bigint | undefined {
    const bits: number[] = [];
    const complete = this.eachItem(node, this.reach, (item) => {
      const bit = this.boolean(item);
      return bit !== undefined && bits.push(Number(bit)) > 0;
    });
    if (!complete || (bits.at(-1) === 0 && !this.lenient)) return undefined;
    return BigInt(`0b0${bits.reverse().join('')}`);
  }

  string(node: number): Prefix<string> | undefined {
    const { left, right } = this.dag;
    const characters: string[] = [];
    const known = new Map<number, string>();
    // Not with `eachItem`: a long result is read once, while the engine is cold and every call is slow.
    for (; node >= 0 && right[node] !== NONE; node = right[node]!) {
      if (characters.length === this.reach) return { value: characters.join(''), complete: false };
      this.visitsLeft--;
      const item = left[node]!;
      let character = known.get(item);
      if (character === undefined) {
        if ((character = this.character(item)) === undefined) return undefined;
        known.set(item, character);
      }
      characters.push(character);
    }
    return this.isLeaf(node) ? { value: characters.join(''), complete: true } : undefined;
  }

  list(node: number, most = Infinity): Prefix<number[]> | undefined {
    const items: number[] = [];
    const complete = this.eachItem(node, Math.min(this.reach, most), (item) => items.push(item) > 0);
    return complete === undefined ? undefined : { value: items, complete };
  }

  /** Whether its first `limit` nodes are nothing but booleans and lists. A program soon has another kind of stem. */
  looksLikeData(node: number, limit = 1024): boolean {
    const { left, right } = this.dag;
    const pending = [node];
    for (let visits = 0; visits < limit && pending.length > 0; visits++) {
      const next = pending.pop()!;
      if (this.boolean(next) !== undefined) continue;
      if (!this.isFork(next) || this.boolean(right[next]!) === true) return false;
      pending.push(right[next]!, left[next]!);
    }
    return true;
  }

  private character(node: number): string | undefined {
    let code = 0;
    let weight = 1;
    const complete = this.eachItem(node, CHARACTER_BITS, (item) => {
      const bit = this.boolean(item);
      if (bit) code += weight;
      weight *= 2;
      return bit !== undefined;
    });
    const hasLeadingZero = weight > 1 && code < weight / 2;
    if (!complete || (hasLeadingZero && !this.lenient)) return undefined;
    return code > MAX_CODE_POINT || (code >= 0xd800 && code <= 0xdfff) ? undefined : String.fromCodePoint(code);
  }

  /** True at the list's end, false after `limit` items, and undefined for no list or when `accept` refuses an item. */
  private eachItem(node: number, limit: number, accept: (item: number) => boolean): boolean | undefined {
    const { left, right } = this.dag;
    for (let count = 0; this.isFork(node); count++, node = right[node]!) {
      if (count === limit) return false;
      this.visitsLeft--;
      if (!accept(left[node]!)) return undefined;
    }
    return this.isLeaf(node) || undefined;
  }

  private isLeaf(node: number): boolean {
    return node >= 0 && this.dag.left[node] === NONE;
  }

  private isFork(node: number): boolean {
    return node >= 0 && this.dag.right[node] !== NONE;
  }
}
