import type { Tree } from '../dag';
import { DataReader, looksLikeText } from './data-reader';
import { ExpressionWriter, fit, stringLiteral } from './expression-writer';

export interface Reading {
  kind: 'number' | 'string' | 'list' | 'boolean';
  text: string;
  cut: boolean;
}

/** A longer list is judged by this many items, or by four for each character asked for when that is more. */
export const MAX_READING_ITEMS = 4096;

const LABEL_ITEMS = 128;
/** Smaller numbers are shapes that occur in most programs. */
const SMALLEST_LABELLED = 4n;

/**
 * Each reading that fits, the most plausible first. The work depends on `maxLength` and not on the tree, unless
 * `maxBits` lets a longer number be read.
 */
export function readings({ dag, root }: Tree, maxLength: number, maxBits = 0): Reading[] {
  const reach = Math.max(MAX_READING_ITEMS, 4 * maxLength);
  const reader = new DataReader(dag, reach);
  const found: Reading[] = [];
  const natural = new DataReader(dag, Math.max(reach, maxBits)).natural(root);
  if (natural !== undefined) found.push({ kind: 'number', ...fit(natural.toString(), maxLength) });
  const truth = reader.boolean(root);
  if (truth !== undefined) found.push({ kind: 'boolean', ...fit(String(truth), maxLength) });
  const string = reader.string(root);
  const items = reader.list(root);
  if (items) found.push({ kind: 'list', ...new ExpressionWriter(reader, maxLength).list(items) });
  if (string) {
    const reading: Reading = { kind: 'string', ...fit(stringLiteral(string.value), maxLength, string.complete) };
    found.splice(looksLikeText(string.value) ? 0 : found.length, 0, reading);
  }
  return found;
}

/** A label such as `42` or `"hi"`, only for a node that is unlikely to be a piece of a program. */
export function dataLabel({ dag, root }: Tree, maxLength: number): string | undefined {
  const reader = new DataReader(dag, LABEL_ITEMS);
  return isPlausibleData(reader, root) ? new ExpressionWriter(reader, maxLength).data(root).text : undefined;
}

/** The same, but never cut, and for the small numbers too: text that can stand for the node inside a term. */
export function literalOf({ dag, root }: Tree, maxLength: number): string | undefined {
  const reader = new DataReader(dag, LABEL_ITEMS);
  if (!reader.natural(root) && !(reader.list(root)?.complete && isPlausibleData(reader, root))) return undefined;
  const { text, cut } = new ExpressionWriter(reader, maxLength).data(root);
  return cut ? undefined : text;
}

/** The start of any tree, as data where that is plausible. */
export function preview({ dag, root }: Tree, maxLength: number): string {
  const fold = (node: number) => literalOf({ dag, root: node }, maxLength);
  const asData = fold(root) ?? dataLabel({ dag, root }, maxLength);
  return asData ?? new ExpressionWriter(new DataReader(dag, LABEL_ITEMS), maxLength, fold).term(root).text;
}

function isPlausibleData(reader: DataReader, root: number): boolean {
  if (!reader.looksLikeData(root, LABEL_ITEMS)) return false;
  const isTelling = (node: number) =>
    (reader.natural(node) ?? 0n) >= SMALLEST_LABELLED || looksLikeText(reader.string(node)?.value ?? '');
  if (isTelling(root)) return true;
  const items = reader.list(root)?.value.slice(0, 8) ?? [];
  // `△ △ "text"` is how a function holds a string, rather than a list that starts with 0.
  const isHeld = items.length > 2 && reader.boolean(items[0]!) === false;
  if (isHeld && looksLikeText(reader.string(reader.dag.right[root]!)?.value ?? '')) return false;
  return items.some(isTelling) || (items.length > 2 && items.every((item) => reader.natural(item)));
}
