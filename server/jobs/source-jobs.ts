import { toHex } from '../../shared/bytes/hex';
import { grouped } from '../../shared/bytes/quantity';
import { printable } from '../../shared/bytes/text';
import { isPrivate } from '../../shared/languages/analysis/source-map';
import type { Tree } from '../../shared/calculus/dag';
import { compileExpression } from '../../shared/languages/tree/syntax';
import { describeLimit } from '../../shared/calculus/limit-text';
import { DEFAULT_LIMITS, type Limits } from '../../shared/calculus/limits';
import { normalize } from '../../shared/calculus/normalize';
import { QUOTED_KIND, quoteTerms } from '../../shared/calculus/quotation';
import { describeTreeSize, measure, print } from '../../shared/calculus/values';
import { fit } from '../../shared/calculus/values/expression-writer';
import { MAX_AUTO_TREE_SIZE } from '../../shared/calculus/values/print';
import { preview } from '../../shared/calculus/values/readings';
import type { ContentExport } from '../../shared/formats/arboricx/writer/content';
import { openPrograms, type OpenPrograms } from '../../shared/program/open';
import type { PackInput } from '../../shared/program/input';
import { writeBundle } from '../../shared/formats/arboricx/writer/write';
import { openBundle } from '../../shared/formats/arboricx/bundle';
import { HASH_SIZE } from '../../shared/formats/arboricx/constants';
import { hashDag } from '../../shared/formats/arboricx/node-hash';
import type { JobContext } from './job-context';

/** For a value that nobody asked to be evaluated. */
const GLANCE_LIMITS: Limits = { maxSteps: 1_000_000, maxMemoryMiB: 64, timeoutSeconds: 0 };
const MAX_GLANCE_LENGTH = 120;
/** More triangles than this tell a reader nothing more. */
const MAX_GLANCED_TERM_LENGTH = 48;
const MAX_MESSAGE_LENGTH = 1000;

export interface DraftOrder {
  /** The source without its faulty definitions, and then the files that it needs. */
  readonly inputs: readonly PackInput[];
  /** Those that it defines, and those that it uses from other files. */
  readonly names: readonly string[];
  readonly faulty: readonly string[];
}

/** A bundle with every name of a source. An export whose value comes quickly has it, and the rest are quoted. */
export async function draft({ inputs, names, faulty }: DraftOrder, { sha256 }: JobContext): Promise<Uint8Array> {
  const { programs } = (await programsIn(inputs, sha256)).named();
  const broken = new Set(faulty);
  const terms = [...new Set([...programs.exports, ...names])].flatMap((name) => {
    const found = programs.find(name);
    return found && 'term' in found ? { name, term: found.term } : broken.has(name) ? { name, term: undefined } : [];
  });
  if (terms.length === 0) throw new Error('it defines nothing');
  // A packed bundle has no private names, so they name no result here either.
  const values = terms.map(({ name, term }) => (term?.kind === 'tree' && !isPrivate(name) ? term.tree : undefined));
  const quoted = quoteTerms(terms.map(({ term }, i) => (values[i] ? undefined : term)));
  const exports = terms.map(({ name }, i): ContentExport => {
    const tree = values[i];
    return tree ? { name, tree } : { name, tree: quoted[i]!, kind: QUOTED_KIND };
  });
  return writeBundle({ exports }, sha256);
}

/** Undefined when the name has no value that comes quickly. */
export async function glance(
  { inputs, name }: { inputs: readonly PackInput[]; name: string },
  { sha256 }: JobContext,
): Promise<{ value: string; size: string; hash: string } | undefined> {
  const found = (await programsIn(inputs, sha256)).find(name);
  const outcome = found && 'term' in found ? normalize(found.term, GLANCE_LIMITS) : undefined;
  if (outcome?.kind !== 'value') return undefined;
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
export async function showValue(
  { expression, ...order }: DraftOrder & { expression: string },
  context: JobContext,
): Promise<{ text: string; isValue: boolean }> {
  const { programs } = await openBundle(await draft(order, context), { sha256: context.sha256 });
  const compiled = compileExpression(expression, programs!);
  if ('error' in compiled) return { text: compiled.error.message, isValue: false };
  const outcome = normalize(compiled.term, DEFAULT_LIMITS);
  if (outcome.kind === 'value') return { text: valueText(outcome.tree, MAX_MESSAGE_LENGTH), isValue: true };
  return { text: `The evaluation reached ${describeLimit(outcome.limit, DEFAULT_LIMITS)}.`, isValue: false };
}

function valueText(tree: Tree, maxLength: number): string {
  const printed = measure(tree)!.treeSize <= MAX_AUTO_TREE_SIZE ? print(tree, 'auto') : undefined;
  return printed && 'text' in printed ? fit(printed.text, maxLength).text : preview(tree, maxLength);
}

async function programsIn(inputs: readonly PackInput[], sha256: JobContext['sha256']): Promise<OpenPrograms> {
  const programs = await openPrograms(inputs, { sha256 });
  if (!('error' in programs)) return programs;
  const { message, input = 0, line } = programs.error;
  const place = printable(inputs[input]!.name) + (line === undefined ? '' : `, line ${line}`);
  throw new Error(`${place}: ${message.replace(/\.$/, '')}`);
}
