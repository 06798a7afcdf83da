// A value in a line or two, for a hover or a notification.
import { toHex } from '../bytes/hex';
import { grouped } from '../bytes/quantity';
import type { Sha256 } from '../bytes/sha256';
import type { Tree } from '../calculus/dag';
import { describeLimit } from '../calculus/limit-text';
import { DEFAULT_LIMITS } from '../calculus/limits';
import { describeTreeSize, measure, print } from '../calculus/values';
import { fit } from '../calculus/values/expression-writer';
import { MAX_AUTO_TREE_SIZE } from '../calculus/values/print';
import { preview } from '../calculus/values/readings';
import { HASH_SIZE } from '../formats/arboricx/constants';
import { hashDag } from '../formats/arboricx/node-hash';
import { evaluate } from './evaluate';
import type { Entry } from './file';
import type { Linker } from './link';
import type { Program } from './program';

/** For a value that nobody asked to be evaluated. */
const GLANCE_STEPS = 1_000_000;
const GLANCE_MEMORY_MIB = 64;
const MAX_GLANCE_LENGTH = 120;
/** More triangles than this tell a reader nothing more. */
const MAX_GLANCED_TERM_LENGTH = 48;
const MAX_MESSAGE_LENGTH = 1000;

export interface Glance {
  readonly value: string;
  readonly size: string;
  readonly hash: string;
}

/** Undefined when the definition has no value within these bounds. */
export async function glanceAt(
  entry: Entry,
  linker: Linker,
  sha256: Sha256,
  { maxSteps = GLANCE_STEPS, maxNodes = Infinity } = {},
): Promise<Glance | undefined> {
  const linked = linker.termOf(entry);
  if ('fault' in linked) return undefined;
  const outcome = await evaluate(linked.term, {
    limits: { maxSteps, maxMemoryMiB: GLANCE_MEMORY_MIB, timeoutSeconds: 0 },
  });
  if (outcome.kind !== 'value' || outcome.tree.dag.left.length > maxNodes) return undefined;
  const { tree } = outcome;
  const { treeSize, distinctNodes } = measure(tree)!;
  const value = valueText(tree, MAX_GLANCE_LENGTH);
  return {
    value: value.startsWith('△') ? fit(value, MAX_GLANCED_TERM_LENGTH).text : value,
    size: `${describeTreeSize(treeSize)}, ${grouped(distinctNodes)} distinct`,
    hash: toHex(hashDag(tree.dag, sha256).subarray(tree.root * HASH_SIZE, (tree.root + 1) * HASH_SIZE)),
  };
}

/** What `eval` prints, or why there is nothing, in a length that suits a notification. */
export async function showValue(program: Program, expression: string): Promise<{ text: string; isValue: boolean }> {
  const compiled = program.compile(expression);
  if ('error' in compiled) return { text: compiled.error.message, isValue: false };
  const outcome = await evaluate(compiled.term, { limits: DEFAULT_LIMITS });
  if (outcome.kind === 'value') return { text: valueText(outcome.tree, MAX_MESSAGE_LENGTH), isValue: true };
  return { text: `The evaluation reached ${describeLimit(outcome.limit, DEFAULT_LIMITS)}.`, isValue: false };
}

function valueText(tree: Tree, maxLength: number): string {
  const printed = measure(tree)!.treeSize <= MAX_AUTO_TREE_SIZE ? print(tree, 'auto') : undefined;
  return printed && 'text' in printed ? fit(printed.text, maxLength).text : preview(tree, maxLength);
}
