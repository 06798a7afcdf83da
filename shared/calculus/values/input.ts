import { tooLarge } from '../../bytes/limits';
import type { Tree } from '../dag';
import { DagBuilder } from '../dag-builder';
import { buildNatural } from '../../languages/tree/syntax/literals';
import { positionOf } from '../../languages/tree/syntax/source-error';
import { decodeSource } from '../../languages/decode';

export const MAX_INPUT_BYTES = 16 * 2 ** 20;

export const INPUT_READINGS = ['text', 'bytes'] as const;
export type InputReading = (typeof INPUT_READINGS)[number];

/** A file as an argument: a string, or a list of byte values. A refusal starts with the file's name. */
export function inputTree(name: string, bytes: Uint8Array, reading: InputReading): Tree | { refusal: string } {
  if (bytes.length > MAX_INPUT_BYTES) {
    return { refusal: `${name} is too large for an argument: ${tooLarge(bytes.length, MAX_INPUT_BYTES)}.` };
  }
  if (reading === 'bytes') return listOfNumbers(bytes);
  const { text, error } = decodeSource(bytes);
  if (!error) return listOfNumbers(codePointsOf(text));
  const { line, column } = positionOf(text, error.offset);
  return { refusal: `${name}:${line}:${column}: ${error.message} Or give it as bytes.` };
}

function codePointsOf(text: string): Int32Array {
  const codes = new Int32Array(text.length);
  let count = 0;
  for (let at = 0; at < text.length; at += codes[count++]! > 0xffff ? 2 : 1) codes[count] = text.codePointAt(at)!;
  return codes.subarray(0, count);
}

/** Only the numbers go through a builder: the links of one list are all different, so there is nothing to share. */
function listOfNumbers(values: Uint8Array | Int32Array): Tree {
  const numbers = new DagBuilder();
  const nodes = new Map<number, number>();
  for (const value of values) if (!nodes.has(value)) nodes.set(value, buildNatural(numbers, value));
  const first = numbers.size;
  const left = new Int32Array(first + values.length);
  const right = new Int32Array(first + values.length);
  left.set(numbers.finish().left);
  right.set(numbers.dag.right);
  let root = DagBuilder.LEAF;
  for (let at = values.length - 1, link = first; at >= 0; at--, root = link++) {
    left[link] = nodes.get(values[at]!)!;
    right[link] = root;
  }
  return { dag: { left, right }, root };
}
