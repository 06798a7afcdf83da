import { counted, grouped } from '../../bytes/quantity';
import type { Tree } from '../dag';
import { spellName } from '../../languages/tree/syntax/names';
import { DataReader, looksLikeText } from './data-reader';
import { ExpressionWriter, stringLiteral, type Written } from './expression-writer';
import { describeTreeSize, measure, type Measures } from './measure';
import { dagText, ternaryText } from './notations';
import { preview } from './readings';

export const NOTATIONS = ['auto', 'nat', 'bool', 'string', 'list', 'term', 'ternary', 'dag'] as const;
export type Notation = (typeof NOTATIONS)[number];
type Printed = { text: string } | { refusal: string };

/** In UTF-16 code units. */
export const MAX_PRINTED_LENGTH = 2 ** 24;
/** `auto` gives the shared form of a larger tree, unless that is data with little repetition. */
export const MAX_AUTO_TREE_SIZE = 100_000;

/** `nameOf` gives the names to write in place of parts of a term. */
export function print(tree: Tree, notation: Notation, nameOf?: (node: number) => string | undefined): Printed {
  if (notation === 'nat' || notation === 'bool' || notation === 'string') return printScalar(tree, notation);
  // These need no measures, unless they fail.
  const text = notation === 'dag' ? dagText(tree, MAX_PRINTED_LENGTH) : notation === 'auto' && plausibleString(tree);
  if (text) return { text };
  const measures = measure(tree);
  if (!measures) return { refusal: 'Part of this tree is missing from the bundle.' };
  const reader = new DataReader(tree.dag, MAX_PRINTED_LENGTH);
  const writer = new ExpressionWriter(reader, MAX_PRINTED_LENGTH, (node) => {
    const name = nameOf?.(node);
    return name === undefined ? undefined : spellName(name);
  });
  const { treeSize } = measures;
  const whole = ({ text, cut }: Written) => (cut ? tooLarge(notation, measures) : { text });
  switch (notation) {
    case 'auto':
      return printPlausibly(tree, measures, reader, writer);
    case 'dag':
      return tooLarge(notation, measures);
    case 'ternary':
      if (treeSize > MAX_PRINTED_LENGTH) return tooLarge(notation, measures);
      return { text: ternaryText(tree, Number(treeSize)) };
    case 'term':
      // Each node takes a △ and a space.
      return treeSize > MAX_PRINTED_LENGTH / 2 ? tooLarge(notation, measures) : whole(writer.term(tree.root));
    case 'list': {
      const items = reader.list(tree.root);
      if (!items) return noReading(tree, 'a list', '△, or △ head tail where the tail is a list');
      if (treeSize > MAX_PRINTED_LENGTH && isRepetitive(measures)) return tooLarge(notation, measures);
      return whole(writer.list(items));
    }
  }
}

/** The text of a string, unquoted and unescaped. */
export function stringValue(tree: Tree): string | undefined {
  return new DataReader(tree.dag, Infinity, true).string(tree.root)?.value;
}

function printScalar(tree: Tree, notation: 'nat' | 'bool' | 'string'): Printed {
  const reader = new DataReader(tree.dag, Infinity, true);
  if (notation === 'bool') {
    const truth = reader.boolean(tree.root);
    return truth === undefined ? noReading(tree, 'a boolean', '△ or △ △') : { text: String(truth) };
  }
  const value = notation === 'nat' ? reader.natural(tree.root) : stringValue(tree);
  if (value === undefined) {
    return notation === 'nat'
      ? noReading(tree, 'a number', 'a list of booleans')
      : noReading(tree, 'a string', 'a list of Unicode code points');
  }
  const text = typeof value === 'string' ? stringLiteral(value) : value.toString();
  return text.length > MAX_PRINTED_LENGTH ? tooLarge(notation, measure(tree)!) : { text };
}

/** A text is data, and is never repetitive. */
function plausibleString({ dag, root }: Tree): string | undefined {
  const string = new DataReader(dag, MAX_PRINTED_LENGTH).string(root);
  const text = string?.complete && looksLikeText(string.value) ? stringLiteral(string.value) : undefined;
  return text !== undefined && text.length <= MAX_PRINTED_LENGTH ? text : undefined;
}

function printPlausibly(tree: Tree, measures: Measures, reader: DataReader, writer: ExpressionWriter): Printed {
  const isSmall = measures.treeSize <= MAX_AUTO_TREE_SIZE;
  let written: Written | undefined;
  if (reader.looksLikeData(tree.root, MAX_AUTO_TREE_SIZE)) {
    if (isSmall || !isRepetitive(measures)) written = writer.data(tree.root);
  } else if (isListOfText(reader, tree.root) && isSmall) written = writer.list(reader.list(tree.root)!);
  else if (isSmall) written = writer.term(tree.root);
  return written && !written.cut ? { text: written.text } : printShared(tree, measures);
}

/** Even a long string has only some tens of nodes in its tree for each distinct one. */
function isRepetitive({ treeSize, distinctNodes }: Measures): boolean {
  return treeSize > 1000 * distinctNodes;
}

/** Programs are lists by accident all the time, but hardly ever lists with a word in them. */
function isListOfText(reader: DataReader, node: number): boolean {
  const items = reader.list(node)?.value.slice(0, 8) ?? [];
  return items.some((item) => looksLikeText(reader.string(item)?.value ?? ''));
}

function printShared(tree: Tree, measures: Measures): Printed {
  const text = dagText(tree, MAX_PRINTED_LENGTH);
  return text === undefined ? tooLarge('dag', measures) : { text };
}

function tooLarge(notation: Notation, { treeSize, distinctNodes }: Measures): Printed {
  const size = `${describeTreeSize(treeSize)} as a tree (${counted(distinctNodes, 'distinct node')})`;
  const advice = notation === 'dag' ? '' : ' The dag format writes each distinct node once.';
  const limit = `The limit is ${grouped(MAX_PRINTED_LENGTH)} characters.`;
  return { refusal: `The result is too large to print as ${notation}: it has ${size}. ${limit}${advice}` };
}

function noReading(tree: Tree, what: string, convention: string): Printed {
  return { refusal: `The result is not ${what} (${convention}). It is ${preview(tree, 60)}` };
}
