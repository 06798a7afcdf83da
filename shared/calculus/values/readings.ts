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

/** Each reading that fits, the most plausible first. The work depends on `maxLength`, not on the tree. */
export function readings({ dag, root }: Tree, maxLength: number): Reading[] {
  const reader = new DataReader(dag, Math.max(MAX_READING_ITEMS, 4 * maxLength));
  const found: Reading[] = [];
  const natural = reader.natural(root);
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
  if (!reader.looksLikeData(root, LABEL_ITEMS)) return undefined;
  const isTelling = (node: number) =>
    (reader.natural(node) ?? 0n) >= SMALLEST_LABELLED || looksLikeText(reader.string(node)?.value ?? '');
  const items = reader.list(root)?.value.slice(0, 8) ?? [];
  const isListOfNumbers = () => items.length > 2 && items.every((item) => (reader.natural(item) ?? 0n) > 0n);
  if (!isTelling(root) && !items.some(isTelling) && !isListOfNumbers()) return undefined;
  return new ExpressionWriter(reader, maxLength).data(root).text;
}
