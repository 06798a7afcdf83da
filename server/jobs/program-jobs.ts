import { toHex } from '../../shared/bytes/hex';
import { grouped } from '../../shared/bytes/quantity';
import { printable } from '../../shared/bytes/text';
import type { Tree } from '../../shared/calculus/dag';
import { describeLimit } from '../../shared/calculus/limit-text';
import type { Limits } from '../../shared/calculus/limits';
import { normalize } from '../../shared/calculus/normalize';
import { trace as traceTerm } from '../../shared/calculus/steps';
import {
  dataLabel,
  describeTreeSize,
  literalOf,
  measure as measureTree,
  print as printTree,
  readings,
  type Notation,
} from '../../shared/calculus/values';
import { filesOf, looksLikeFiles, type ResultFile } from '../../shared/calculus/values/files';
import { MAX_AUTO_TREE_SIZE } from '../../shared/calculus/values/print';
import { rankedTricuReading } from '../../shared/calculus/values/tricu';
import { arboricx } from '../../shared/formats/arboricx';
import { HASH_SIZE } from '../../shared/formats/arboricx/constants';
import type { BundleIndex } from '../../shared/formats/arboricx/verify';
import { GIST_LENGTH, SOURCE_WIDTH, gistOfWhole, type Gist } from '../../shared/inspection/gist';
import { namesByHash } from '../../shared/inspection/node-names';
import { summariseFiles } from '../../shared/inspection/result-files';
import type { Programs } from '../../shared/inspection/structure';
import type { EvaluatedValue, Evaluation, FileRequests, Measurement } from '../../shared/protocol/server';
import { compileWithFiles, type FileArgument } from './file-arguments';
import type { JobContext } from './job-context';

const MAX_SHOWN_LENGTH = 4000;
const NOTATION_OF = { number: 'nat', string: 'string', list: 'list', boolean: 'bool' } as const;

/** A verified bundle. Large ones are in shared memory, so this costs no copy. */
export interface Source {
  readonly bytes: Uint8Array;
  readonly index: unknown;
}

/** An expression about a bundle, with the files that it mentions. */
export interface Question extends Source {
  readonly expression: string;
  readonly files: readonly FileArgument[];
}

export interface ResultTree {
  readonly tree: Tree;
  /** 32 bytes for each node. */
  readonly hashes: Uint8Array;
  readonly names: ReadonlyMap<number, string>;
  /** Present when it reads as files. */
  readonly files?: readonly ResultFile[];
}

export function evaluate(
  { expression, limits, ...source }: Question & { limits: Limits },
  context: JobContext,
): Exclude<Evaluation, EvaluatedValue> | (Omit<EvaluatedValue, 'resultId'> & { result: ResultTree }) {
  const programs = programsOf(source, context);
  const compiled = compileWithFiles(expression, programs, source.files);
  if ('error' in compiled) return { kind: 'syntax', error: compiled.error };
  const start = performance.now();
  const outcome = normalize(compiled.term, limits, context.progress);
  const cost = { steps: outcome.steps, milliseconds: performance.now() - start };
  if (outcome.kind === 'limit')
    return {
      kind: 'limit',
      limit: outcome.limit,
      message: `The evaluation reached ${describeLimit(outcome.limit, limits)}.`,
      ...cost,
    };

  const { tree } = outcome;
  const hashes = programs.hashAll(tree.dag);
  const files = looksLikeFiles(tree) ? filesOf(tree) : undefined;
  const result = { tree, hashes, names: namesByHash(programs, hashes), ...(Array.isArray(files) && { files }) };
  const name = result.names.get(tree.root);
  return {
    kind: 'value',
    result,
    ...(files && { files: 'refusal' in files ? files : summariseFiles(files) }),
    readings: [
      ...readings(tree, MAX_SHOWN_LENGTH).map(({ kind, text, cut }) => ({
        notation: NOTATION_OF[kind],
        label: kind,
        text,
        cut,
      })),
      termReading(result),
    ],
    tricu: rankedTricuReading(tree, isTricuLayout(source, context), MAX_SHOWN_LENGTH),
    source: sourceOf(programs, tree),
    hash: toHex(hashes.subarray(tree.root * HASH_SIZE, (tree.root + 1) * HASH_SIZE)),
    name: name && printable(name, 120),
    ...cost,
  };
}

/** For a function, and for data that is no number, boolean or list, such as a pair. */
function sourceOf(programs: Programs, tree: Tree): Gist | undefined {
  // Reading starts by studying the exports, which plain data need not wait for.
  if (literalOf(tree, MAX_SHOWN_LENGTH) ?? dataLabel(tree, 1)) return undefined;
  const gist = gistOfWhole(programs, tree, { maxLength: GIST_LENGTH, width: SOURCE_WIDTH });
  return gist.kind === 'function' || readings(tree, 1).length === 0 ? gist : undefined;
}

/** The result as a term, or in shared form when it is too large for one. */
function termReading(result: ResultTree): EvaluatedValue['readings'][number] {
  const { treeSize } = measureTree(result.tree)!;
  const notation = treeSize <= MAX_AUTO_TREE_SIZE ? 'term' : 'dag';
  const printed = print({ ...result, notation });
  const text = 'text' in printed ? printed.text : printed.refusal;
  const cut = text.length > MAX_SHOWN_LENGTH;
  return {
    notation,
    label: notation === 'term' ? 'term' : 'shared form',
    text: cut ? `${text.slice(0, MAX_SHOWN_LENGTH)}…` : text,
    cut,
  };
}

export function print({
  tree,
  notation,
  names,
}: {
  tree: Tree;
  notation: Notation;
  names?: ResultTree['names'];
}): ReturnType<typeof printTree> {
  // A result that is an export would otherwise be just its name.
  return printTree(tree, notation, (node) => (node === tree.root ? undefined : names?.get(node)));
}

export function trace(
  { expression, from, count, ...source }: Question & FileRequests['trace']['params'],
  context: JobContext,
): FileRequests['trace']['result'] {
  const programs = programsOf(source, context);
  const compiled = compileWithFiles(expression, programs, source.files);
  return 'error' in compiled ? compiled : traceTerm(compiled.term, programs, { from, count });
}

export function measure({ dag, nodes }: { dag: Tree['dag']; nodes: readonly number[] }): (Measurement | null)[] {
  return nodes.map((root) => {
    const measures = measureTree({ dag, root });
    if (!measures) return null;
    const { distinctNodes, treeSize, depth, isExact } = measures;
    return { distinctNodes, depth, treeSize: isExact ? grouped(treeSize) : describeTreeSize(treeSize) };
  });
}

function isTricuLayout({ bytes }: Source, { sha256 }: JobContext): boolean {
  return arboricx.describe(bytes, undefined, { sha256 }).dialect?.isOriginal === false;
}

export function programsOf({ bytes, index }: Source, { sha256 }: JobContext): Programs {
  return arboricx.describe(bytes, index as BundleIndex, { sha256 }).programs!;
}
